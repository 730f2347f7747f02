/* Edits, which need the table and outdate the tails. */
#include "api/handle.h"

lzend_status lzend_apply(lzend *text, const lzend_edit *edits, size_t count, size_t culprits[2])
{
    TRY(edits == NULL && count > 0 ? LZEND_ERROR_ARGUMENT : lzend_verify(text));
    TRY(edit_apply(&text->env, &text->cache->phrases, &text->edits, edits, count, culprits));
    handle_table_changed(text);
    return LZEND_OK;
}

lzend_status lzend_replace(lzend *text, uint64_t offset, uint64_t remove, const void *data,
                           size_t size)
{
    return lzend_apply(text, &(lzend_edit){offset, remove, data, size}, 1, NULL);
}

lzend_status lzend_set_repair(lzend *text, lzend_repair repair)
{
    if (text == NULL || (unsigned)repair > LZEND_REPAIR_PAPER)
        return LZEND_ERROR_ARGUMENT;
    text->env.repair = repair;
    return LZEND_OK;
}

lzend_status lzend_tidy(lzend *text)
{
    TRY(lzend_verify(text));
    TRY(edit_tidy(&text->env, &text->cache->phrases, &text->edits));
    handle_table_changed(text);
    return LZEND_OK;
}

uint64_t lzend_drift(const lzend *text)
{
    return text == NULL ? 0 : text->edits.drift;
}
