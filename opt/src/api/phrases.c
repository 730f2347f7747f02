/* The list of phrases, as callers see it. */
#include "api/handle.h"
#include "base/bits.h"
#include "file/cursor.h"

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

/* Bills a look-up in a packed text. If that earns the table and unpacking fails, later look-ups
   carry on in place. */
static lzend_status settle(const lzend *text, const cursor *view, lzend_status status)
{
    handle_bill(text, view->work);
    if (status == LZEND_OK && handle_credit(text) == 0)
        (void)handle_unpack(text);
    return status;
}

lzend_status lzend_phrase_at(const lzend *text, uint64_t offset, uint64_t *number)
{
    if (text == NULL || number == NULL)
        return LZEND_ERROR_ARGUMENT;
    if (offset >= text->length)
        return LZEND_ERROR_RANGE;
    uint32_t k;
    if (handle_table(text) != NULL) {
        k = table_rank(handle_table(text), offset);
    } else {
        cursor view;
        cursor_init(&view, &text->env, &text->packed);
        TRY(settle(text, &view, cursor_rank(&view, offset, &k)));
    }
    *number = k;
    return LZEND_OK;
}

lzend_status lzend_phrase_end(const lzend *text, uint64_t number, uint64_t *end)
{
    if (text == NULL || end == NULL)
        return LZEND_ERROR_ARGUMENT;
    if (number >= text->count)
        return LZEND_ERROR_RANGE;
    if (handle_table(text) != NULL) {
        *end = table_end(handle_table(text), (uint32_t)number);
        return LZEND_OK;
    }
    cursor view;
    cursor_init(&view, &text->env, &text->packed);
    return settle(text, &view, cursor_select(&view, (uint32_t)number, end));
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
