#include "edit/patch.h"

#include "edit/adjust.h"
#include "parse/parse.h"

lzend_status patch_init(patch *repair, const context *env, const table *old)
{
    *repair = (patch){.env = env, .old = old};
    return table_init(env, &repair->added);
}

void patch_free(patch *repair)
{
    table_free(repair->env, &repair->added);
    release(repair->env, repair->changes);
    release(repair->env, repair->before);
    release(repair->env, repair->after);
}

void patch_begin(patch *repair, uint32_t first)
{
    repair->next += first - repair->open.last;
    repair->open.first = first;
    repair->open.added_first = repair->added.count;
}

lzend_status patch_add(patch *repair, uint32_t source, uint64_t copied, uint8_t symbol)
{
    if (repair->next++ >= LZEND_MAX_PHRASES)
        return LZEND_ERROR_PHRASE_LIMIT;
    return table_push(repair->env, &repair->added, source, copied, symbol);
}

lzend_status patch_add_parse(patch *repair, const uint8_t *text, size_t size, lzend_parser parser)
{
    if (size == 0)
        return LZEND_OK;
    context quiet = context_quiet(repair->env);
    uint32_t base = (uint32_t)repair->next;
    table alone;
    lzend_status status = table_init(&quiet, &alone);
    if (status == LZEND_OK)
        status = parser == LZEND_PARSER_BEST ? parse_exact(&quiet, text, size, &alone)
                                             : parse_hashed(&quiet, text, size, &alone);
    for (uint32_t k = 0; k < alone.count && status == LZEND_OK; k++)
        status =
            patch_add(repair, base + alone.sources[k], table_copied(&alone, k), alone.symbols[k]);
    table_free(&quiet, &alone);
    return status;
}

static lzend_status record(const patch *repair, uint32_t **indices, size_t *capacity,
                           uint32_t index)
{
    uint32_t *grown =
        make_room(repair->env, *indices, capacity, (size_t)repair->count + 1, sizeof *grown);
    if (grown == NULL)
        return LZEND_ERROR_MEMORY;
    grown[repair->count] = index;
    *indices = grown;
    return LZEND_OK;
}

lzend_status patch_end(patch *repair, uint32_t last)
{
    change *open = &repair->open;
    open->last = last;
    open->added_last = repair->added.count;
    open->moved = (uint32_t)repair->next;
    open->shift += repair->added.bounds[open->added_last] - repair->added.bounds[open->added_first];
    open->shift -= repair->old->bounds[last] - repair->old->bounds[open->first];

    change *changes = make_room(repair->env, repair->changes, &repair->changes_capacity,
                                (size_t)repair->count + 1, sizeof *changes);
    if (changes == NULL)
        return LZEND_ERROR_MEMORY;
    repair->changes = changes;
    changes[repair->count] = *open;
    /* A change that adds nothing has no last phrase, and is keyed by the phrase that follows. */
    uint32_t back = last > open->first && open->added_last > open->added_first;
    TRY(record(repair, &repair->before, &repair->before_capacity, last - back));
    TRY(record(repair, &repair->after, &repair->after_capacity, open->moved - back));
    repair->count++;
    return LZEND_OK;
}

uint32_t patch_home(const patch *repair, uint32_t old)
{
    return adjust_pointer(repair->before, repair->after, repair->count, old);
}

uint64_t patch_new_count(const patch *repair)
{
    return repair->next + (repair->old->count - repair->open.last);
}
