/* From a table to the bytes of an archive. */
#ifndef FILE_PACK_H
#define FILE_PACK_H

#include "store/table.h"

uint64_t packed_size(const table *phrases);

lzend_status pack_archive(const context *env, const table *phrases, uint32_t drift, lzend_sink sink,
                          void *user);

#endif
