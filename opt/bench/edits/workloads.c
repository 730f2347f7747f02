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
