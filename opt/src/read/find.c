/* A match inside a copy is a copy of an earlier match, so a long phrase is not decoded: its matches
   are looked up among those already found. Only short phrases and the seams around long ones are
   scanned, by Knuth-Morris-Pratt. Copies of text whose matches no longer fit in memory are scanned
   too. */
#include "read/find.h"

#include "base/bits.h"
#include "base/tuning.h"
#include "read/decode.h"

enum {
    SCAN_SIZE = TUNED(1 << 16, 40),
    MOST_REMEMBERED = TUNED(1 << 22, 20),
    /* Skipping a copy has to save more than this to pay for the look-up. */
    WORTH_SKIPPING = TUNED(64, 1)
};

typedef struct {
    const context *env;
    const table *phrases;
    const tail *tails;
    int (*found)(void *user, uint64_t offset);
    void *user;

    const uint8_t *string;
    size_t size;
    size_t *borders; /* [i]: the longest proper prefix of string[0, i) that also ends it */
    size_t matched;  /* how much of the string stands just before `position` */
    uint64_t position;
    uint8_t *buffer;

    uint64_t *matches; /* every match that starts before `horizon` */
    size_t count, capacity;
    uint64_t horizon;
} search;

static size_t advance(const search *state, size_t matched, uint8_t byte)
{
    while (matched > 0 && state->string[matched] != byte)
        matched = state->borders[matched];
    return matched + (state->string[matched] == byte);
}

static lzend_status report(search *state, uint64_t offset)
{
    if (state->count < MOST_REMEMBERED) {
        uint64_t *matches = make_room(state->env, state->matches, &state->capacity,
                                      state->count + 1, sizeof *matches);
        if (matches == NULL)
            return LZEND_ERROR_MEMORY;
        state->matches = matches;
        matches[state->count++] = offset;
    } else {
        state->horizon = smaller(state->horizon, offset);
    }
    return state->found(state->user, offset) == 0 ? LZEND_OK : LZEND_ERROR_CANCELLED;
}

static lzend_status scan_buffer(search *state, size_t size)
{
    const uint8_t *bytes = state->buffer;
    for (size_t i = 0; i < size; i++) {
        /* With no match under way, go to the next whole one, or to where one could be cut off. */
        if (state->matched == 0 && size - i >= state->size) {
            const uint8_t *next = memmem(bytes + i, size - i, state->string, state->size);
            i = next != NULL ? (size_t)(next - bytes) : size - state->size;
        }
        state->matched = advance(state, state->matched, bytes[i]);
        if (state->matched == state->size) {
            state->matched = state->borders[state->size];
            TRY(report(state, state->position + i + 1 - state->size));
        }
    }
    return LZEND_OK;
}

static lzend_status scan_to(search *state, uint64_t to)
{
    while (state->position < to) {
        size_t size = (size_t)smaller(to - state->position, SCAN_SIZE);
        decode(state->phrases, state->tails, state->position, state->position + size, state->buffer,
               0);
        TRY(scan_buffer(state, size));
        state->position += size;
        if ((state->position - size) / SCAN_SIZE != state->position / SCAN_SIZE)
            TRY(report_progress(state->env, state->position, table_length(state->phrases)));
    }
    return LZEND_OK;
}

static size_t matches_before(const search *state, uint64_t offset)
{
    size_t low = 0, high = state->count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (state->matches[middle] < offset)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static lzend_status skip_copy(search *state, uint32_t k)
{
    uint64_t start = state->phrases->bounds[k], end = table_end(state->phrases, k);
    uint64_t distance = table_distance(state->phrases, k);
    TRY(scan_to(state, start));
    /* The first match that takes in the symbol starts here; those before lie in the copy. */
    uint64_t resume = end - state->size;
    if (resume - distance > state->horizon)
        return LZEND_OK;
    /* The start of a phrase is dear to reach, and matters only if a match is under way. */
    if (state->matched > 0)
        TRY(scan_to(state, start + state->size - 1));
    size_t last = matches_before(state, resume - distance);
    for (size_t i = matches_before(state, start - distance); i < last; i++)
        TRY(report(state, state->matches[i] + distance));
    state->matched = 0;
    state->position = resume;
    return LZEND_OK;
}

static lzend_status run(search *state)
{
    state->borders[0] = state->borders[1] = 0;
    for (size_t i = 1; i < state->size; i++)
        state->borders[i + 1] = advance(state, state->borders[i], state->string[i]);
    for (uint32_t k = 0; k < state->phrases->count; k++)
        if (table_copied(state->phrases, k) >= 2 * (uint64_t)state->size + WORTH_SKIPPING)
            TRY(skip_copy(state, k));
    uint64_t length = table_length(state->phrases);
    TRY(scan_to(state, length));
    return report_progress(state->env, length, length);
}

lzend_status find(const context *env, const table *phrases, const tail *tails,
                  const uint8_t *string, size_t size, int (*found)(void *user, uint64_t offset),
                  void *user)
{
    search state = {.env = env,
                    .phrases = phrases,
                    .tails = tails,
                    .found = found,
                    .user = user,
                    .string = string,
                    .size = size,
                    .borders = allocate(env, (uint64_t)size + 1, sizeof(size_t)),
                    .buffer = allocate(env, SCAN_SIZE, 1),
                    .horizon = UINT64_MAX};
    lzend_status status = state.borders && state.buffer ? run(&state) : LZEND_ERROR_MEMORY;
    release(env, state.borders);
    release(env, state.buffer);
    release(env, state.matches);
    return status;
}
