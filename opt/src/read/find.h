/* Searching the text by its phrases. */
#ifndef READ_FIND_H
#define READ_FIND_H

#include "read/tails.h"

/* As lzend_find. `tails` may be NULL. */
lzend_status find(const context *env, const table *phrases, const tail *tails,
                  const uint8_t *string, size_t size, int (*found)(void *user, uint64_t offset),
                  void *user);

#endif
