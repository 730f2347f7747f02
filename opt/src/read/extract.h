/* Random access to the text that a table spells. Nothing here allocates, recurses or fails. */
#ifndef READ_EXTRACT_H
#define READ_EXTRACT_H

#include "read/tails.h"

/* Writes the bytes [from, to) to `out`, in time proportional to their number plus the depth of
   the copies under them. `tails` may be NULL, which is a few times slower. */
void extract(const table *phrases, const tail *tails, uint64_t from, uint64_t to, uint8_t *out);

/* The same for a range known to end in phrase `last` or shortly before it. */
void extract_near(const table *phrases, const tail *tails, uint32_t last, uint64_t from,
                  uint64_t to, uint8_t *out);

uint8_t extract_byte(const table *phrases, uint32_t last, uint64_t offset);

#endif
