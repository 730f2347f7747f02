#include "edit/match.h"

#include "base/bits.h"
#include "base/tuning.h"
#include "read/extract.h"

enum {
    LARGEST_PIECE = TUNED(4096, 32),
    /* A copy longer than a tail is found by an end within this many bytes of its start. */
    LOOK_AHEAD = TUNED(48, 24),
    ENDS_PER_PLACE = TUNED(8, 2),
    ENDS_PER_PHRASE = TUNED(32, 4),
    EXTENSIONS_PER_PHRASE = 4
};

/* Both directions compare in growing pieces, since most candidates fail within a few bytes. */

uint64_t match_after(const end_index *index, uint32_t k, const uint8_t *bytes, uint64_t most)
{
    const table *phrases = index->phrases;
    uint64_t from = table_end(phrases, k), matched = 0;
    most = smaller(most, table_length(phrases) - from);
    for (uint64_t piece = TAIL_SIZE; matched < most; piece = smaller(piece * 4, LARGEST_PIECE)) {
        uint8_t old[LARGEST_PIECE];
        uint64_t size = smaller(piece, most - matched);
        extract(phrases, index->tails, from + matched, from + matched + size, old);
        for (size_t i = 0; i < size; i++, matched++)
            if (old[i] != bytes[matched])
                return matched;
    }
    return matched;
}

uint64_t match_before(const end_index *index, uint32_t k, const uint8_t *after, uint64_t most)
{
    uint64_t to = table_end(index->phrases, k), matched = 0;
    most = smaller(most, to);
    for (uint64_t piece = (uint64_t)2 * TAIL_SIZE; matched < most;
         piece = smaller(piece * 4, LARGEST_PIECE)) {
        uint8_t old[LARGEST_PIECE];
        uint64_t size = smaller(piece, most - matched);
        extract_near(index->phrases, index->tails, k, to - matched - size, to - matched, old);
        for (; size > 0; size--, matched++)
            if (old[size - 1] != *(after - matched - 1))
                return matched;
    }
    return matched;
}

void match_within(const end_index *index, uint64_t from, uint64_t size, copy *best)
{
    const table *phrases = index->phrases;
    if (size <= best->size)
        return;
    /* Bytes that hold no end lie inside a copy, whose source may hold one. */
    uint32_t ends = table_rank(phrases, from + size);
    while (phrases->bounds[ends] <= from) {
        from -= table_distance(phrases, ends);
        ends = table_rank_near(phrases, phrases->sources[ends] + 1, from + size);
    }
    if (phrases->bounds[ends] - from > best->size)
        *best = (copy){ends - 1, phrases->bounds[ends] - from};
}

static void match_long(const end_index *index, const uint8_t *bytes, uint64_t most, copy *best)
{
    unsigned tried = 0, extended = 0;
    for (uint64_t size = smaller(most, LOOK_AHEAD); size >= TAIL_SIZE; size--) {
        /* In periodic text only an early end has enough after it for the copies to double. */
        uint32_t ends[1 + ENDS_PER_PLACE] = {index_find_early(index, bytes + size)};
        size_t count = 1 + index_find(index, bytes + size, TAIL_SIZE, ends + 1, ENDS_PER_PLACE);
        for (size_t i = ends[0] == NO_END; i < count; i++) {
            uint32_t k = ends[i];
            if (i > 0 && k == ends[0])
                continue;
            if (match_before(index, k, bytes + size, size) == size) {
                uint64_t reach = size + match_after(index, k, bytes + size, most - size);
                match_within(index, table_end(index->phrases, k) - size, reach, best);
                extended++;
            }
            if (++tried == ENDS_PER_PHRASE || extended == EXTENSIONS_PER_PHRASE)
                return;
        }
    }
}

void match_by_index(const end_index *index, const uint8_t *bytes, uint64_t most, copy *best)
{
    if (best->size < most)
        match_long(index, bytes, most, best);
    for (uint64_t size = smaller(most, TAIL_SIZE); size > best->size; size--) {
        uint32_t k;
        if (index_find(index, bytes + size, (unsigned)size, &k, 1) == 1)
            *best = (copy){k, size};
    }
}
