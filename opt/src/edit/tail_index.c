#include "edit/tail_index.h"

#include "base/bits.h"
#include "base/tuning.h"

enum {
    LEAST_BITS = TUNED(10, 2),
    LONGEST_WALK = TUNED(32, 4)
};

/* How many bytes each level hashes. Other sizes use the level below and walk further. */
static const unsigned hashed_size[INDEX_LEVELS] = {1, 2, 3, 5, 7, 10, TAIL_SIZE};
static const uint8_t level_for[TAIL_SIZE + 1] = {0, 0, 1, 2, 2, 3, 3, 4, 4, 4, 5, 5, 5, 5, 5, 5, 6};

/* The last `size` bytes of a tail, and zeros for the others. */
typedef struct {
    uint64_t low, high;
} suffix;

ALWAYS_INLINE suffix mask_for(unsigned size)
{
    return size <= 8 ? (suffix){0, UINT64_MAX << (64 - 8 * size)}
                     : (suffix){UINT64_MAX << (128 - 8 * size), UINT64_MAX};
}

ALWAYS_INLINE suffix suffix_of(const uint8_t *bytes, suffix mask)
{
    return (suffix){load_word(bytes) & mask.low, load_word(bytes + 8) & mask.high};
}

ALWAYS_INLINE size_t slot_of(const uint8_t *bytes, suffix mask, unsigned bits)
{
    suffix key = suffix_of(bytes, mask);
    uint64_t mixed = __builtin_bswap64(key.high) ^ __builtin_bswap64(key.low) * 0xC2B2AE3D27D4EB4F;
    return (size_t)(mixed * 0x9E3779B97F4A7C15 >> (64 - bits));
}

ALWAYS_INLINE size_t filter_bit(const uint8_t *bytes, unsigned bits)
{
    return slot_of(bytes, mask_for(TAIL_SIZE), bits + 4);
}

lzend_status index_init(const context *env, tail_index *index, const table *phrases,
                        const tail *tails)
{
    unsigned bits = (unsigned)larger(bit_length(phrases->count / 2), LEAST_BITS);
    *index = (tail_index){.phrases = phrases, .tails = tails, .bits = bits};
    uint64_t slots = UINT64_C(1) << bits, heads = INDEX_LEVELS * slots;
    uint64_t words = heads + slots / 2 + (uint64_t)INDEX_LEVELS * phrases->count;
    uint32_t *block = allocate_dense(env, words, sizeof *block);
    if (block == NULL)
        return LZEND_ERROR_MEMORY;
    memset(block, 0xFF, (size_t)heads * sizeof *block);
    index->seen = memset(block + heads, 0, (size_t)slots / 2 * sizeof *block);
    for (size_t level = 0; level < INDEX_LEVELS; level++) {
        index->latest[level] = block + level * slots;
        index->previous[level] = block + heads + slots / 2 + level * phrases->count;
    }
    return LZEND_OK;
}

void index_free(const context *env, tail_index *index)
{
    release(env, index->latest[0]);
}

void index_resize(tail_index *index, uint32_t count)
{
    const tail *tails = index->tails;
    const uint32_t had = index->count;
    const unsigned bits = index->bits;
    for (size_t level = 0; level < INDEX_LEVELS; level++) {
        uint32_t *latest = index->latest[level], *previous = index->previous[level];
        suffix mask = mask_for(hashed_size[level]);
        for (uint32_t k = had; k < count; k++) {
            size_t slot = slot_of(tails[k].bytes, mask, bits);
            previous[k] = latest[slot];
            latest[slot] = k;
        }
        for (uint32_t k = had; k-- > count;)
            latest[slot_of(tails[k].bytes, mask, bits)] = previous[k];
    }
    for (uint32_t k = had; k < count; k++) {
        size_t bit = filter_bit(tails[k].bytes, bits);
        index->seen[bit / 32] |= UINT32_C(1) << bit % 32;
    }
    index->count = count;
}

ALWAYS_INLINE bool ends_with(const tail_index *index, uint32_t k, const uint8_t *bytes,
                             unsigned size)
{
    suffix wanted = suffix_of(bytes, mask_for(size));
    suffix has = suffix_of(index->tails[k].bytes, mask_for(size));
    return ((has.low ^ wanted.low) | (has.high ^ wanted.high)) == 0 &&
           table_end(index->phrases, k) >= size;
}

size_t index_find(const tail_index *index, const uint8_t *after, unsigned size, uint32_t *found,
                  size_t most)
{
    const uint8_t *bytes = after - TAIL_SIZE;
    if (size == TAIL_SIZE) {
        size_t bit = filter_bit(bytes, index->bits);
        if ((index->seen[bit / 32] >> bit % 32 & 1) == 0)
            return 0;
    }
    unsigned level = level_for[size];
    uint32_t k = index->latest[level][slot_of(bytes, mask_for(hashed_size[level]), index->bits)];
    size_t count = 0;
    for (unsigned steps = 0; k != NO_END && steps < LONGEST_WALK && count < most; steps++) {
        if (ends_with(index, k, bytes, size))
            found[count++] = k;
        k = index->previous[level][k];
    }
    return count;
}
