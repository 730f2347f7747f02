/* An opened archive, whose blocks are checked as they are loaded. */
#ifndef FILE_ARCHIVE_H
#define FILE_ARCHIVE_H

#include "file/format.h"
#include "file/input.h"

typedef struct {
    input file;
    header head;
} archive;

typedef struct {
    block_shape shape;
    uint8_t bytes[SEALED_BLOCK_MAX_SIZE];
} loaded_block;

/* Reads and checks the header and both ends of the directory of `packed->file`. */
lzend_status archive_open(archive *packed);

lzend_status archive_load(const context *env, const archive *packed, uint32_t block,
                          loaded_block *out);

/* The last block up to `last` that the directory says starts at or before `offset`. */
lzend_status archive_search(const archive *packed, uint32_t last, uint64_t offset, uint32_t *block);

/* Checks everything, and appends the phrases to an empty table. */
lzend_status archive_unpack(const context *env, const archive *packed, table *phrases);

#endif
