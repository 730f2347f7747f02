#include "read/decode.h"

#include "base/bits.h"
#include "base/tuning.h"
#include "read/extract.h"

enum {
    /* Most copies are short. One move of a fixed size, cut short by the next phrase's, spares
       them a branch on their length. */
    WIDE_MOVE = 32,
    LOOK_AHEAD = TUNED(48, 2),
    PIECE_SIZE = TUNED(1 << 18, 48),
    WINDOW_SIZE = TUNED(192, 4) * PIECE_SIZE
};

/* The text from `oldest` on, at `bytes`. */
typedef struct {
    uint8_t *bytes;
    uint64_t oldest;
} window;

static uint8_t *at(window text, uint64_t offset)
{
    return text.bytes + (offset - text.oldest);
}

/* Writes the part [from, to) of phrase k. */
static void decode_part(const table *phrases, const tail *tails, uint32_t k, uint64_t from,
                        uint64_t to, window text)
{
    uint64_t distance = table_distance(phrases, k);
    uint64_t copy_end = smaller(to, table_end(phrases, k) - 1);
    if (from == copy_end || copy_end - distance <= text.oldest) {
        extract_near(phrases, tails, k, from, to, at(text, from));
        return;
    }
    uint64_t known = larger(from, text.oldest + distance);
    extract_near(phrases, tails, k, from, known, at(text, from));
    memcpy(at(text, known), at(text, known - distance), (size_t)(copy_end - known));
    if (copy_end < to)
        *at(text, copy_end) = phrases->symbols[k];
}

/* Writes whole phrases from k on while there is room for a wide move, and returns the next. */
ALWAYS_INLINE uint32_t decode_whole(const table *phrases, const tail *tails, bool has_tails,
                                    uint32_t k, uint64_t to, window text)
{
    const table list = *phrases;
    for (; list.count - k > LOOK_AHEAD && table_end(&list, k) + WIDE_MOVE <= to; k++) {
        uint32_t coming = list.sources[k + LOOK_AHEAD];
        __builtin_prefetch(&list.bounds[coming + 1]);
        if (has_tails)
            __builtin_prefetch(&tails[coming]);
        uint64_t sooner = table_end(&list, list.sources[k + LOOK_AHEAD / 2]);
        if (!has_tails)
            __builtin_prefetch(at(text, smaller(larger(sooner - 1, text.oldest), to)));

        uint64_t start = list.bounds[k], copied = table_copied(&list, k);
        if (has_tails && copied < TAIL_SIZE) {
            memcpy(at(text, start), (const uint8_t *)(tails + k + 1) - (copied + 1), TAIL_SIZE);
            continue;
        }
        uint64_t source_start = table_end(&list, list.sources[k]) - copied;
        if (copied > WIDE_MOVE || source_start < text.oldest) {
            decode_part(phrases, tails, k, start, start + copied + 1, text);
            continue;
        }
        uint8_t moved[WIDE_MOVE];
        memcpy(moved, at(text, source_start), WIDE_MOVE);
        memcpy(at(text, start), moved, WIDE_MOVE);
        *at(text, start + copied) = list.symbols[k];
    }
    return k;
}

void decode(const table *phrases, const tail *tails, uint64_t from, uint64_t to, uint8_t *out,
            size_t history)
{
    window text = {out - history, from - history};
    for (uint32_t k = table_rank(phrases, from); from < to; from = phrases->bounds[k]) {
        decode_part(phrases, tails, k, from, smaller(to, table_end(phrases, k)), text);
        k = tails != NULL ? decode_whole(phrases, tails, true, k + 1, to, text)
                          : decode_whole(phrases, NULL, false, k + 1, to, text);
    }
}

bool decode_stream_extracts(uint64_t from, uint64_t to)
{
    return from > 0 || to > WINDOW_SIZE;
}

lzend_status decode_stream(const context *env, const table *phrases, const tail *tails,
                           uint64_t from, uint64_t to, lzend_sink sink, void *user)
{
    size_t capacity = (size_t)smaller(to - from, WINDOW_SIZE), filled = 0;
    uint8_t *bytes = allocate_dense(env, capacity, 1);
    if (bytes == NULL)
        return LZEND_ERROR_MEMORY;
    lzend_status status = LZEND_OK;
    for (uint64_t next = from; next < to && status == LZEND_OK;) {
        if (filled == capacity) {
            filled = capacity / 2;
            memcpy(bytes, bytes + filled, filled);
        }
        size_t size = (size_t)smaller(to - next, PIECE_SIZE);
        decode(phrases, tails, next, next + size, bytes + filled, filled);
        next += size;
        status = sink(user, bytes + filled, size) != 0
                     ? LZEND_ERROR_CANCELLED
                     : report_progress(env, next - from, to - from);
        filled += size;
    }
    release(env, bytes);
    return status;
}
