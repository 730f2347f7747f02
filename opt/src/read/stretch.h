/* The work list of an extraction, which needs no memory however deep the copies nest. */
#ifndef READ_STRETCH_H
#define READ_STRETCH_H

#include <stdint.h>

/* The text [from, to) goes to `out`. It ends in phrase `last` or before it. */
typedef struct {
    uint64_t from, to;
    uint8_t *out;
    uint32_t last;
} stretch;

/* Of two parts the longer waits, so the stretch in hand halves with each one that waits. */
typedef struct {
    stretch waiting[64];
    unsigned count;
} stretch_stack;

/* Follows the end of `work`, which lies in the copy of the phrase that begins at `start`, to its
   source `distance` bytes back. Returns the stretch to go on with. */
static inline stretch follow_copy(stretch_stack *stack, stretch work, uint64_t start,
                                  uint32_t source, uint64_t distance)
{
    if (work.from >= start)
        return (stretch){work.from - distance, work.to - distance, work.out, source};
    stretch before = {work.from, start, work.out, work.last - 1};
    stretch copy = {start - distance, work.to - distance, work.out + (start - work.from), source};
    if (start - work.from < work.to - start) {
        stack->waiting[stack->count++] = copy;
        return before;
    }
    stack->waiting[stack->count++] = before;
    return copy;
}

#endif
