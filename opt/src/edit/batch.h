/* The caller's edits, checked and put in the order of the text. */
#ifndef EDIT_BATCH_H
#define EDIT_BATCH_H

#include "base/context.h"

/* Replaces [from, to) by `data`. */
typedef struct {
    uint64_t from, to;
    const uint8_t *data;
    size_t size;
    size_t number; /* among the caller's edits */
} splice;

/* Splices ascend, do not overlap, and each changes something. */
typedef struct {
    splice *splices;
    size_t count;
} batch;

/* The caller releases `out->splices`, after a failure too. */
lzend_status batch_prepare(const context *env, uint64_t length, const lzend_edit *edits,
                           size_t count, size_t culprits[2], batch *out);

/* How far the text from `offset` on runs before a splice breaks it: at most `offset` if it is
   removed there, UINT64_MAX if nothing does. */
uint64_t batch_intact_until(const batch *edits, uint64_t offset);

/* Where the unbroken text that holds `offset` begins. */
uint64_t batch_intact_since(const batch *edits, uint64_t offset);

#endif
