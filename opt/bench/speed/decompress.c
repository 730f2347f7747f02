/* Decompressing a whole file, from the page cache into a buffer. */
#include <string.h>

#include "bgzip.h"
#include "measurements.h"
#include "opt/bench/common/race.h"
#include "zstd_blocks.h"

typedef struct {
    plain input, output;
    zstd_blocks *blocks;
} course;

/* Checks the output and wipes it for the next contender. */
static cost finish(course *track, cost start)
{
    cost spent = cost_since(start);
    REQUIRE(memcmp(track->output.bytes, track->input.bytes, track->input.size) == 0);
    memset(track->output.bytes, 0xA5, track->input.size);
    return spent;
}

static int collect(void *user, const void *data, size_t size)
{
    plain *output = user;
    REQUIRE(size <= output->capacity - output->size);
    memcpy(output->bytes + output->size, data, size);
    output->size += size;
    return 0;
}

static cost with_lzend(void *state)
{
    course *track = state;
    track->output.size = 0;
    cost start = cost_now();
    lzend *text;
    REQUIRE_OK(lzend_open("text.lze", &text));
    REQUIRE_OK(lzend_decompress(text, 0, UINT64_MAX, collect, &track->output));
    lzend_free(text);
    return finish(track, start);
}

static cost with_bgzip(void *state)
{
    course *track = state;
    cost start = cost_now();
    bgzip_decompress("text.gz", track->output.bytes, track->input.size);
    return finish(track, start);
}

static cost with_zstd(void *state)
{
    course *track = state;
    cost start = cost_now();
    zstd_blocks_read(track->blocks, 0, track->output.bytes, track->input.size);
    return finish(track, start);
}

void measure_decompress(char **arguments)
{
    course track = {.input = load_file(arguments[0])};
    track.output = plain_from(track.input.bytes, track.input.size);
    memset(track.output.bytes, 0xA5, track.output.size);
    track.blocks = zstd_blocks_new(&track.input);
    compress_to_file(&track.input, "text.lze");
    plain packed = bgzip_compress(&track.input);
    store_file("text.gz", packed.bytes, packed.size);
    plain_free(&packed);

    contender field[] = {
        {"lzend", with_lzend, &track}, {"bgzip", with_bgzip, &track}, {"zstd", with_zstd, &track}};
    race(field, COUNT(field), whole_argument(arguments[1]));
    zstd_blocks_free(track.blocks);
    plain_free(&track.output);
    plain_free(&track.input);
}
