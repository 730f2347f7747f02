/* Replacing 8 bytes at a random offset, in memory. */
#include <string.h>

#include "compress.h"
#include "measurements.h"
#include "zstd_blocks.h"

/* Enough edits that the mean includes the work which the compact repair puts off. */
enum {
    EDITS = 2000,
    EDIT_SIZE = 8
};

typedef struct {
    const plain *input;
    const lzend *start;
    size_t count;
} series;

typedef struct {
    size_t offset;
    uint8_t bytes[EDIT_SIZE];
} patch;

/* The same for every contender. Leaves the edited text in `model`. */
static patch *draw_patches(const series *plan, plain *model)
{
    rng dice = {1};
    patch *patches = require_memory(plan->count, sizeof *patches);
    *model = plain_from(plan->input->bytes, plan->input->size);
    for (size_t i = 0; i < plan->count; i++) {
        patches[i].offset = rng_below(&dice, model->size - EDIT_SIZE + 1);
        fill_random(&dice, patches[i].bytes, EDIT_SIZE, 'a', 26);
        memcpy(model->bytes + patches[i].offset, patches[i].bytes, EDIT_SIZE);
    }
    return patches;
}

static cost edit_lzend(void *state)
{
    const series *plan = state;
    plain model;
    patch *patches = draw_patches(plan, &model);
    lzend *text = reopened(plan->start);
    cost start = cost_now();
    for (size_t i = 0; i < plan->count; i++)
        REQUIRE_OK(lzend_replace(text, patches[i].offset, EDIT_SIZE, patches[i].bytes, EDIT_SIZE));
    cost spent = cost_since(start);
    REQUIRE(plain_matches(&model, text));
    lzend_free(text);
    plain_free(&model);
    free(patches);
    return cost_each(spent, plan->count);
}

static cost edit_zstd(void *state)
{
    const series *plan = state;
    plain model;
    patch *patches = draw_patches(plan, &model);
    zstd_blocks *blocks = zstd_blocks_new(plan->input);
    cost start = cost_now();
    for (size_t i = 0; i < plan->count; i++)
        zstd_blocks_overwrite(blocks, patches[i].offset, patches[i].bytes, EDIT_SIZE);
    cost spent = cost_since(start);
    REQUIRE(zstd_blocks_match(blocks, &model));
    zstd_blocks_free(blocks);
    plain_free(&model);
    free(patches);
    return cost_each(spent, plan->count);
}

void measure_edit(char **arguments)
{
    plain input = load_file(arguments[0]);
    REQUIRE(input.size >= EDIT_SIZE);
    lzend *start = parse_with(LZEND_PARSER_DEFAULT, &input);
    series many = {&input, start, EDITS}, first = {&input, start, 1};
    contender field[] = {{"lzend", edit_lzend, &many},
                         {"cold", edit_lzend, &first},
                         {"zstd", edit_zstd, &many},
                         {"exact", compress_exactly, &input}};
    race(field, COUNT(field), whole_argument(arguments[1]));
    lzend_free(start);
    plain_free(&input);
}
