#include "plain.h"

#include <string.h>

#include "require.h"

plain plain_from(const void *data, size_t size)
{
    plain model = {require_memory(size, 1), size, size};
    if (size > 0)
        memcpy(model.bytes, data, size);
    return model;
}

void plain_free(plain *model)
{
    free(model->bytes);
    *model = (plain){0};
}

bool plain_load(const char *path, plain *model)
{
    FILE *file = fopen(path, "rb");
    if (file == NULL)
        return false;
    *model = plain_from(NULL, 0);
    uint8_t piece[1 << 16];
    for (size_t got; (got = fread(piece, 1, sizeof piece, file)) > 0;)
        plain_append(model, piece, got);
    bool whole = !ferror(file);
    fclose(file);
    if (!whole)
        plain_free(model);
    return whole;
}

void plain_replace(plain *model, size_t offset, size_t remove, const void *data, size_t size)
{
    REQUIRE(offset <= model->size && remove <= model->size - offset);
    plain inserted = plain_from(data, size);
    size_t total = model->size - remove + size;
    if (model->bytes == NULL || total > model->capacity) {
        model->capacity = total + total / 2 + 1;
        uint8_t *grown = realloc(model->bytes, model->capacity);
        REQUIRE(grown != NULL);
        model->bytes = grown;
    }
    uint8_t *place = model->bytes + offset;
    memmove(place + size, place + remove, model->size - offset - remove);
    memcpy(place, inserted.bytes, size);
    model->size = total;
    plain_free(&inserted);
}

void plain_append(plain *model, const void *data, size_t size)
{
    plain_replace(model, model->size, 0, data, size);
}

bool edits_overlap(const lzend_edit *one, const lzend_edit *other)
{
    if ((one->remove == 0 && one->size == 0) || (other->remove == 0 && other->size == 0))
        return false;
    return one->offset < other->offset + other->remove && other->offset < one->offset + one->remove;
}

static bool goes_before(const lzend_edit *one, const lzend_edit *other)
{
    return one->offset != other->offset ? one->offset < other->offset
                                        : one->remove == 0 && other->remove > 0;
}

lzend_status plain_apply(plain *model, const lzend_edit *edits, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (edits[i].offset > model->size || edits[i].remove > model->size - edits[i].offset)
            return LZEND_ERROR_RANGE;
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < i; j++)
            if (edits_overlap(&edits[i], &edits[j]))
                return LZEND_ERROR_OVERLAP;

    /* An insertion sort, because insertions at one offset must keep their order. */
    lzend_edit *sorted = require_memory(count, sizeof *sorted);
    for (size_t i = 0; i < count; i++) {
        size_t place = i;
        for (; place > 0 && goes_before(&edits[i], &sorted[place - 1]); place--)
            sorted[place] = sorted[place - 1];
        sorted[place] = edits[i];
    }
    plain result = plain_from(model->bytes, model->size);
    while (count-- > 0)
        plain_replace(&result, sorted[count].offset, sorted[count].remove, sorted[count].data,
                      sorted[count].size);
    free(sorted);
    plain_free(model);
    *model = result;
    return LZEND_OK;
}

int plain_sink(void *user, const void *data, size_t size)
{
    plain_append(user, data, size);
    return 0;
}

plain plain_archive(const lzend *text)
{
    plain archive = {0};
    REQUIRE_OK(lzend_save_stream(text, plain_sink, &archive));
    return archive;
}

bool plain_equal(const plain *one, const plain *other)
{
    return one->size == other->size &&
           (one->size == 0 || memcmp(one->bytes, other->bytes, one->size) == 0);
}

bool plain_matches(const plain *model, const lzend *text)
{
    if (lzend_length(text) != model->size)
        return false;
    plain read = {require_memory(model->size, 1), 0, model->size};
    bool same = lzend_read(text, 0, read.bytes, model->size, &read.size) == LZEND_OK &&
                plain_equal(&read, model);
    plain_free(&read);
    return same;
}

typedef struct {
    const plain *model;
    const void *string;
    size_t size, next;
    bool strayed;
} naive_search;

/* UINT64_MAX when there is none. */
static uint64_t next_occurrence(naive_search *search)
{
    for (; search->next + search->size <= search->model->size; search->next++) {
        const uint8_t *here = search->model->bytes + search->next;
        if (*here == *(const uint8_t *)search->string &&
            memcmp(here, search->string, search->size) == 0)
            return search->next++;
    }
    return UINT64_MAX;
}

static int stop_if_unexpected(void *user, uint64_t offset)
{
    naive_search *search = user;
    search->strayed |= offset == UINT64_MAX || offset != next_occurrence(search);
    return search->strayed;
}

lzend_status plain_compare_find(const plain *model, const lzend *text, const void *string,
                                size_t size, bool *alike)
{
    naive_search search = {model, string, size, 0, false};
    lzend_status status = lzend_find(text, string, size, stop_if_unexpected, &search);
    *alike = status == LZEND_OK && !search.strayed && next_occurrence(&search) == UINT64_MAX;
    return status;
}

bool plain_finds_alike(const plain *model, const lzend *text, const void *string, size_t size)
{
    bool alike;
    plain_compare_find(model, text, string, size, &alike);
    return alike;
}
