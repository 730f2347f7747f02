/* Decoding long ranges front to back, copying from what has already been produced. */
#ifndef READ_DECODE_H
#define READ_DECODE_H

#include "read/tails.h"

/* Writes [from, to) to `out`, whose `history` preceding bytes hold the text before `from`.
   `tails` may be NULL. */
void decode(const table *phrases, const tail *tails, uint64_t from, uint64_t to, uint8_t *out,
            size_t history);

/* Whether decode_stream would reach outside its window for [from, to), and so gain from tails. */
bool decode_stream_extracts(uint64_t from, uint64_t to);

/* Hands [from, to) to `sink` through a window of bounded size. */
lzend_status decode_stream(const context *env, const table *phrases, const tail *tails,
                           uint64_t from, uint64_t to, lzend_sink sink, void *user);

#endif
