/* A long stream of revisions of one document, through the command and pipes. */
#include <fcntl.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "measurements.h"
#include "opt/bench/common/harness.h"
#include "opt/bench/common/meter.h"
#include "opt/tests/support/sample.h"

enum {
    DOCUMENT_SIZE = 1000000,
    CHANGES = 20,
    CHANGE_SIZE = 32
};

/* Hands the same `size` bytes to `take` on every call, a revision at a time. */
static void revise(uint64_t size, void (*take)(FILE *pipe, const uint8_t *bytes, size_t size),
                   FILE *pipe)
{
    rng dice = {1};
    plain document = sample_text(SAMPLE_PROSE, DOCUMENT_SIZE, 1);
    for (size_t piece; size > 0; size -= piece) {
        piece = MIN(size, document.size);
        take(pipe, document.bytes, piece);
        for (int i = 0; i < CHANGES; i++) {
            uint8_t change[CHANGE_SIZE];
            fill_random(&dice, change, CHANGE_SIZE, 'a', 26);
            size_t offset = rng_below(&dice, document.size - CHANGE_SIZE);
            size_t remove = rng_below(&dice, CHANGE_SIZE);
            plain_replace(&document, offset, remove, change, rng_below(&dice, CHANGE_SIZE));
        }
    }
    plain_free(&document);
}

static void feed(FILE *pipe, const uint8_t *bytes, size_t size)
{
    REQUIRE(fwrite(bytes, 1, size, pipe) == size);
}

static void expect(FILE *pipe, const uint8_t *bytes, size_t size)
{
    uint8_t buffer[1 << 16];
    for (size_t done = 0, piece; done < size; done += piece) {
        piece = MIN(size - done, sizeof buffer);
        REQUIRE(fread(buffer, 1, piece, pipe) == piece);
        REQUIRE(memcmp(buffer, bytes + done, piece) == 0);
    }
}

/* Returns the command's peak memory. */
static uint64_t run_piped(const char *const *line, bool feeding, uint64_t size)
{
    int ends[2];
    REQUIRE(pipe2(ends, O_CLOEXEC) == 0);
    pid_t child =
        command_start(line, feeding ? ends[0] : STDIN_FILENO, feeding ? STDERR_FILENO : ends[1]);
    close(ends[!feeding]);
    FILE *pipe = fdopen(ends[feeding], feeding ? "wb" : "rb");
    REQUIRE(pipe != NULL);
    revise(size, feeding ? feed : expect, pipe);
    REQUIRE(feeding || fgetc(pipe) == EOF);
    REQUIRE(fclose(pipe) == 0);
    return command_finish(child);
}

void measure_stream(char **arguments)
{
    uint64_t size = whole_argument(arguments[0]);
    const char *compress[] = {"compress", "-", "-f", "-o", "stream.lze", NULL};
    const char *decompress[] = {"decompress", "stream.lze", "-o", "-", NULL};
    report((double)run_piped(compress, true, size), "compress");
    report((double)run_piped(decompress, false, size), "decompress");
    lzend *text;
    REQUIRE_OK(lzend_open("stream.lze", &text));
    report((double)lzend_phrase_count(text), "phrases");
    lzend_free(text);
}
