/* Reading and searching, in whichever form the handle has earned. */
#include "api/handle.h"
#include "base/bits.h"
#include "base/tuning.h"
#include "read/decode.h"
#include "read/find.h"

/* What reads from a table cost without tails, in the time that one tail takes to build. */
enum {
    READ_WORK = TUNED(64, 1),
    BYTES_PER_WORK = TUNED(1, 8),
    /* What a byte costs in place, at worst, in the time that one phrase takes to unpack. */
    IN_PLACE_WORK = TUNED(256, 1),
    SHORT_RANGE = TUNED(4096, 8)
};

static const tail *tails_for(const lzend *text, uint64_t size)
{
    return handle_tails(text, READ_WORK + size / BYTES_PER_WORK);
}

static lzend_status read_in_place(const lzend *text, uint64_t from, uint64_t to, uint8_t *out,
                                  uint64_t budget)
{
    cursor *view = cursor_new(&text->env, &text->packed);
    if (view == NULL)
        return LZEND_ERROR_MEMORY;
    return handle_close_cursor(text, view, cursor_extract(view, from, to, out, budget));
}

static lzend_status read_range(const lzend *text, uint64_t from, uint64_t to, uint8_t *out)
{
    if (handle_table(text) == NULL) {
        uint64_t credit = handle_credit(text);
        lzend_status status = (to - from) / BYTES_PER_WORK < credit
                                  ? read_in_place(text, from, to, out, credit)
                                  : LZEND_ERROR_CANCELLED;
        if (status != LZEND_ERROR_CANCELLED)
            return status;
        status = handle_unpack(text);
        /* A cache that cannot be had is no reason to fail. */
        if (status == LZEND_ERROR_MEMORY)
            return read_in_place(text, from, to, out, UINT64_MAX);
        TRY(status);
    }
    /* From the start of the text, every copy finds its source in the output. */
    decode(handle_table(text), from > 0 ? tails_for(text, to - from) : NULL, from, to, out, 0);
    return LZEND_OK;
}

lzend_status lzend_read(const lzend *text, uint64_t offset, void *buffer, size_t size, size_t *got)
{
    if (got != NULL)
        *got = 0;
    if (text == NULL || (buffer == NULL && size > 0))
        return LZEND_ERROR_ARGUMENT;
    if (offset > text->length)
        return LZEND_ERROR_RANGE;
    size = (size_t)smaller(size, text->length - offset);
    if (size > 0)
        TRY(read_range(text, offset, offset + size, buffer));
    if (got != NULL)
        *got = size;
    return LZEND_OK;
}

/* For a range that is not worth a window, or not worth unpacking the archive. */
static lzend_status read_in_pieces(const lzend *text, uint64_t offset, uint64_t size,
                                   lzend_sink sink, void *user)
{
    for (uint64_t done = 0; done < size;) {
        uint8_t bytes[SHORT_RANGE];
        size_t piece = (size_t)smaller(size - done, SHORT_RANGE);
        TRY(read_range(text, offset + done, offset + done + piece, bytes));
        done += piece;
        TRY(sink(user, bytes, piece) != 0 ? LZEND_ERROR_CANCELLED
                                          : report_progress(&text->env, done, size));
    }
    return LZEND_OK;
}

lzend_status lzend_decompress(const lzend *text, uint64_t offset, uint64_t size, lzend_sink sink,
                              void *user)
{
    if (text == NULL || sink == NULL)
        return LZEND_ERROR_ARGUMENT;
    if (offset > text->length)
        return LZEND_ERROR_RANGE;
    size = smaller(size, text->length - offset);
    if (size <= SHORT_RANGE ||
        (handle_table(text) == NULL && size * IN_PLACE_WORK < handle_credit(text)))
        return read_in_pieces(text, offset, size, sink, user);
    TRY(handle_unpack(text));
    uint64_t end = offset + size;
    const tail *tails = decode_stream_extracts(offset, end) ? tails_for(text, size) : NULL;
    return decode_stream(&text->env, handle_table(text), tails, offset, end, sink, user);
}

lzend_status lzend_find(const lzend *text, const void *string, size_t size,
                        int (*found)(void *user, uint64_t offset), void *user)
{
    if (text == NULL || string == NULL || size == 0 || found == NULL)
        return LZEND_ERROR_ARGUMENT;
    TRY(handle_unpack(text));
    if (size > text->length)
        return LZEND_OK;
    return find(&text->env, handle_table(text), tails_for(text, text->length), string, size, found,
                user);
}
