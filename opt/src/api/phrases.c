/* The list of phrases, as callers see it. */
#include "api/handle.h"
#include "base/bits.h"

lzend_status lzend_get_phrases(const lzend *text, uint64_t first, lzend_phrase *phrases,
                               size_t count, size_t *got)
{
    if (got != NULL)
        *got = 0;
    TRY(phrases == NULL && count > 0 ? LZEND_ERROR_ARGUMENT : lzend_verify(text));
    if (first > text->count)
        return LZEND_ERROR_RANGE;
    const table *list = handle_table(text);
    count = (size_t)smaller(count, text->count - first);
    for (size_t i = 0; i < count; i++) {
        uint32_t k = (uint32_t)(first + i);
        phrases[i] = (lzend_phrase){table_copied(list, k) + 1, list->sources[k], list->symbols[k]};
    }
    if (got != NULL)
        *got = count;
    return LZEND_OK;
}

/* A cursor if the text is packed and has not earned its table, or cannot have it. NULL if not. */
static lzend_status choose_form(const lzend *text, cursor **view)
{
    *view = NULL;
    if (handle_table(text) != NULL || (handle_credit(text) == 0 && handle_unpack(text) == LZEND_OK))
        return LZEND_OK;
    *view = cursor_new(&text->env, &text->packed);
    return *view == NULL ? LZEND_ERROR_MEMORY : LZEND_OK;
}

lzend_status lzend_phrase_at(const lzend *text, uint64_t offset, uint64_t *number)
{
    if (text == NULL || number == NULL)
        return LZEND_ERROR_ARGUMENT;
    if (offset >= text->length)
        return LZEND_ERROR_RANGE;
    cursor *view;
    uint32_t k = 0;
    TRY(choose_form(text, &view));
    if (view != NULL)
        TRY(handle_close_cursor(text, view, cursor_rank(view, offset, &k)));
    else
        k = table_rank(handle_table(text), offset);
    *number = k;
    return LZEND_OK;
}

lzend_status lzend_phrase_end(const lzend *text, uint64_t number, uint64_t *end)
{
    if (text == NULL || end == NULL)
        return LZEND_ERROR_ARGUMENT;
    if (number >= text->count)
        return LZEND_ERROR_RANGE;
    cursor *view;
    TRY(choose_form(text, &view));
    if (view != NULL)
        return handle_close_cursor(text, view, cursor_select(view, (uint32_t)number, end));
    *end = table_end(handle_table(text), (uint32_t)number);
    return LZEND_OK;
}

static lzend_status add_checked(const context *env, table *list, lzend_phrase phrase)
{
    uint64_t available = phrase.source < list->count ? table_end(list, (uint32_t)phrase.source) : 0;
    if (phrase.length == 0 || phrase.length - 1 > available)
        return LZEND_ERROR_CORRUPT;
    return table_push(env, list, (uint32_t)phrase.source, phrase.length - 1, phrase.symbol);
}

static lzend_status fill(lzend *text, const lzend_phrase *phrases, size_t count, size_t *culprit)
{
    TRY(table_reserve(&text->env, &text->cache->phrases, count));
    for (size_t i = 0; i < count; i++) {
        lzend_status status = add_checked(&text->env, &text->cache->phrases, phrases[i]);
        if (status != LZEND_OK && culprit != NULL)
            *culprit = i;
        TRY(status);
    }
    handle_table_changed(text);
    return LZEND_OK;
}

lzend_status lzend_from_phrases(const lzend_phrase *phrases, size_t count,
                                const lzend_options *options, lzend **out, size_t *culprit)
{
    TRY(handle_new(phrases != NULL || count == 0, options, out));
    return handle_deliver(*out, fill(*out, phrases, count, culprit), out);
}
