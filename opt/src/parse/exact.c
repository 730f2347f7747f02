/* The greedy parse.

   Among any set of prefixes, the one that ends most like a given prefix is next to it in the prefix
   order. So two comparisons tell whether the bytes from the start of a phrase up to some offset
   also stand before a member of the set. With the set of all parsed offsets, the answer changes
   only once as the copy grows, and a galloping search bounds the phrase. With the set of phrase
   ends, lengths are then tried downwards from that bound.

   The rank of an offset is not needed once it is parsed, so the phrases are noted in its place.
   They move to the table when the rest is freed, and never add to the peak of memory. */
#include "base/system.h"
#include "parse/compare.h"
#include "parse/fingerprints.h"
#include "parse/parse.h"
#include "parse/prefix_order.h"
#include "parse/rank_set.h"
#include "parse/tiny.h"

enum {
    FIRST_STEP = TUNED(8, 2),              /* of the galloping search, and how loose its bound is */
    SHORT_COMPARISON = TUNED(128, 8),      /* beyond this many bytes, fingerprints are compared */
    PROGRESS_STEP = TUNED(1 << 20, 64),    /* bytes between reports */
    SURE_MEMORY = TUNED(8 << 20, 1 << 16), /* so little that the system is not asked */
    SORTER_MEMORY = TUNED(1 << 20, 0),     /* what libdivsufsort takes for itself */
    PREFETCH_DISTANCE = 32
};

typedef struct {
    const uint8_t *text;
    size_t size;
    prefix_order order;
    fingerprints prints;
    rank_set parsed, phrase_ends;
    size_t start; /* of the next phrase */
    uint32_t count;
} exact_parser;

static size_t rank_of(const exact_parser *parser, size_t end)
{
    return (size_t)number_at(parser->order.ranks, end);
}

/* Whether the next `length` bytes also stand before `end`. */
static inline bool stands_before(const exact_parser *parser, size_t length, size_t end)
{
    if (end < length)
        return false;
    const uint8_t *text = parser->text;
    size_t direct = (size_t)smaller(length, SHORT_COMPARISON);
    if (agree_backwards(text + parser->start + length, text + end, direct) < direct)
        return false;
    return length == direct ||
           fingerprints_equal(&parser->prints, parser->start, end - length, length - direct);
}

/* A member of the set before which the next `length` bytes stand, or 0. */
ALWAYS_INLINE size_t find(const exact_parser *parser, const rank_set *set, size_t length)
{
    size_t rank = rank_of(parser, parser->start + length);
    size_t below = rank_set_next(set, rank, false), above = rank_set_next(set, rank, true);
    size_t first = below == NO_RANK ? 0 : (size_t)number_at(parser->order.ends, below);
    size_t second = above == NO_RANK ? 0 : (size_t)number_at(parser->order.ends, above);
    __builtin_prefetch(parser->text + second);
    if (stands_before(parser, length, first))
        return first;
    return stands_before(parser, length, second) ? second : 0;
}

/* A length that no copy can pass, close to that of the longest earlier occurrence. */
static size_t bound_copy(const exact_parser *parser)
{
    size_t start = parser->start, most = (size_t)smaller(start, parser->size - 1 - start);
    size_t known = 0, step = FIRST_STEP;
    while (most - known >= FIRST_STEP) {
        size_t length = (size_t)smaller(known + step, most);
        size_t end = find(parser, &parser->parsed, length);
        if (end == 0) {
            most = length - 1;
            step = FIRST_STEP;
        } else {
            known = length + agree_forwards(parser->text + end, parser->text + start + length,
                                            (size_t)smaller(most - length, start - end));
            step *= 2;
        }
    }
    return most;
}

/* Notes the complement of the phrase's number at its end, and its source after its start. */
static void add_phrase(exact_parser *parser, size_t copied, size_t source_end)
{
    numbers notes = parser->order.ranks;
    size_t end = parser->start + copied + 1;
    for (size_t offset = parser->start + 1; offset <= end; offset++) {
        size_t ahead = (size_t)smaller(offset + PREFETCH_DISTANCE, parser->size);
        rank_set_prefetch(&parser->parsed, rank_of(parser, ahead));
        rank_set_add(&parser->parsed, rank_of(parser, offset));
    }
    rank_set_add(&parser->phrase_ends, rank_of(parser, end));
    if (copied > 0)
        number_set(notes, parser->start + 1, ~number_at(notes, source_end));
    number_set(notes, end, ~(int64_t)parser->count++);
    parser->start = end;
}

static lzend_status note_phrases(const context *env, exact_parser *parser)
{
    for (size_t due = 0; parser->start < parser->size;) {
        if (parser->start >= due) {
            TRY(report_progress(env, parser->start, parser->size));
            due = parser->start + PROGRESS_STEP;
        }
        if (parser->count == LZEND_MAX_PHRASES)
            return LZEND_ERROR_PHRASE_LIMIT;
        size_t copied = bound_copy(parser), source_end = 0;
        while (copied > 0 && (source_end = find(parser, &parser->phrase_ends, copied)) == 0)
            copied--;
        add_phrase(parser, copied, source_end);
    }
    return LZEND_OK;
}

static lzend_status index_and_note(const context *env, exact_parser *parser)
{
    TRY(prefix_order_build(env, &parser->order, parser->text, parser->size));
    TRY(fingerprints_build(env, &parser->prints, parser->text, parser->size));
    size_t each = (size_t)rank_set_words(parser->size);
    uint64_t *words = allocate(env, 2 * (uint64_t)each, sizeof *words);
    if (words == NULL)
        return LZEND_ERROR_MEMORY;
    system_prefer_huge_pages(words, 2 * each * sizeof *words);
    rank_set_init(&parser->parsed, words, parser->size);
    rank_set_init(&parser->phrase_ends, words + each, parser->size);
    lzend_status status = note_phrases(env, parser);
    release(env, words);
    return status;
}

static lzend_status copy_notes(const context *env, const exact_parser *parser, table *phrases)
{
    TRY(table_reserve(env, phrases, parser->count));
    numbers notes = parser->order.ranks;
    for (size_t start = 0, end = 1; end <= parser->size; end++) {
        if (number_at(notes, end) < 0) {
            table_put(phrases, (uint32_t)number_at(notes, start + 1), end - start - 1,
                      parser->text[end - 1]);
            start = end;
        }
    }
    return LZEND_OK;
}

static lzend_status parse_sorted(const context *env, const uint8_t *text, size_t size,
                                 table *phrases)
{
    exact_parser parser = {.text = text, .size = size};
    lzend_status status = index_and_note(env, &parser);
    release(env, parser.order.ends.items);
    release(env, parser.prints.samples);
    if (status == LZEND_OK)
        status = copy_notes(env, &parser, phrases);
    release(env, parser.order.ranks.items);
    return status;
}

uint64_t parse_exact_memory(uint64_t size)
{
    if (size > LZEND_MAX_LENGTH)
        return UINT64_MAX;
    /* No two phrases but the last are equal, so all but 2^8 + 2^16 have three bytes or more. What
       is freed before the table is made covers a phrase for every three bytes. */
    uint64_t short_phrases = 16 * (smaller(size, 1 << 15) + 32);
    if (size <= TINY_TEXT)
        return size + short_phrases;
    return size + short_phrases + SORTER_MEMORY + prefix_order_memory(size) +
           fingerprints_memory(size) + 2 * rank_set_words(size) * sizeof(uint64_t);
}

bool parse_exact_fits(const context *env, uint64_t size)
{
    uint64_t needed = parse_exact_memory(size);
    if (env->memory_limit != 0)
        return size <= LZEND_MAX_LENGTH && needed <= env->memory_limit;
    return needed <= SURE_MEMORY || needed <= system_memory();
}

lzend_status parse_exact(const context *env, const uint8_t *text, size_t size, table *phrases)
{
    if (!parse_exact_fits(env, size))
        return LZEND_ERROR_MEMORY_LIMIT;
    TRY(report_progress(env, 0, size));
    TRY((size <= TINY_TEXT ? parse_tiny : parse_sorted)(env, text, size, phrases));
    return report_progress(env, size, size);
}
