#include "bgzip.h"

#include <sys/param.h>

#include "opt/tests/support/require.h"

enum {
    DEFAULT_LEVEL = -1
};

plain bgzip_compress(const plain *input)
{
    size_t capacity = (input->size / BGZF_BLOCK_SIZE + 2) * BGZF_MAX_BLOCK_SIZE;
    plain packed = {require_memory(capacity, 1), 0, capacity};
    /* An empty block marks the end. */
    for (size_t done = 0, piece = 1; piece > 0; done += piece) {
        piece = MIN(input->size - done, BGZF_BLOCK_SIZE);
        size_t size = BGZF_MAX_BLOCK_SIZE;
        REQUIRE(bgzf_compress(packed.bytes + packed.size, &size, input->bytes + done, piece,
                              DEFAULT_LEVEL) == 0);
        packed.size += size;
    }
    return packed;
}

BGZF *bgzip_open_indexed(const plain *input, const char *path)
{
    BGZF *file = bgzf_open(path, "w");
    REQUIRE(file != NULL && bgzf_index_build_init(file) == 0);
    REQUIRE(bgzf_write(file, input->bytes, input->size) == (ssize_t)input->size);
    REQUIRE(bgzf_index_dump(file, path, ".gzi") == 0 && bgzf_close(file) == 0);
    file = bgzf_open(path, "r");
    REQUIRE(file != NULL && bgzf_index_load(file, path, ".gzi") == 0);
    return file;
}

void bgzip_decompress(const char *path, uint8_t *buffer, size_t size)
{
    BGZF *file = bgzf_open(path, "r");
    REQUIRE(file != NULL && bgzf_read(file, buffer, size) == (ssize_t)size);
    REQUIRE(bgzf_getc(file) == -1 && bgzf_close(file) == 0);
}
