#include "fuzz/support/texts.h"

#include <string.h>

#include "opt/tests/support/require.h"
#include "opt/tests/support/sample.h"

typedef enum {
    TEXT_ENDS,
    TYPED,
    FEW_LETTERS,
    SAMPLE,
    REPEAT,
    REPEAT_WITH_CHANGES,
    PIECE_KINDS
} piece_kind;

/* Each function fills text[from, to). */

static void add_letters(input *in, uint8_t *text, size_t from, size_t to)
{
    unsigned last = (unsigned)take_up_to(in, 7);
    input noise = take_noise(in);
    while (from < to)
        text[from++] = (uint8_t)('a' + take_up_to(&noise, last));
}

static void add_sample(input *in, uint8_t *text, size_t from, size_t to)
{
    sample_kind kind = (sample_kind)take_up_to(in, SAMPLE_KINDS - 1);
    plain sample = sample_text(kind, to - from, take_byte(in));
    memcpy(text + from, sample.bytes, sample.size);
    plain_free(&sample);
}

/* A short distance makes a periodic stretch. */
static void add_repeat(input *in, uint8_t *text, size_t from, size_t to, bool with_changes)
{
    size_t distance = 1 + take_size(in, from - 1);
    input noise = take_noise(in);
    size_t spacing = with_changes ? take_size(in, to - from) : 0;
    size_t change = with_changes ? from + take_up_to(&noise, spacing) : to;
    for (; from < to; from++) {
        text[from] = text[from - distance];
        if (from == change) {
            text[from] ^= 1;
            change += 1 + take_up_to(&noise, spacing);
        }
    }
}

plain take_text(input *in, size_t most)
{
    plain text = plain_from(NULL, 0);
    for (unsigned choice; text.size < most && (choice = take_byte(in) % 16) != TEXT_ENDS;) {
        piece_kind kind = (piece_kind)(1 + choice % (PIECE_KINDS - 1));
        bool typed = kind == TYPED || (kind >= REPEAT && text.size == 0);
        size_t from = text.size,
               to = from + 1 + take_size(in, least(typed ? 15 : most, most - from - 1));
        uint8_t *grown = realloc(text.bytes, to);
        REQUIRE(grown != NULL);
        text = (plain){grown, to, to};
        if (typed)
            while (from < to)
                text.bytes[from++] = take_byte(in);
        else if (kind == FEW_LETTERS)
            add_letters(in, text.bytes, from, to);
        else if (kind == SAMPLE)
            add_sample(in, text.bytes, from, to);
        else
            add_repeat(in, text.bytes, from, to, kind == REPEAT_WITH_CHANGES);
    }
    return text;
}

size_t take_limit(input *in, size_t most)
{
    unsigned choice = take_byte(in);
    return choice == UINT8_MAX ? most : most >> (choice >= 240 ? 2 : choice >= 128 ? 3 : 5);
}
