/* Whether deleted text is gone. The secret is made of byte values that the file lacks, so any of
   them that the archive still knows is a trace. */
#include "measurements.h"
#include "opt/tests/support/forge.h"
#include "opt/tests/support/listing.h"
#include "trial.h"

enum {
    SECRET_SIZE = 64,
    SECRET_FIRST = 0xF0,
    SECRET_LETTERS = 16
};

/* Phrases that end in a secret byte, and secret bytes in the header's alphabet. */
static size_t count_traces(const lzend *text, const plain *archive)
{
    size_t traces = 0;
    listing list = listing_of(text);
    for (size_t k = 0; k < list.count; k++)
        traces += list.phrases[k].symbol >= SECRET_FIRST;
    listing_free(&list);
    for (unsigned byte = SECRET_FIRST; byte < SECRET_FIRST + SECRET_LETTERS; byte++)
        traces += archive->bytes[FORGE_ALPHABET + byte / 8] >> byte % 8 & 1;
    return traces;
}

/* Bytes in which the archive differs from one that is made from its phrases alone. */
static size_t count_spare_bytes(const lzend *text, const plain *archive)
{
    listing list = listing_of(text);
    lzend *rebuilt = listing_text(&list, NULL);
    plain bare = plain_archive(rebuilt);
    forge_set(bare.bytes + FORGE_DRIFT, 4, lzend_drift(text));
    forge_reseal(bare.bytes, bare.size);
    size_t spare = 0;
    for (size_t i = 0; i < archive->size; i++)
        spare += i >= bare.size || archive->bytes[i] != bare.bytes[i];
    plain_free(&bare);
    lzend_free(rebuilt);
    listing_free(&list);
    return spare;
}

static void report_traces(const subject *edited, const char *when)
{
    lzend *text = subject_snapshot(edited);
    plain archive = subject_archive(edited);
    report((double)(count_traces(text, &archive) + count_spare_bytes(text, &archive)), "%s", when);
    plain_free(&archive);
    lzend_free(text);
}

void measure_erasure(char **arguments)
{
    plain original = load_file(arguments[0]);
    for (size_t i = 0; i < original.size; i++)
        REQUIRE(original.bytes[i] < SECRET_FIRST);
    rng dice = {whole_argument(arguments[2])};
    uint8_t secret[SECRET_SIZE];
    fill_random(&dice, secret, SECRET_SIZE, SECRET_FIRST, SECRET_LETTERS);
    size_t offset = rng_below(&dice, original.size);
    plain_replace(&original, offset, 0, secret, SECRET_SIZE);

    lzend *start = parse_with(LZEND_PARSER_BEST, &original);
    trial run = trial_open(arguments[1], &original, start);
    report_traces(&run.subjects[0], "before");
    trial_edit(&run, (lzend_edit){offset, SECRET_SIZE, NULL, 0});
    trial_check(&run);
    report_traces(&run.subjects[0], "after");
    trial_close(&run);
    lzend_free(start);
    plain_free(&original);
}
