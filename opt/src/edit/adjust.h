/* Pointer adjustment by binary search: the paper's Algorithm 5. */
#ifndef EDIT_ADJUST_H
#define EDIT_ADJUST_H

#include <stdint.h>

/* The new index of the phrase end `pointer` after `count` changes. A change replaces the targets,
   or one dependent. Its last phrase had the index before[i] and now has after[i], so their
   difference is the growth of all changes up to it. `before` ascends. */
uint32_t adjust_pointer(const uint32_t *before, const uint32_t *after, uint32_t count,
                        uint32_t pointer);

#endif
