/* The two parsers: their sizes, their speed, and how it depends on the input. */
#include "compress.h"

#include <divsufsort.h>
#include <string.h>

#include "bgzip.h"
#include "measurements.h"
#include "opt/tests/support/sample.h"
#include "zstd_blocks.h"

static cost compress_with(lzend_parser parser, const plain *input)
{
    cost start = cost_now();
    lzend *text = parse_with(parser, input);
    size_t size = lzend_archive_size(text);
    uint8_t *archive = require_memory(size, 1);
    REQUIRE_OK(lzend_save_memory(text, archive, size));
    lzend_free(text);
    cost spent = cost_since(start);
    REQUIRE_OK(lzend_open_memory(archive, size, NULL, &text));
    REQUIRE(plain_matches(input, text));
    lzend_free(text);
    free(archive);
    return spent;
}

cost compress_exactly(void *input)
{
    return compress_with(LZEND_PARSER_BEST, input);
}

cost compress_by_default(void *input)
{
    return compress_with(LZEND_PARSER_DEFAULT, input);
}

/* Of the reversed text, which is the sort that the exact parse makes. */
static cost sort_suffixes(void *state)
{
    const plain *input = state;
    REQUIRE(input->size <= INT32_MAX);
    saidx_t size = (saidx_t)input->size;
    uint8_t *reversed = require_memory(input->size, 1);
    for (size_t i = 0; i < input->size; i++)
        reversed[i] = input->bytes[input->size - 1 - i];
    cost start = cost_now();
    saidx_t *suffixes = require_memory(input->size, sizeof *suffixes);
    REQUIRE(divsufsort(reversed, suffixes, size) == 0);
    cost spent = cost_since(start);
    REQUIRE(sufcheck(reversed, suffixes, size, 0) == 0);
    free(suffixes);
    free(reversed);
    return spent;
}

static cost compress_with_bgzip(void *state)
{
    const plain *input = state;
    cost start = cost_now();
    plain packed = bgzip_compress(input);
    cost spent = cost_since(start);
    store_file("text.gz", packed.bytes, packed.size);
    plain unpacked = {require_memory(input->size, 1), input->size, input->size};
    bgzip_decompress("text.gz", unpacked.bytes, unpacked.size);
    REQUIRE(plain_equal(&unpacked, input));
    plain_free(&unpacked);
    plain_free(&packed);
    return spent;
}

static cost compress_with_zstd(void *input)
{
    cost start = cost_now();
    zstd_blocks *blocks = zstd_blocks_new(input);
    cost spent = cost_since(start);
    REQUIRE(zstd_blocks_match(blocks, input));
    zstd_blocks_free(blocks);
    return spent;
}

static void report_parse(lzend_parser parser, const char *name, const plain *input)
{
    lzend *text = parse_with(parser, input);
    REQUIRE(plain_matches(input, text));
    report((double)lzend_phrase_count(text), "%s.phrases", name);
    report((double)lzend_archive_size(text), "%s.size", name);
    lzend_free(text);
}

void measure_sizes(char **arguments)
{
    plain input = load_file(arguments[0]);
    report_parse(LZEND_PARSER_BEST, "exact", &input);
    report_parse(LZEND_PARSER_DEFAULT, "lzend", &input);
    zstd_blocks *blocks = zstd_blocks_new(&input);
    REQUIRE(zstd_blocks_match(blocks, &input));
    report((double)zstd_blocks_size(blocks), "zstd.size");
    zstd_blocks_free(blocks);
    plain_free(&input);
}

void measure_exact(char **arguments)
{
    plain input = load_file(arguments[0]);
    contender field[] = {{"lzend", compress_exactly, &input}, {"sort", sort_suffixes, &input}};
    race(field, COUNT(field), whole_argument(arguments[1]));
    plain_free(&input);
}

void measure_compress(char **arguments)
{
    plain input = load_file(arguments[0]);
    contender field[] = {{"lzend", compress_by_default, &input},
                         {"bgzip", compress_with_bgzip, &input},
                         {"zstd", compress_with_zstd, &input}};
    race(field, COUNT(field), whole_argument(arguments[1]));
    plain_free(&input);
}

/* The whole file against its first tenth. */
void measure_scaling(char **arguments)
{
    plain whole = load_file(arguments[0]), tenth = whole;
    tenth.size /= 10;
    contender field[] = {{"exact.whole", compress_exactly, &whole},
                         {"exact.tenth", compress_exactly, &tenth},
                         {"default.whole", compress_by_default, &whole},
                         {"default.tenth", compress_by_default, &tenth}};
    race(field, COUNT(field), whole_argument(arguments[1]));
    plain_free(&whole);
}

static plain periodic_text(size_t size, size_t period)
{
    plain text = sample_text(SAMPLE_PERIODIC, size, 0);
    for (size_t i = period; i < size; i++)
        text.bytes[i] = text.bytes[i - period];
    return text;
}

/* Texts that are known to hurt parsers, against a file of the same length. */
void measure_hard(char **arguments)
{
    plain file = load_file(arguments[0]);
    struct {
        const char *name;
        plain text;
    } inputs[] = {
        {"file", file},
        {"One letter", periodic_text(file.size, 1)},
        {"Period 3", periodic_text(file.size, 3)},
        {"Period 26", periodic_text(file.size, 26)},
        {"Fibonacci word", sample_text(SAMPLE_FIBONACCI, file.size, 0)},
        {"Thue-Morse word", sample_text(SAMPLE_THUE_MORSE, file.size, 0)},
        {"Random bytes", sample_text(SAMPLE_NOISE, file.size, 0)},
    };
    bool exact = strcmp(arguments[2], "exact") == 0;
    contender field[COUNT(inputs)];
    for (size_t i = 0; i < COUNT(inputs); i++)
        field[i] = (contender){inputs[i].name, exact ? compress_exactly : compress_by_default,
                               &inputs[i].text};
    race(field, COUNT(field), whole_argument(arguments[1]));
    for (size_t i = 0; i < COUNT(inputs); i++)
        plain_free(&inputs[i].text);
}
