/* The memory of the exact parse, and of a handle at work. */
#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "measurements.h"
#include "opt/bench/common/harness.h"
#include "opt/bench/common/meter.h"
#include "opt/tests/support/ledger.h"

enum {
    READS = 20000,
    READ_SIZE = 1024,
    EDITS = 1000,
    EDIT_SIZE = 8
};

/* Resident bytes, the input included. Mapping it leaves no spare buffers behind to be counted. */
void measure_exact_memory(char **arguments)
{
    uint64_t idle = own_peak_memory();
    int descriptor = open(arguments[0], O_RDONLY);
    struct stat file;
    REQUIRE(descriptor >= 0 && fstat(descriptor, &file) == 0);
    plain input = {.size = (size_t)file.st_size};
    input.bytes = mmap(NULL, input.size, PROT_READ, MAP_PRIVATE, descriptor, 0);
    REQUIRE(input.bytes != MAP_FAILED);
    lzend *text = parse_with(LZEND_PARSER_BEST, &input);
    report((double)(own_peak_memory() - idle), "peak");
    REQUIRE(plain_matches(&input, text));
    lzend_free(text);
    munmap(input.bytes, input.size);
    close(descriptor);
}

/* Bytes per phrase that a handle has allocated since it was opened. */
void measure_caches(char **arguments)
{
    plain model = load_file(arguments[0]);
    REQUIRE(model.size >= READ_SIZE);
    compress_to_file(&model, "text.lze");
    ledger books = {0};
    lzend_options options = ledger_options(&books);
    lzend *text;
    REQUIRE_OK(lzend_open_with("text.lze", &options, &text));
    double opened = (double)books.live;
    report(opened, "opened");

    rng dice = {1};
    uint8_t buffer[READ_SIZE];
    for (int i = 0; i < READS; i++) {
        size_t offset = rng_below(&dice, model.size - READ_SIZE + 1);
        REQUIRE_OK(lzend_read(text, offset, buffer, READ_SIZE, NULL));
        REQUIRE(memcmp(buffer, model.bytes + offset, READ_SIZE) == 0);
    }
    report(((double)books.live - opened) / (double)lzend_phrase_count(text), "reads");

    double held = 0;
    for (int i = 0; i < EDITS; i++) {
        size_t offset = rng_below(&dice, model.size - EDIT_SIZE + 1);
        fill_random(&dice, model.bytes + offset, EDIT_SIZE, 'a', 26);
        REQUIRE_OK(lzend_replace(text, offset, EDIT_SIZE, model.bytes + offset, EDIT_SIZE));
        double now = ((double)books.live - opened) / (double)lzend_phrase_count(text);
        held = now > held ? now : held;
    }
    report(held, "edits");
    /* Small edits to a large text may not have built the index yet. */
    REQUIRE_OK(lzend_tidy(text));
    report(((double)books.peak - opened) / (double)lzend_phrase_count(text), "peak");
    REQUIRE(plain_matches(&model, text));
    lzend_free(text);
    plain_free(&model);
}
