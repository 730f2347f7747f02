/* What an edit would cost without local editing. */
#include "measurements.h"
#include "opt/bench/common/race.h"

enum {
    ROUNDS = 3
};

typedef struct {
    const plain *original;
    const lzend *text; /* to decompress first, or NULL */
    lzend_parser parser;
} detour;

static cost recompress(void *state)
{
    const detour *plan = state;
    plain buffer = plain_from(plan->original->bytes, plan->original->size);
    cost start = cost_now();
    if (plan->text != NULL)
        REQUIRE_OK(lzend_read(plan->text, 0, buffer.bytes, buffer.size, NULL));
    lzend *fresh = parse_with(plan->parser, &buffer);
    cost spent = cost_since(start);
    REQUIRE(plain_matches(plan->original, fresh));
    lzend_free(fresh);
    plain_free(&buffer);
    return spent;
}

void measure_recompression(char **arguments)
{
    plain original = load_file(arguments[0]);
    lzend *text = parse_with(LZEND_PARSER_BEST, &original);
    contender field[] = {{"parse", recompress, &(detour){&original, NULL, LZEND_PARSER_BEST}},
                         {"exact", recompress, &(detour){&original, text, LZEND_PARSER_BEST}},
                         {"default", recompress, &(detour){&original, text, LZEND_PARSER_DEFAULT}}};
    race(field, COUNT(field), ROUNDS);
    lzend_free(text);
    plain_free(&original);
}
