/* Usage: corpus FILE EDITS [PHRASES]
   Round-trips a file with both parsers, compares the exact parse with the expected number of
   phrases, and repeats the paper's validation: successive edits of random size and place, each
   checked against a plain buffer. Prints one row, or says what failed and aborts. */
#include <inttypes.h>
#include <string.h>

#include "opt/tests/support/oracle.h"
#include "opt/tests/support/require.h"
#include "opt/tests/support/sample.h"

enum {
    /* The reference parses in quadratic time. */
    REFERENCE_BYTES = 200000
};

static lzend *open_archive(const plain *archive, lzend_repair repair)
{
    lzend *text;
    REQUIRE_OK(lzend_open_memory(archive->bytes, archive->size, NULL, &text));
    REQUIRE_OK(lzend_set_repair(text, repair));
    return text;
}

/* Both implementations read the archive back. Returns its phrases. */
static listing check_archive(const plain *archive, const plain *model)
{
    lzend *text = open_archive(archive, LZEND_REPAIR_COMPACT);
    plain output = {0};
    REQUIRE_OK(lzend_decompress(text, 0, UINT64_MAX, plain_sink, &output));
    REQUIRE(plain_equal(&output, model));
    plain_free(&output);
    lzend_free(text);
    listing list;
    REQUIRE(oracle_read_archive(archive->bytes, archive->size, &list) == REF_OK);
    REQUIRE(oracle_spells(&list, model));
    return list;
}

/* Up to a tenth of the original, small as often as large, and never empty. */
static lzend_edit next_edit(rng *dice, const plain *original, const plain *model, plain *data)
{
    for (;; plain_free(data)) {
        lzend_edit edit = sample_edit(dice, model, original->size / 10 + 8, data);
        if (edit.remove + edit.size > 0)
            return edit;
    }
}

static void validate_library(const plain *original, const plain *archive, lzend_repair repair,
                             uint64_t edits)
{
    rng dice = {archive->size + repair};
    plain model = plain_from(original->bytes, original->size);
    lzend *text = open_archive(archive, repair);
    for (uint64_t i = 0; i < edits; i++) {
        plain data;
        lzend_edit edit = next_edit(&dice, original, &model, &data);
        REQUIRE_OK(lzend_replace(text, edit.offset, edit.remove, edit.data, edit.size));
        plain_replace(&model, edit.offset, edit.remove, edit.data, edit.size);
        REQUIRE(plain_matches(&model, text));
        plain_free(&data);
    }
    REQUIRE_OK(lzend_tidy(text));
    plain edited = plain_archive(text);
    listing list = check_archive(&edited, &model);
    listing_free(&list);
    plain_free(&edited);
    plain_free(&model);
    lzend_free(text);
}

/* The library repeats each of the reference's edits from the same list, and must agree. */
static void validate_reference(const plain *original, const listing *exact, uint64_t edits)
{
    rng dice = {original->size};
    plain model = plain_from(original->bytes, original->size);
    listing list = oracle_parse(&model);
    REQUIRE(listing_same_cuts(&list, exact) && oracle_spells(&list, &model));
    for (uint64_t i = 0; i < edits; i++) {
        plain data;
        lzend_edit edit = next_edit(&dice, original, &model, &data);
        listing theirs;
        REQUIRE(oracle_modify(&list, &edit, &theirs) == REF_OK);
        plain_replace(&model, edit.offset, edit.remove, edit.data, edit.size);
        REQUIRE(oracle_spells(&theirs, &model));

        lzend *text = listing_text(&list, &(lzend_options){.repair = LZEND_REPAIR_PAPER});
        REQUIRE_OK(lzend_replace(text, edit.offset, edit.remove, edit.data, edit.size));
        listing ours = listing_of(text);
        REQUIRE(listing_same_cuts(&ours, &theirs));
        listing_free(&ours);
        lzend_free(text);
        listing_free(&list);
        list = theirs;
        plain_free(&data);
    }
    listing_free(&list);
    plain_free(&model);
}

static listing validate_parser(const plain *original, lzend_parser parser, uint64_t edits)
{
    lzend *text;
    REQUIRE_OK(
        lzend_compress(original->bytes, original->size, &(lzend_options){.parser = parser}, &text));
    plain archive = plain_archive(text);
    lzend_free(text);
    listing list = check_archive(&archive, original);
    for (lzend_repair repair = 0; edits > 0 && repair <= LZEND_REPAIR_PAPER; repair++)
        validate_library(original, &archive, repair, edits);
    plain_free(&archive);
    return list;
}

int main(int argc, char **argv)
{
    REQUIRE(argc == 3 || argc == 4);
    plain original;
    if (!plain_load(argv[1], &original)) {
        perror(argv[1]);
        return 1;
    }
    uint64_t edits = strtoull(argv[2], NULL, 10);
    listing exact = validate_parser(&original, LZEND_PARSER_BEST, edits);
    bool as_expected = argc == 3 || exact.count == strtoull(argv[3], NULL, 10);
    listing hashed = validate_parser(&original, LZEND_PARSER_DEFAULT, edits);
    bool small = original.size < REFERENCE_BYTES;
    if (small)
        validate_reference(&original, &exact, edits);

    const char *slash = strrchr(argv[1], '/');
    printf("%-14s %9zu %8zu %8s %8zu %6" PRIu64 "  %s%s\n", slash != NULL ? slash + 1 : argv[1],
           original.size, exact.count, argc == 4 ? argv[3] : "-", hashed.count, edits,
           small ? "opt, ref" : "opt", as_expected ? "" : "  WRONG PHRASE COUNT");
    listing_free(&exact);
    listing_free(&hashed);
    plain_free(&original);
    return !as_expected;
}
