/* Small insertions, deletions and replacements, as one batch and one by one. */
#include "measurements.h"
#include "opt/bench/common/race.h"

enum {
    EDITS = 1000,
    EDIT_SIZE = 8,
    ROUNDS = 3
};

typedef struct {
    const lzend *start;
    const lzend_edit *edits;
    const plain *edited;
    bool batched;
} workload;

static cost make_edits(void *state)
{
    const workload *work = state;
    lzend *text = reopened(work->start);
    cost start = cost_now();
    if (work->batched)
        REQUIRE_OK(lzend_apply(text, work->edits, EDITS, NULL));
    else
        for (const lzend_edit *edit = work->edits; edit < work->edits + EDITS; edit++)
            REQUIRE_OK(lzend_replace(text, edit->offset, edit->remove, edit->data, edit->size));
    cost spent = cost_since(start);
    REQUIRE(plain_matches(work->edited, text));
    lzend_free(text);
    return spent;
}

void measure_batch(char **arguments)
{
    plain model = load_file(arguments[0]);
    rng dice = {whole_argument(arguments[1])};
    static lzend_edit edits[EDITS];
    static uint8_t strings[EDITS][EDIT_SIZE];
    size_t stride = model.size / EDITS;
    REQUIRE(stride > EDIT_SIZE);
    /* They descend, so that the offsets also hold when the edits are made one by one. */
    for (size_t i = 0; i < EDITS; i++) {
        fill_random(&dice, strings[i], EDIT_SIZE, 'a', 26);
        uint64_t offset = (EDITS - 1 - i) * stride + rng_below(&dice, stride - EDIT_SIZE);
        edits[i] = (lzend_edit){offset, i % 3 == 0 ? 0 : EDIT_SIZE, strings[i],
                                i % 3 == 1 ? 0 : EDIT_SIZE};
    }
    lzend *start = parse_with(LZEND_PARSER_BEST, &model);
    REQUIRE_OK(plain_apply(&model, edits, EDITS));
    contender field[] = {{"batch", make_edits, &(workload){start, edits, &model, true}},
                         {"single", make_edits, &(workload){start, edits, &model, false}}};
    race(field, COUNT(field), ROUNDS);
    lzend_free(start);
    plain_free(&model);
}
