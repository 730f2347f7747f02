#include "read/tails.h"

#include "base/bits.h"

/* A tail is the source's tail and the symbol, as far as the phrase reaches, after what is left of
   the tail before. It is worked out in two words without a branch: lengths are unpredictable. */
void tails_fill(const table *phrases, tail *tails, uint32_t first, uint32_t last)
{
    const table list = *phrases;
    if (first == 0 && last > 0)
        tails[0] = (tail){{0}};
    uint64_t low = first > 0 ? load_word(tails[first - 1].bytes) : 0;
    uint64_t high = first > 0 ? load_word(tails[first - 1].bytes + 8) : 0;
    for (uint32_t k = first; k < last; k++) {
        const uint8_t *source = tails[list.sources[k]].bytes;
        uint64_t own_low = load_word(source + 1);
        uint64_t own_high = load_word(source + 8) >> 8 | (uint64_t)list.symbols[k] << 56;

        uint64_t copied = smaller(table_copied(&list, k), TAIL_SIZE - 1);
        uint64_t is_long = 0 - copied / 8;
        unsigned shift = (unsigned)(copied % 8) * 8;
        uint64_t own = (own_low & is_long) | (own_high & ~is_long);
        uint64_t mixed = (own & ~(UINT64_MAX >> 8 >> shift)) | high >> 8 >> shift;
        uint64_t moved = low >> 8 >> shift | high << (56 - shift);
        low = (mixed & is_long) | (moved & ~is_long);
        high = (own_high & is_long) | (mixed & ~is_long);
        store_word(tails[k].bytes, low);
        store_word(tails[k].bytes + 8, high);
    }
}

tail *tails_build(const context *env, const table *phrases)
{
    tail *tails = allocate_dense(env, phrases->count, sizeof *tails);
    if (tails != NULL)
        tails_fill(phrases, tails, 0, phrases->count);
    return tails;
}
