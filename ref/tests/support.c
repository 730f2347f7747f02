#include "support.h"

#include <stdlib.h>
#include <string.h>

list parse_text(const char *text)
{
    list parse = {0};
    assert_true(strlen(text) <= ROOM);
    parse.count = ref_parse((const uint8_t *)text, (uint32_t)strlen(text), parse.phrases);
    return parse;
}

ref_edit edit_of(uint64_t from, uint64_t to, const char *data)
{
    return (ref_edit){from, to, (const uint8_t *)data, strlen(data)};
}

static void *array_of(uint32_t count, size_t size)
{
    if (count == 0)
        return NULL;
    void *array = calloc(count, size);
    assert_non_null(array);
    return array;
}

ref_result modify_within(const ref_phrase *in, uint32_t count, ref_edit edit, ref_phrase *out,
                         uint32_t capacity, uint32_t middle_capacity)
{
    ref_workspace w = {.capacity = capacity,
                       .out = array_of(capacity, sizeof *w.out),
                       .home = array_of(count, sizeof *w.home),
                       .middle_capacity = middle_capacity,
                       .middle = array_of(middle_capacity, sizeof *w.middle),
                       .patch = array_of(middle_capacity, sizeof *w.patch),
                       .patch_home = array_of(middle_capacity, sizeof *w.patch_home)};
    ref_result result = ref_modify(in, count, edit, w);
    for (uint32_t k = 0; k < result.count && k < capacity; k++)
        out[k] = w.out[k];
    free(w.out);
    free(w.home);
    free(w.middle);
    free(w.patch);
    free(w.patch_home);
    return result;
}

list modified(const list *in, ref_edit edit)
{
    list out = {0};
    ref_result result = modify_within(in->phrases, in->count, edit, out.phrases, ROOM, ROOM);
    assert_int_equal(result.status, REF_OK);
    out.count = result.count;
    return out;
}

bool spells(const list *parse, const char *text)
{
    uint8_t decoded[ROOM];
    size_t length = strlen(text);
    assert_true(length <= ROOM);
    if (!ref_validate(parse->phrases, parse->count) ||
        ref_length(parse->phrases, parse->count) != length)
        return false;
    ref_decode(parse->phrases, parse->count, decoded);
    return memcmp(decoded, text, length) == 0;
}

bool same_list(const list *a, const list *b)
{
    bool same = a->count == b->count;
    for (uint32_t k = 0; same && k < a->count; k++)
        same = a->phrases[k].end == b->phrases[k].end &&
               a->phrases[k].source == b->phrases[k].source &&
               a->phrases[k].symbol == b->phrases[k].symbol;
    return same;
}
