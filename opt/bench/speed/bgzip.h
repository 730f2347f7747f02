/* A peer: htslib's BGZF as bgzip writes it, with one thread at the default level. */
#ifndef BENCH_BGZIP_H
#define BENCH_BGZIP_H

#include <htslib/bgzf.h>

#include "opt/tests/support/plain.h"

/* In memory, since closing a BGZF file would wait for the disk. */
plain bgzip_compress(const plain *input);

/* Writes a file and its index, and opens it for bgzf_useek. */
BGZF *bgzip_open_indexed(const plain *input, const char *path);

/* Requires that the file holds exactly `size` bytes. */
void bgzip_decompress(const char *path, uint8_t *buffer, size_t size);

#endif
