/* One edit of a text of 2^40 bytes, in which each phrase copies all the text before it. */
#include <string.h>

#include "measurements.h"
#include "subject.h"

enum {
    DOUBLINGS = 40,
    WINDOW = 64,
    SAMPLES = 1000
};

#define LENGTH (UINT64_C(1) << DOUBLINGS)

static uint8_t symbol_of(unsigned phrase)
{
    return (uint8_t)('A' + phrase);
}

/* Phrase k spans [2^k - 1, 2^(k+1) - 1). A last phrase of one byte rounds the length up. */
static lzend *doubling_text(void)
{
    lzend_phrase phrases[DOUBLINGS + 1];
    for (unsigned k = 0; k <= DOUBLINGS; k++)
        phrases[k] = (lzend_phrase){k < DOUBLINGS ? UINT64_C(1) << k : 1, k - 1, symbol_of(k)};
    lzend *text;
    REQUIRE_OK(lzend_from_phrases(phrases, COUNT(phrases), NULL, &text, NULL));
    return text;
}

/* No buffer can hold the text, so this formula is its model. */
static uint8_t original_byte(uint64_t offset)
{
    for (;;) {
        unsigned k = 63 - (unsigned)__builtin_clzll(offset + 1);
        if (k == DOUBLINGS || offset + 2 == UINT64_C(2) << k)
            return symbol_of(k);
        offset -= (UINT64_C(1) << k) - 1;
    }
}

static uint8_t edited_byte(const lzend_edit *edit, uint64_t offset)
{
    if (offset < edit->offset)
        return original_byte(offset);
    if (offset - edit->offset < edit->size)
        return ((const uint8_t *)edit->data)[offset - edit->offset];
    return original_byte(offset - edit->size + edit->remove);
}

/* Compares the bytes around the edit, and at random places. */
static void check_samples(const subject *edited, const lzend_edit *edit)
{
    lzend *text = subject_snapshot(edited);
    uint64_t length = LENGTH - edit->remove + edit->size;
    REQUIRE(lzend_length(text) == length);
    rng dice = {DOUBLINGS};
    for (int sample = 0; sample < SAMPLES; sample++) {
        uint64_t offset =
            sample == 0 ? edit->offset - WINDOW / 2 : rng_below(&dice, length - WINDOW + 1);
        uint8_t window[WINDOW];
        REQUIRE_OK(lzend_read(text, offset, window, WINDOW, NULL));
        for (size_t i = 0; i < WINDOW; i++)
            REQUIRE(window[i] == edited_byte(edit, offset + i));
    }
    lzend_free(text);
}

static lzend_edit edit_argument(const char *name)
{
    static const struct {
        const char *name;
        lzend_edit edit;
    } edits[] = {
        {"insert", {LENGTH / 3, 0, "inserted", 8}},
        {"replace", {LENGTH / 3, 8, "replaced", 8}},
        {"delete", {LENGTH / 3, 8, NULL, 0}},
        {"halve", {LENGTH / 3, LENGTH / 2, NULL, 0}},
    };
    for (size_t i = 0; i < COUNT(edits); i++)
        if (strcmp(name, edits[i].name) == 0)
            return edits[i].edit;
    require_failed(__FILE__, __LINE__, name, "is not a known edit");
}

void measure_huge(char **arguments)
{
    lzend *start = doubling_text();
    subject edited = subject_open(route_argument(arguments[0]), start);
    lzend_edit edit = edit_argument(arguments[1]);
    lzend_status status = subject_edit(&edited, edit);
    report_cost(edited.spent, "edit");
    report((double)(edited.way == ROUTE_COMMAND ? edited.command_peak : own_peak_memory()), "peak");

    bool refused = status == LZEND_ERROR_PAPER_LIMIT;
    REQUIRE(status == LZEND_OK || (refused && edited.way == ROUTE_PAPER));
    report(refused, "refused");
    check_samples(&edited, refused ? &(lzend_edit){.offset = edit.offset} : &edit);
    subject_close(&edited);
    lzend_free(start);
}
