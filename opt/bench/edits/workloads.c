/* The edits that people make to repetitive data, which the paper does not try. */
#include <string.h>

#include "measurements.h"
#include "trial.h"

enum {
    SMALL_EDITS = 1000,
    SMALL_SIZE = 8,
    STRETCH_SIZE = 100000
};

/* Small replacements at random places. */
void measure_scattered(char **arguments)
{
    plain original = load_file(arguments[0]);
    rng dice = {whole_argument(arguments[2])};
    lzend *start = parse_with(LZEND_PARSER_BEST, &original);
    trial run = trial_open(arguments[1], &original, start);
    for (int i = 0; i < SMALL_EDITS; i++) {
        uint8_t string[SMALL_SIZE];
        fill_random(&dice, string, SMALL_SIZE, 'a', 26);
        uint64_t offset = rng_below(&dice, original.size - SMALL_SIZE + 1);
        trial_edit(&run, (lzend_edit){offset, SMALL_SIZE, string, SMALL_SIZE});
    }
    trial_report_ratios(&run, "scattered");
    trial_close(&run);
    lzend_free(start);
    plain_free(&original);
}

/* Cuts pieces of the given sizes off the file's end, and appends them again one by one. */
void measure_appends(char **arguments)
{
    plain whole = load_file(arguments[0]), head = whole;
    size_t sizes[100], count = 0;
    for (char *word; (word = strsep(&arguments[2], ",")) != NULL; count++) {
        REQUIRE(count < COUNT(sizes));
        sizes[count] = whole_argument(word);
        REQUIRE(sizes[count] <= head.size);
        head.size -= sizes[count];
    }
    lzend *start = parse_with(LZEND_PARSER_BEST, &head);
    trial run = trial_open(arguments[1], &head, start);
    for (size_t i = 0; i < count; i++)
        trial_edit(&run, (lzend_edit){run.model.size, 0, whole.bytes + run.model.size, sizes[i]});
    REQUIRE(plain_equal(&run.model, &whole));
    trial_report_ratios(&run, "appends");
    trial_close(&run);
    lzend_free(start);
    plain_free(&whole);
}

/* Inserts a stretch of the file again at a later place, in ten separate trials. */
void measure_reinsertion(char **arguments)
{
    plain original = load_file(arguments[0]);
    REQUIRE(original.size >= STRETCH_SIZE);
    rng dice = {whole_argument(arguments[2])};
    lzend *start = parse_with(LZEND_PARSER_BEST, &original);
    report((double)lzend_phrase_count(start), "phrases");
    for (char label[] = "0"; label[0] <= '9'; label[0]++) {
        size_t from = rng_below(&dice, original.size - STRETCH_SIZE + 1);
        size_t to = original.size - rng_below(&dice, original.size - STRETCH_SIZE - from + 1);
        trial run = trial_open(arguments[1], &original, start);
        trial_edit(&run, (lzend_edit){to, 0, original.bytes + from, STRETCH_SIZE});
        trial_report(&run, label);
        trial_close(&run);
    }
    lzend_free(start);
    plain_free(&original);
}

/* Small insertions, deletions and replacements, as one batch and one by one. */
void measure_batch(char **arguments)
{
    plain model = load_file(arguments[0]);
    rng dice = {whole_argument(arguments[1])};
    static lzend_edit edits[SMALL_EDITS];
    static uint8_t strings[SMALL_EDITS][SMALL_SIZE];
    size_t stride = model.size / SMALL_EDITS;
    REQUIRE(stride > SMALL_SIZE);
    /* They descend, so that the offsets also hold when the edits are made one by one. */
    for (size_t i = 0; i < SMALL_EDITS; i++) {
        fill_random(&dice, strings[i], SMALL_SIZE, 'a', 26);
        uint64_t offset = (SMALL_EDITS - 1 - i) * stride + rng_below(&dice, stride - SMALL_SIZE);
        edits[i] = (lzend_edit){offset, i % 3 == 0 ? 0 : SMALL_SIZE, strings[i],
                                i % 3 == 1 ? 0 : SMALL_SIZE};
    }
    lzend *start = parse_with(LZEND_PARSER_BEST, &model);
    trial run = trial_open("compact", &model, start);
    for (size_t i = 0; i < SMALL_EDITS; i++)
        trial_edit(&run, edits[i]);
    trial_report(&run, "single");

    lzend *batched = reopened(start);
    cost begun = cost_now();
    REQUIRE_OK(lzend_apply(batched, edits, SMALL_EDITS, NULL));
    report_cost(cost_since(begun), "batch");
    REQUIRE(plain_matches(&run.model, batched));
    lzend_free(batched);
    trial_close(&run);
    lzend_free(start);
    plain_free(&model);
}
