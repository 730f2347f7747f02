/* Extraction runs backwards. A copy ends where a phrase ends, and there the symbol, or the whole
   tail, is at hand: every step after the first descent yields text. */
#include "read/extract.h"

#include "base/bits.h"
#include "read/stretch.h"

/* Two overlapping moves are far quicker than a call to memcpy. */
ALWAYS_INLINE void copy_up_to_tail(uint8_t *out, const uint8_t *in, size_t size)
{
    if (size >= 8) {
        memcpy(out, in, 8);
        memcpy(out + size - 8, in + size - 8, 8);
    } else if (size >= 4) {
        memcpy(out, in, 4);
        memcpy(out + size - 4, in + size - 4, 4);
    } else {
        out[0] = in[0];
        out[size / 2] = in[size / 2];
        out[size - 1] = in[size - 1];
    }
}

/* `ends` holds the last `known` bytes before each phrase end. */
ALWAYS_INLINE void extract_with(const table *phrases, const uint8_t *ends, size_t known,
                                stretch work)
{
    const table list = *phrases;
    stretch_stack stack;
    stack.count = 0;
    for (;;) {
        while (work.from < work.to) {
            uint32_t k = work.last = table_rank_near(&list, work.last, work.to - 1);
            uint64_t gap = table_end(&list, k) - work.to;
            if (gap < known) {
                size_t size = (size_t)smaller(known - gap, work.to - work.from);
                work.to -= size;
                copy_up_to_tail(work.out + (work.to - work.from),
                                ends + ((size_t)k + 1) * known - gap - size, size);
            } else {
                work = follow_copy(&stack, work, list.bounds[k], list.sources[k],
                                   table_distance(&list, k));
            }
        }
        if (stack.count == 0)
            return;
        work = stack.waiting[--stack.count];
    }
}

void extract_near(const table *phrases, const tail *tails, uint32_t last, uint64_t from,
                  uint64_t to, uint8_t *out)
{
    stretch work = {from, to, out, last};
    if (tails != NULL)
        extract_with(phrases, (const uint8_t *)tails, TAIL_SIZE, work);
    else
        extract_with(phrases, phrases->symbols, 1, work);
}

void extract(const table *phrases, const tail *tails, uint64_t from, uint64_t to, uint8_t *out)
{
    if (from < to)
        extract_near(phrases, tails, table_rank(phrases, to - 1), from, to, out);
}

uint8_t extract_byte(const table *phrases, uint32_t last, uint64_t offset)
{
    uint8_t byte = 0;
    extract_near(phrases, NULL, last, offset, offset + 1, &byte);
    return byte;
}
