/* What an edit does to a text, and what it may do to the phrases. */
#ifndef SPEC_EDIT_H
#define SPEC_EDIT_H

#include "model.h"

/* Replace the bytes [from, to) by the `size` bytes of `data`: the paper's i, j and str. */
typedef struct {
    uint64_t from, to;
    const uint8_t *data;
    uint64_t size;
} ref_edit;

/* The phrases [first, last) that an edit removes, and the bytes [from, to) that they spell. */
typedef struct {
    uint32_t first, last;
    uint64_t from, to;
} ref_targets;

#endif
