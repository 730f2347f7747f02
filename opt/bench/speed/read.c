/* Reads at random offsets: on a busy handle, on a fresh one, and right after opening. */
#include <string.h>
#include <sys/param.h>

#include "bgzip.h"
#include "measurements.h"
#include "opt/bench/common/race.h"
#include "opt/tests/support/listing.h"
#include "zstd_blocks.h"

enum {
    BATCH_BYTES = 8 << 20,
    BUSY_READS = 50000,
    PEER_READS = 500,
    COLD_READS = 100,
    OPENS = 500,
    SHORT_READ = 64
};

typedef struct {
    void (*read)(void *source, size_t offset, uint8_t *buffer, size_t size);
    void *source;
    const plain *model;
    size_t size, count;
    rng dice;
} reader;

static void read_lzend(void *text, size_t offset, uint8_t *buffer, size_t size)
{
    REQUIRE_OK(lzend_read(text, offset, buffer, size, NULL));
}

static void read_zstd(void *blocks, size_t offset, uint8_t *buffer, size_t size)
{
    zstd_blocks_read(blocks, offset, buffer, size);
}

static void read_bgzip(void *file, size_t offset, uint8_t *buffer, size_t size)
{
    REQUIRE(bgzf_useek(file, (off_t)offset, SEEK_SET) == 0);
    REQUIRE(bgzf_read(file, buffer, size) == (ssize_t)size);
}

static void open_and_read(void *path, size_t offset, uint8_t *buffer, size_t size)
{
    lzend *text;
    REQUIRE_OK(lzend_open(path, &text));
    read_lzend(text, offset, buffer, size);
    lzend_free(text);
}

/* Each batch has new offsets, and is compared with the model after the clock has stopped. */
static cost read_batch(void *state)
{
    reader *batch = state;
    size_t size = batch->size, count = MIN(batch->count, BATCH_BYTES / size + 1);
    size_t *offsets = require_memory(count, sizeof *offsets);
    for (size_t i = 0; i < count; i++)
        offsets[i] = rng_below(&batch->dice, batch->model->size - size + 1);
    uint8_t *buffer = require_memory(count, size);
    memset(buffer, 0xA5, count * size);

    cost start = cost_now();
    for (size_t i = 0; i < count; i++)
        batch->read(batch->source, offsets[i], buffer + i * size, size);
    cost spent = cost_since(start);

    for (size_t i = 0; i < count; i++)
        REQUIRE(memcmp(buffer + i * size, batch->model->bytes + offsets[i], size) == 0);
    free(buffer);
    free(offsets);
    return cost_each(spent, count);
}

static cost read_batch_cold(void *state)
{
    reader *batch = state;
    lzend *text;
    REQUIRE_OK(lzend_open("text.lze", &text));
    batch->source = text;
    cost spent = read_batch(batch);
    lzend_free(text);
    return spent;
}

void measure_read(char **arguments)
{
    plain input = load_file(arguments[0]);
    size_t size = whole_argument(arguments[2]);
    REQUIRE(size > 0 && size <= input.size);
    compress_to_file(&input, "text.lze");
    lzend *text;
    REQUIRE_OK(lzend_open("text.lze", &text));
    zstd_blocks *blocks = zstd_blocks_new(&input);
    BGZF *file = bgzip_open_indexed(&input, "text.gz");

    reader busy = {read_lzend, text, &input, size, BUSY_READS, {1}};
    reader cold = {read_lzend, NULL, &input, size, COLD_READS, {1}};
    reader zstd = {read_zstd, blocks, &input, size, PEER_READS, {1}};
    reader bgzip = {read_bgzip, file, &input, size, PEER_READS, {1}};
    read_batch(&busy);
    contender field[] = {{"lzend", read_batch, &busy},
                         {"cold", read_batch_cold, &cold},
                         {"zstd", read_batch, &zstd},
                         {"bgzip", read_batch, &bgzip}};
    race(field, COUNT(field), whole_argument(arguments[1]));
    REQUIRE(bgzf_close(file) == 0);
    zstd_blocks_free(blocks);
    lzend_free(text);
    plain_free(&input);
}

/* The fewest first phrases of `text` whose archive takes at least `size` bytes. */
static lzend *prefix_of_size(const lzend *text, uint64_t size)
{
    listing list = listing_of(text);
    size_t low = 1, high = list.count;
    while (low < high) {
        list.count = low + (high - low) / 2;
        lzend *prefix = listing_text(&list, NULL);
        if (lzend_archive_size(prefix) < size)
            low = list.count + 1;
        else
            high = list.count;
        lzend_free(prefix);
    }
    list.count = low;
    lzend *prefix = listing_text(&list, NULL);
    listing_free(&list);
    return prefix;
}

/* The file's archive against that of a prefix, which is a hundred times smaller. */
void measure_open(char **arguments)
{
    static char large_path[] = "large.lze", small_path[] = "small.lze";
    plain input = load_file(arguments[0]), head = input;
    lzend *large = parse_with(LZEND_PARSER_DEFAULT, &input);
    lzend *small = prefix_of_size(large, lzend_archive_size(large) / 100);
    head.size = lzend_length(small);
    REQUIRE_OK(lzend_save(large, large_path));
    REQUIRE_OK(lzend_save(small, small_path));
    report((double)lzend_archive_size(large), "large.size");
    report((double)lzend_archive_size(small), "small.size");
    lzend_free(small);
    lzend_free(large);

    reader in_large = {open_and_read, large_path, &input, SHORT_READ, OPENS, {1}};
    reader in_small = {open_and_read, small_path, &head, MIN(SHORT_READ, head.size), OPENS, {1}};
    contender field[] = {{"large", read_batch, &in_large}, {"small", read_batch, &in_small}};
    race(field, COUNT(field), whole_argument(arguments[1]));
    plain_free(&input);
}
