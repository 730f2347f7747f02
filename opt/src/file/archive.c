#include "file/archive.h"

#include "base/bits.h"
#include "base/tuning.h"

enum {
    /* Unpacking reads this many blocks with one system call. */
    GROUP = TUNED(32, 3)
};

static uint64_t start_in(const uint8_t *entry)
{
    return load_word(entry);
}

static uint64_t position_in(const uint8_t *entry)
{
    return load_word(entry + 8);
}

static lzend_status read_entries(const archive *packed, uint32_t block, size_t count, uint8_t *out)
{
    return input_read(&packed->file, entry_position(block), out, count * ENTRY_SIZE);
}

lzend_status archive_open(archive *packed)
{
    uint64_t size = packed->file.size;
    uint8_t bytes[HEADER_SIZE], first[ENTRY_SIZE], last[ENTRY_SIZE];
    TRY(input_read(&packed->file, 0, bytes, (size_t)smaller(size, HEADER_SIZE)));
    TRY(header_read(&packed->head, bytes, size));
    uint32_t blocks = header_blocks(&packed->head), count = packed->head.count;
    TRY(read_entries(packed, 0, 1, first));
    TRY(read_entries(packed, blocks, 1, last));
    if (start_in(first) != 0 || position_in(first) != entry_position((uint64_t)blocks + 1) ||
        start_in(last) != packed->head.length || position_in(last) < size)
        return LZEND_ERROR_CORRUPT;
    if (position_in(last) > size)
        return LZEND_ERROR_TRUNCATED;
    /* No file is smaller than its sources, so the count is not a mere claim when it is used to
       allocate. */
    return (uint64_t)count * bit_length(count / 2) / 8 <= size ? LZEND_OK : LZEND_ERROR_CORRUPT;
}

/* The shape that a block's two directory entries give it, if they are consistent. */
static bool measure(const header *head, uint32_t block, const uint8_t *entries, block_shape *shape)
{
    uint32_t first = header_first_phrase(head, block);
    uint32_t count = header_first_phrase(head, block + 1) - first;
    uint64_t start = start_in(entries), end = start_in(entries + ENTRY_SIZE);
    if (end > head->length || start > end || end - start < count)
        return false;
    *shape = block_measure(first, count, start, end - start, &head->symbols);
    return position_in(entries + ENTRY_SIZE) - position_in(entries) == shape->size + CHECKSUM_SIZE;
}

static bool is_sound(const context *env, const header *head, const uint8_t *entries,
                     const block_shape *shape, const uint8_t *bytes)
{
    return load_word(bytes + shape->size) == block_checksum(head, entries, bytes, shape->size) &&
           block_has_its_ends(env->cpu, shape, bytes);
}

/* The file's size was right when it was opened, so a block past it is the directory's fault. */
static lzend_status read_blocks(const archive *packed, uint64_t position, uint8_t *out, size_t size)
{
    if (position > packed->file.size || size > packed->file.size - position)
        return LZEND_ERROR_CORRUPT;
    return input_read(&packed->file, position, out, size);
}

lzend_status archive_load(const context *env, const archive *packed, uint32_t block,
                          loaded_block *out)
{
    uint8_t entries[2 * ENTRY_SIZE];
    TRY(read_entries(packed, block, 2, entries));
    if (!measure(&packed->head, block, entries, &out->shape))
        return LZEND_ERROR_CORRUPT;
    TRY(read_blocks(packed, position_in(entries), out->bytes, out->shape.size + CHECKSUM_SIZE));
    return is_sound(env, &packed->head, entries, &out->shape, out->bytes) ? LZEND_OK
                                                                          : LZEND_ERROR_CORRUPT;
}

lzend_status archive_search(const archive *packed, uint32_t last, uint64_t offset, uint32_t *block)
{
    *block = 0;
    for (uint32_t count = last + 1; count > 1; count -= count / 2) {
        uint8_t entry[ENTRY_SIZE];
        TRY(read_entries(packed, *block + count / 2, 1, entry));
        *block += start_in(entry) <= offset ? count / 2 : 0;
    }
    return LZEND_OK;
}

static lzend_status unpack_group(const context *env, const archive *packed, uint32_t first,
                                 uint8_t *bytes, table *phrases)
{
    const header *head = &packed->head;
    size_t count = (size_t)smaller(GROUP, header_blocks(head) - first), size = 0;
    uint8_t entries[(GROUP + 1) * ENTRY_SIZE];
    block_shape shapes[GROUP];
    TRY(read_entries(packed, first, count + 1, entries));
    for (size_t i = 0; i < count; i++) {
        if (!measure(head, first + (uint32_t)i, entries + i * ENTRY_SIZE, &shapes[i]))
            return LZEND_ERROR_CORRUPT;
        size += shapes[i].size + CHECKSUM_SIZE;
    }
    TRY(read_blocks(packed, position_in(entries), bytes, size));
    for (size_t i = 0; i < count; i++) {
        if (!is_sound(env, head, entries + i * ENTRY_SIZE, &shapes[i], bytes) ||
            !block_unpack(env->cpu, &shapes[i], &head->symbols, bytes, phrases))
            return LZEND_ERROR_CORRUPT;
        bytes += shapes[i].size + CHECKSUM_SIZE;
    }
    return LZEND_OK;
}

lzend_status archive_unpack(const context *env, const archive *packed, table *phrases)
{
    uint32_t blocks = header_blocks(&packed->head);
    TRY(table_reserve(env, phrases, packed->head.count));
    table_prefer_huge_pages(phrases);
    uint8_t *bytes = allocate(env, smaller(GROUP, blocks), SEALED_BLOCK_MAX_SIZE);
    lzend_status status = bytes == NULL ? LZEND_ERROR_MEMORY : LZEND_OK;
    for (uint64_t first = 0; first < blocks && status == LZEND_OK; first += GROUP)
        status = unpack_group(env, packed, (uint32_t)first, bytes, phrases);
    release(env, bytes);
    /* The file may have been overwritten since its length was read. */
    if (status == LZEND_OK && table_length(phrases) != packed->head.length)
        return LZEND_ERROR_CORRUPT;
    return status;
}
