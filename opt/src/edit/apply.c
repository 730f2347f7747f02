/* Every phrase after an edit moves, so these loops are most of what a small edit costs. */
#include "edit/apply.h"

#include "base/bits.h"
#include "base/cpu.h"
#include "base/tuning.h"
#include "edit/adjust.h"

enum {
    CELL_BITS = TUNED(11, 2),
    CELLS = 1 << CELL_BITS
};

/* Pointers fall into cells by their high bits. Most cells hold no change, so that all their
   pointers move alike; in the others the binary search has only that cell's changes to look at. */
typedef struct {
    unsigned shift;
    uint32_t growth[CELLS];      /* modulo 2^32, or MIXED */
    uint32_t changes[CELLS + 1]; /* how many lie before the cell */
} cell_map;

#define MIXED UINT32_C(0x80000000)

static void map_cells(const patch *repair, cell_map *map)
{
    map->shift = bit_length(repair->old->count >> CELL_BITS);
    uint32_t seen = 0, growth = 0;
    map->changes[0] = 0;
    for (uint32_t cell = 0; cell <= repair->old->count >> map->shift; cell++) {
        map->growth[cell] = growth;
        for (; seen < repair->count && repair->before[seen] >> map->shift == cell; seen++) {
            map->growth[cell] = MIXED;
            growth = repair->after[seen] - repair->before[seen];
        }
        map->changes[cell + 1] = seen;
    }
}

static uint32_t search_cell(const patch *repair, const cell_map *map, uint32_t pointer)
{
    const uint32_t *changes = &map->changes[pointer >> map->shift];
    uint32_t first = changes[0] - (changes[0] > 0);
    return adjust_pointer(repair->before + first, repair->after + first, changes[1] - first,
                          pointer);
}

static void adjust_pointers(const patch *repair, const cell_map *map, table *phrases,
                            uint32_t first, uint32_t last)
{
    uint32_t *sources = phrases->sources;
    unsigned shift = map->shift;
    for (size_t k = first; k < last; k++) {
        uint32_t pointer = sources[k], growth = map->growth[pointer >> shift];
        if (__builtin_expect(growth != MIXED, 1))
            sources[k] = pointer + growth;
        else if (table_copied(phrases, (uint32_t)k) > 0)
            sources[k] = search_cell(repair, map, pointer);
    }
}

ALWAYS_INLINE void shift_body(uint64_t *bounds, size_t count, uint64_t shift)
{
    size_t i = 0;
    /* A fixed trip count lets the compiler use vectors without being asked for -O3. */
    for (; i + 4 <= count; i += 4)
        for (size_t j = 0; j < 4; j++)
            bounds[i + j] += shift;
    for (; i < count; i++)
        bounds[i] += shift;
}

TARGET_AVX2 static void shift_avx2(uint64_t *bounds, size_t count, uint64_t shift)
{
    shift_body(bounds, count, shift);
}

/* Where the old phrases that follow change i stop. */
static uint32_t kept_until(const patch *repair, uint32_t i)
{
    return i + 1 < repair->count ? repair->changes[i + 1].first : repair->old->count;
}

static void move_kept(const patch *repair, uint32_t i, table *phrases, uint8_t *marks)
{
    size_t from = repair->changes[i].last, to = repair->changes[i].moved;
    size_t count = kept_until(repair, i) - from;
    memmove(phrases->bounds + to + 1, phrases->bounds + from + 1, count * sizeof(uint64_t));
    memmove(phrases->sources + to, phrases->sources + from, count * sizeof(uint32_t));
    memmove(phrases->symbols + to, phrases->symbols + from, count);
    memmove(marks + to, marks + from, count);
}

static void place_added(const patch *repair, const change *step, table *phrases, uint8_t *marks,
                        uint8_t mark)
{
    uint32_t k = step->moved - (step->added_last - step->added_first);
    for (uint32_t j = step->added_first; j < step->added_last; j++, k++) {
        phrases->bounds[k + 1] = phrases->bounds[k] + table_copied(&repair->added, j) + 1;
        phrases->sources[k] = repair->added.sources[j];
        phrases->symbols[k] = repair->added.symbols[j];
        marks[k] = mark;
    }
}

void patch_apply(const patch *repair, table *phrases, uint8_t *marks, uint8_t mark)
{
    /* In this order no stretch lands on one that has yet to move. */
    for (uint32_t i = 0; i < repair->count; i++)
        if (repair->changes[i].moved < repair->changes[i].last)
            move_kept(repair, i, phrases, marks);
    for (uint32_t i = repair->count; i-- > 0;)
        if (repair->changes[i].moved > repair->changes[i].last)
            move_kept(repair, i, phrases, marks);

    cell_map map;
    map_cells(repair, &map);
    for (uint32_t i = 0; i < repair->count; i++) {
        const change *step = &repair->changes[i];
        uint32_t kept = kept_until(repair, i) - step->last;
        place_added(repair, step, phrases, marks, mark);
        if (step->shift != 0 && repair->env->cpu >= LZEND_CPU_AVX2)
            shift_avx2(phrases->bounds + step->moved + 1, kept, step->shift);
        else if (step->shift != 0)
            shift_body(phrases->bounds + step->moved + 1, kept, step->shift);
        adjust_pointers(repair, &map, phrases, step->moved, step->moved + kept);
    }
    phrases->count = (uint32_t)patch_new_count(repair);
}
