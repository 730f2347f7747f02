#include "zstd_blocks.h"

#include <string.h>
#include <sys/param.h>
#include <zstd.h>

#include "opt/tests/support/require.h"

enum {
    LEVEL = 3,
    BLOCK_SIZE = 1 << 16
};

typedef struct {
    size_t size;
    uint8_t bytes[ZSTD_COMPRESSBOUND(BLOCK_SIZE)];
} slot;

struct zstd_blocks {
    slot *slots;
    size_t count, length;
    ZSTD_CCtx *packer;
    ZSTD_DCtx *unpacker;
    uint8_t scratch[BLOCK_SIZE];
};

static size_t block_length(const zstd_blocks *blocks, size_t number)
{
    return MIN(BLOCK_SIZE, blocks->length - number * BLOCK_SIZE);
}

static void pack(zstd_blocks *blocks, size_t number, const uint8_t *content)
{
    slot *packed = &blocks->slots[number];
    packed->size = ZSTD_compressCCtx(blocks->packer, packed->bytes, sizeof packed->bytes, content,
                                     block_length(blocks, number), LEVEL);
    REQUIRE(!ZSTD_isError(packed->size));
}

static void unpack(zstd_blocks *blocks, size_t number, uint8_t *content)
{
    const slot *packed = &blocks->slots[number];
    size_t length = block_length(blocks, number);
    REQUIRE(ZSTD_decompressDCtx(blocks->unpacker, content, length, packed->bytes, packed->size) ==
            length);
}

zstd_blocks *zstd_blocks_new(const plain *input)
{
    zstd_blocks *blocks = require_memory(1, sizeof *blocks);
    blocks->length = input->size;
    blocks->count = (input->size + BLOCK_SIZE - 1) / BLOCK_SIZE;
    blocks->slots = require_memory(blocks->count, sizeof *blocks->slots);
    blocks->packer = ZSTD_createCCtx();
    blocks->unpacker = ZSTD_createDCtx();
    REQUIRE(blocks->packer != NULL && blocks->unpacker != NULL);
    for (size_t number = 0; number < blocks->count; number++)
        pack(blocks, number, input->bytes + number * BLOCK_SIZE);
    return blocks;
}

void zstd_blocks_free(zstd_blocks *blocks)
{
    ZSTD_freeCCtx(blocks->packer);
    ZSTD_freeDCtx(blocks->unpacker);
    free(blocks->slots);
    free(blocks);
}

size_t zstd_blocks_size(const zstd_blocks *blocks)
{
    size_t size = 0;
    for (size_t number = 0; number < blocks->count; number++)
        size += blocks->slots[number].size;
    return size;
}

void zstd_blocks_read(zstd_blocks *blocks, size_t offset, uint8_t *buffer, size_t size)
{
    for (size_t done = 0, piece; done < size; done += piece) {
        size_t number = (offset + done) / BLOCK_SIZE, within = (offset + done) % BLOCK_SIZE;
        piece = MIN(size - done, BLOCK_SIZE - within);
        if (piece == block_length(blocks, number)) {
            unpack(blocks, number, buffer + done);
        } else {
            unpack(blocks, number, blocks->scratch);
            memcpy(buffer + done, blocks->scratch + within, piece);
        }
    }
}

void zstd_blocks_overwrite(zstd_blocks *blocks, size_t offset, const uint8_t *data, size_t size)
{
    for (size_t done = 0, piece; done < size; done += piece) {
        size_t number = (offset + done) / BLOCK_SIZE, within = (offset + done) % BLOCK_SIZE;
        piece = MIN(size - done, BLOCK_SIZE - within);
        unpack(blocks, number, blocks->scratch);
        memcpy(blocks->scratch + within, data + done, piece);
        pack(blocks, number, blocks->scratch);
    }
}

bool zstd_blocks_match(zstd_blocks *blocks, const plain *model)
{
    plain content = {require_memory(blocks->length, 1), blocks->length, blocks->length};
    zstd_blocks_read(blocks, 0, content.bytes, content.size);
    bool same = plain_equal(&content, model);
    plain_free(&content);
    return same;
}
