/* A peer: zstd at level 3 in independent blocks of 64 KiB, held in memory. Each block has a slot
   that fits any content, so that rewriting one moves no other. */
#ifndef BENCH_ZSTD_BLOCKS_H
#define BENCH_ZSTD_BLOCKS_H

#include "opt/tests/support/plain.h"

typedef struct zstd_blocks zstd_blocks;

zstd_blocks *zstd_blocks_new(const plain *input);
void zstd_blocks_free(zstd_blocks *blocks);
/* Of the compressed blocks, without an index. */
size_t zstd_blocks_size(const zstd_blocks *blocks);
void zstd_blocks_read(zstd_blocks *blocks, size_t offset, uint8_t *buffer, size_t size);
void zstd_blocks_overwrite(zstd_blocks *blocks, size_t offset, const uint8_t *data, size_t size);
bool zstd_blocks_match(zstd_blocks *blocks, const plain *model);

#endif
