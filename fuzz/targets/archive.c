/* The library and the reference accept the same files and find the same text in them. On any other
   file every call is safe and bounded, and none gives wrong bytes unless the checksums were forged.

   An input that begins like an archive is tried as it is, and again with its checksums repaired.
   Any other input describes a sound archive and damage to do to it. */
#include <unistd.h>

#include "fuzz/support/damage.h"
#include "fuzz/support/faults.h"
#include "fuzz/support/handles.h"
#include "fuzz/support/lists.h"
#include "fuzz/support/queries.h"
#include "fuzz/support/story.h"
#include "opt/tests/support/forge.h"
#include "opt/tests/support/ledger.h"
#include "opt/tests/support/require.h"

enum {
    QUERIES = 6,
    LONGEST_READ = 300,
    BASE_MEMORY = 1 << 20,
    /* A phrase takes at least a bit of the file and at most 32 bytes of memory. */
    MEMORY_PER_BYTE = 8 * 32 + 1
};

static int discard(void *user, const void *data, size_t size)
{
    (void)user, (void)data, (void)size;
    return 0;
}

static int ignore(void *user, uint64_t offset)
{
    (void)user, (void)offset;
    return 0;
}

static void expect_sane(lzend_status status)
{
    EXPECT(status == LZEND_OK || status == LZEND_ERROR_CORRUPT || status == LZEND_ERROR_RANGE,
           "a call on a damaged archive gives \"%s\"", lzend_strerror(status));
}

/* No answer is the right one here, so the sanitizers and the time limit judge. */
static void probe(input *in, const lzend *text)
{
    uint64_t offset = take_up_to(in, lzend_length(text)), number, end;
    uint8_t buffer[LONGEST_READ];
    tell("probe at %" PRIu64, offset);
    expect_sane(lzend_phrase_at(text, offset, &number));
    number = take_up_to(in, lzend_phrase_count(text));
    expect_sane(lzend_phrase_end(text, number, &end));
    expect_sane(lzend_read(text, offset, buffer, take_size(in, sizeof buffer), NULL));
    lzend_phrase phrases[4];
    if (take_one_in(in, 4))
        expect_sane(lzend_get_phrases(text, number, phrases, 4, NULL));
    if (take_one_in(in, 4))
        expect_sane(lzend_decompress(text, offset, LONGEST_READ, discard, NULL));
}

static void expect_accepted(input *in, const lzend *text, listing list)
{
    model expected = model_from(list);
    tell_model("the reference reads", &expected);
    for (unsigned i = 0; i < QUERIES; i++)
        EXPECT_OK(take_query(in, text, &expected));
    EXPECT_OK(lzend_verify(text));
    expect_handle("the list", text, &expected);
    model_free(&expected);
}

static void expect_rejected(input *in, lzend *text, const model *original)
{
    for (unsigned i = 0; i < QUERIES; i++)
        if (original != NULL)
            expect_sane(take_query(in, text, original));
        else
            probe(in, text);
    EXPECT_STATUS(lzend_verify(text), LZEND_ERROR_CORRUPT);
    EXPECT_STATUS(lzend_replace(text, 0, 0, "x", 1), LZEND_ERROR_CORRUPT);
    EXPECT_STATUS(lzend_find(text, "x", 1, ignore, NULL), LZEND_ERROR_CORRUPT);
    EXPECT_STATUS(lzend_save_stream(text, discard, NULL), LZEND_ERROR_CORRUPT);
}

/* `original` is what the file held before damage that no checksum was repaired for, or NULL. */
static void compare_readers(input *in, const plain *archive, const model *original)
{
    tell_bytes("archive", archive->bytes, archive->size);
    listing list;
    ref_status verdict = oracle_read_archive(archive->bytes, archive->size, &list);
    tell("the reference %s it", verdict == REF_OK ? "accepts" : "rejects");

    ledger books = {0};
    lzend_options options = ledger_options(&books);
    options.cpu = take_options(in).cpu;
    books.limit = BASE_MEMORY + MEMORY_PER_BYTE * archive->size;
    lzend *text;
    lzend_status status = take_opened(in, archive, &options, &text);
    if (verdict == REF_OK) {
        expect_status("opening", status, LZEND_OK);
        books.limit += 32 * MOST_BYTES; /* for the output and matches that the queries ask for */
        expect_accepted(in, text, list);
    } else if (status == LZEND_OK) {
        expect_rejected(in, text, original);
    } else {
        EXPECT(text == NULL, "a failed call returns a handle");
        EXPECT((status == LZEND_ERROR_VERSION) == (verdict == REF_BAD_VERSION),
               "the readers disagree about the version");
    }
    lzend_free(text);
    expect_number("the count of allocations past the bound", books.refusals, 0);
    expect_number("the memory left behind", books.live, 0);
}

/* Calls then fail or give the old text. */
static void damage_while_open(input *in, input *reading, const model *original, unsigned shift)
{
    plain archive = forge_archive(original->list.phrases, original->count, shift);
    int file = file_in_memory(&archive, 0);
    lzend *text;
    tell("open the file");
    EXPECT_OK(lzend_open_descriptor(file, NULL, &text));
    take_damage(in, &archive);
    REQUIRE(ftruncate(file, (off_t)archive.size) == 0);
    REQUIRE(pwrite(file, archive.bytes, archive.size, 0) == (ssize_t)archive.size);
    for (unsigned i = 0; i < QUERIES; i++)
        EXPECT(take_query(reading, text, original) != LZEND_ERROR_MEMORY, "memory runs out");
    lzend_free(text);
    close(file);
    plain_free(&archive);
}

static void damage_and_open(input *in, input *reading, const model *original, unsigned shift)
{
    bool resealed = !take_one_in(in, 4);
    listing list = oracle_to_listing(original->parse, original->count);
    if (resealed)
        take_faults(in, &list);
    plain archive = forge_archive(list.phrases, list.count, shift);
    for (uint64_t left = take_up_to(in, 3); left > 0; left--)
        take_damage(in, &archive);
    if (resealed) {
        tell("repair the checksums");
        forge_reseal(archive.bytes, archive.size);
    }
    compare_readers(reading, &archive, resealed ? NULL : original);
    plain_free(&archive);
    listing_free(&list);
}

static void try_generated(input *in)
{
    input reading = take_noise(in);
    unsigned shift = (unsigned)take_up_to(in, 9);
    model original = model_from(take_list(in));
    tell_model("start", &original);
    if (take_one_in(in, 8) && shift <= 8)
        damage_while_open(in, &reading, &original, shift);
    else
        damage_and_open(in, &reading, &original, shift);
    model_free(&original);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    input in = {.data = data, .left = size};
    if (size > 0 && data[0] != 0x89) {
        try_generated(&in);
        return 0;
    }
    input reading = {.endless = true, .noise = {size}};
    plain archive = plain_from(data, size);
    compare_readers(&reading, &archive, NULL);
    tell("repair the checksums");
    forge_reseal(archive.bytes, archive.size);
    compare_readers(&reading, &archive, NULL);
    plain_free(&archive);
    return 0;
}
