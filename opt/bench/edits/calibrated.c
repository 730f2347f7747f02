/* Strings of calibrated entropy: the logistic map at the onset of chaos, with added noise. */
#include <math.h>
#include <string.h>

#include "measurements.h"
#include "opt/bench/common/harness.h"

enum {
    STRING_SIZE = 50000,
    FILTER_ORDER = 5
};

static const double accumulation_point = 3.5699456718;

/* Writes one string, and reports the phrases of its exact parse. */
void measure_calibrated(char **arguments)
{
    double noise = real_argument(arguments[1]);
    bool filtered = strcmp(arguments[2], "filtered") == 0;
    rng dice = {whole_argument(arguments[3])};

    plain string = {require_memory(STRING_SIZE, 1), STRING_SIZE, STRING_SIZE};
    const unsigned window = (1u << FILTER_ORDER) - 1;
    unsigned history = window;
    double x = rng_unit(&dice);
    for (size_t i = 0; i < 8 * string.size; i++) {
        x = accumulation_point * x * (1 - x) + noise * (2 * rng_unit(&dice) - 1);
        x = fmin(fmax(x, 0), 1);
        unsigned raw = x >= 0.5;
        unsigned bit = raw || (filtered && __builtin_popcount(history) >= FILTER_ORDER - 1);
        history = (history << 1 | raw) & window;
        string.bytes[i / 8] |= (uint8_t)(bit << (7 - i % 8));
    }
    store_file(arguments[0], string.bytes, string.size);

    lzend *text = parse_with(LZEND_PARSER_BEST, &string);
    REQUIRE(plain_matches(&string, text));
    report((double)lzend_phrase_count(text), "phrases");
    lzend_free(text);
    plain_free(&string);
}
