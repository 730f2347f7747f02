#include "archive.h"

#include "bits.h"

#include <xxhash.h>

enum {
    HEADER_SIZE = 72,
    ENTRY_SIZE = 16,
    CHECKSUM_SIZE = 8,
    MAX_SHIFT = 8
};

#define MAGIC 0x0A1A0A0D455A4C89

typedef struct {
    uint32_t block_phrases, count, symbols;
    uint64_t length, checksum;
} header;

typedef struct {
    uint32_t first, count;
    uint64_t start, span;
    uint32_t low_width, source_width, symbol_width;
    uint64_t high, low, sources, symbols, checksum;
} block;

static uint64_t integer_at(const uint8_t *bytes, uint64_t offset, uint32_t size)
{
    return ref_bit_field(bytes + offset, 0, 8 * size);
}

static uint32_t count_symbols(const uint8_t *bytes)
{
    uint32_t symbols = 0;
    for (uint32_t byte = 0; byte < 256; byte++)
        if (ref_bit(bytes + 32, byte))
            symbols++;
    return symbols;
}

static uint16_t symbol_of(const uint8_t *bytes, uint64_t code)
{
    for (uint32_t byte = 0; byte < 256; byte++)
        if (ref_bit(bytes + 32, byte)) {
            if (code == 0)
                return (uint16_t)byte;
            code--;
        }
    return 256;
}

static bool read_block(const uint8_t *bytes, uint64_t size, header h, uint64_t entry,
                       uint32_t first, uint32_t count, ref_phrase *parse)
{
    uint64_t start = integer_at(bytes, entry, 8), position = integer_at(bytes, entry + 8, 8);
    uint64_t end = integer_at(bytes, entry + 16, 8), next = integer_at(bytes, entry + 24, 8);
    if (end > h.length || start > end || end - start < count || next > size || position > next ||
        h.symbols == 0)
        return false;
    block b = {
        .first = first, .count = count, .start = start, .span = end - start, .high = position};
    b.low_width = ref_digits(b.span / count) - 1;
    b.source_width = ref_digits(first + count - 1);
    b.symbol_width = ref_digits(h.symbols - 1);
    b.low = b.high + (count + ((b.span - 1) >> b.low_width) + 7) / 8;
    b.sources = b.low + (count * b.low_width + 7) / 8;
    b.symbols = b.sources + (count * b.source_width + 7) / 8;
    b.checksum = b.symbols + (count * b.symbol_width + 7) / 8;
    if (b.checksum + CHECKSUM_SIZE != next)
        return false;
    uint64_t seed = XXH3_64bits_withSeed(bytes + entry, 32, h.checksum);
    if (XXH3_64bits_withSeed(bytes + position, b.checksum - position, seed) !=
        integer_at(bytes, b.checksum, 8))
        return false;
    uint32_t i = 0;
    for (uint64_t bit = 0; bit < 8 * (b.low - b.high); bit++) {
        if (!ref_bit(bytes + b.high, bit))
            continue;
        if (i == count)
            return false;
        uint64_t offset = (bit - i) << b.low_width |
                          ref_bit_field(bytes + b.low, (uint64_t)i * b.low_width, b.low_width);
        ref_phrase *phrase = &parse[first + i];
        phrase->end = start + offset + 1;
        phrase->source = (uint32_t)ref_bit_field(bytes + b.sources, (uint64_t)i * b.source_width,
                                                 b.source_width);
        if (phrase->end == ref_length(parse, first + i) + 1)
            phrase->source = 0;
        phrase->symbol = symbol_of(
            bytes, ref_bit_field(bytes + b.symbols, (uint64_t)i * b.symbol_width, b.symbol_width));
        i++;
    }
    return i == count && parse[first + count - 1].end == end;
}

ref_result ref_read_archive(const uint8_t *bytes, uint64_t size, ref_phrase *parse,
                            uint32_t capacity)
{
    const ref_result corrupt = {REF_CORRUPT, 0};
    if (size < 8 || integer_at(bytes, 0, 8) != MAGIC)
        return (ref_result){REF_NOT_ARCHIVE, 0};
    if (size >= 10 && integer_at(bytes, 8, 2) != 1)
        return (ref_result){REF_BAD_VERSION, 0};
    if (size < HEADER_SIZE)
        return corrupt;
    uint64_t shift = integer_at(bytes, 10, 2), count = integer_at(bytes, 12, 4);
    uint64_t length = integer_at(bytes, 16, 8), checksum = integer_at(bytes, 64, 8);
    if (shift > MAX_SHIFT || count > REF_MAX_PHRASES || length > REF_MAX_LENGTH ||
        checksum != XXH3_64bits_withSeed(bytes, 64, 0))
        return corrupt;
    header h = {1U << shift, (uint32_t)count, count_symbols(bytes), length, checksum};
    uint64_t last = HEADER_SIZE + ENTRY_SIZE * ((count + h.block_phrases - 1) / h.block_phrases);
    if (last + ENTRY_SIZE > size || count > 8 * size || integer_at(bytes, HEADER_SIZE, 8) != 0 ||
        integer_at(bytes, HEADER_SIZE + 8, 8) != last + ENTRY_SIZE ||
        integer_at(bytes, last, 8) != length || integer_at(bytes, last + 8, 8) != size)
        return corrupt;
    if (count > capacity)
        return (ref_result){REF_NO_ROOM, h.count};
    uint32_t first = 0;
    for (uint64_t entry = HEADER_SIZE; entry < last; entry += ENTRY_SIZE) {
        uint32_t phrases = h.count - first < h.block_phrases ? h.count - first : h.block_phrases;
        if (!read_block(bytes, size, h, entry, first, phrases, parse))
            return corrupt;
        first += phrases;
    }
    return ref_validate(parse, h.count) ? (ref_result){REF_OK, h.count} : corrupt;
}
