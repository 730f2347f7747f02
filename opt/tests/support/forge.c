#include "forge.h"

#include <xxhash.h>

#include "require.h"

uint64_t forge_get(const uint8_t *bytes, unsigned size)
{
    uint64_t value = 0;
    while (size-- > 0)
        value = value << 8 | bytes[size];
    return value;
}

void forge_set(uint8_t *bytes, unsigned size, uint64_t value)
{
    for (unsigned i = 0; i < size; i++, value >>= 8)
        bytes[i] = (uint8_t)value;
}

static uint64_t count_blocks(uint64_t phrases, unsigned shift)
{
    return (phrases + (UINT64_C(1) << shift) - 1) >> shift;
}

void forge_reseal(uint8_t *archive, size_t size)
{
    if (size < FORGE_DIRECTORY)
        return;
    uint64_t header = XXH3_64bits_withSeed(archive, FORGE_CHECKSUM, 0);
    forge_set(archive + FORGE_CHECKSUM, 8, header);
    unsigned shift = (unsigned)forge_get(archive + FORGE_SHIFT, 2);
    uint64_t blocks = shift > 32 ? 0 : count_blocks(forge_get(archive + FORGE_COUNT, 4), shift);
    if (FORGE_DIRECTORY + (blocks + 1) * FORGE_ENTRY_SIZE > size)
        return;
    for (uint64_t block = 0; block < blocks; block++) {
        const uint8_t *entry = archive + FORGE_DIRECTORY + block * FORGE_ENTRY_SIZE;
        uint64_t from = forge_get(entry + 8, 8), to = forge_get(entry + FORGE_ENTRY_SIZE + 8, 8);
        if (from > to || to - from < 8 || to > size)
            continue;
        uint64_t seed = XXH3_64bits_withSeed(entry, 2 * FORGE_ENTRY_SIZE, header);
        forge_set(archive + to - 8, 8, XXH3_64bits_withSeed(archive + from, to - from - 8, seed));
    }
}

static unsigned digits(uint64_t value)
{
    unsigned count = 0;
    for (; value > 0; value >>= 1)
        count++;
    return count;
}

/* Appends a section of zeros and returns its offset. */
static size_t add_section(plain *archive, uint64_t bits)
{
    size_t offset = archive->size, size = (bits + 7) / 8;
    void *zeros = require_memory(size, 1);
    plain_append(archive, zeros, size);
    free(zeros);
    return offset;
}

static void put_element(uint8_t *section, uint64_t index, unsigned width, uint64_t value)
{
    for (uint64_t bit = index * width; bit < (index + 1) * width; bit++, value >>= 1)
        section[bit / 8] |= (uint8_t)((value & 1) << bit % 8);
}

typedef struct {
    uint8_t codes[256];
    unsigned size;
} forged_alphabet;

/* Returns the number of bytes that the block spells. */
static uint64_t add_block(plain *archive, const lzend_phrase *phrases, size_t first, size_t count,
                          const forged_alphabet *alphabet)
{
    uint64_t span = 0;
    for (size_t i = 0; i < count; i++)
        span += phrases[first + i].length;
    REQUIRE(count > 0 && span >= count);
    unsigned low_width = digits(span / count / 2), source_width = digits(first + count - 1);
    unsigned symbol_width = digits(alphabet->size - 1);
    size_t high = add_section(archive, count + ((span - 1) >> low_width));
    size_t low = add_section(archive, count * low_width);
    size_t sources = add_section(archive, count * source_width);
    size_t symbols = add_section(archive, count * symbol_width);
    add_section(archive, 64);

    uint64_t end = 0;
    for (size_t i = 0; i < count; i++) {
        const lzend_phrase *phrase = &phrases[first + i];
        end += phrase->length;
        put_element(archive->bytes + high, ((end - 1) >> low_width) + i, 1, 1);
        put_element(archive->bytes + low, i, low_width, end - 1);
        put_element(archive->bytes + sources, i, source_width, phrase->source);
        put_element(archive->bytes + symbols, i, symbol_width, alphabet->codes[phrase->symbol]);
    }
    return span;
}

plain forge_archive(const lzend_phrase *phrases, size_t count, unsigned shift)
{
    uint8_t header[FORGE_DIRECTORY] = {0x89, 'L', 'Z', 'E', '\r', '\n', 0x1A, '\n', 1};
    forge_set(header + FORGE_SHIFT, 2, shift);
    forge_set(header + FORGE_COUNT, 4, count);
    for (size_t k = 0; k < count; k++)
        put_element(header + FORGE_ALPHABET, phrases[k].symbol, 1, 1);
    forged_alphabet alphabet = {{0}, 0};
    for (unsigned byte = 0; byte < 256; byte++)
        if (header[FORGE_ALPHABET + byte / 8] >> byte % 8 & 1)
            alphabet.codes[byte] = (uint8_t)alphabet.size++;

    plain archive = plain_from(header, sizeof header);
    uint64_t blocks = count_blocks(count, shift), start = 0;
    add_section(&archive, (blocks + 1) * FORGE_ENTRY_SIZE * 8);
    for (uint64_t block = 0; block <= blocks; block++) {
        uint8_t *entry = archive.bytes + FORGE_DIRECTORY + block * FORGE_ENTRY_SIZE;
        forge_set(entry, 8, start);
        forge_set(entry + 8, 8, archive.size);
        size_t first = block << shift, full = (size_t)1 << shift;
        if (block < blocks)
            start += add_block(&archive, phrases, first,
                               count - first < full ? count - first : full, &alphabet);
    }
    forge_set(archive.bytes + FORGE_LENGTH, 8, start);
    forge_reseal(archive.bytes, archive.size);
    return archive;
}
