#include "sample.h"

#include "require.h"

static void add_word(plain *text, rng *dice)
{
    static const char letters[] = "eeeeetttaaaooiinnsshhrrddlcumwfgypbvk";
    rng spelling = {rng_scaled(dice, 4095)};
    char word[12];
    size_t size = 2 + rng_below(&spelling, 7);
    for (size_t i = 0; i < size; i++)
        word[i] = letters[rng_below(&spelling, sizeof letters - 1)];
    word[size] = rng_below(dice, 12) == 0 ? '\n' : ' ';
    plain_append(text, word, size + 1);
}

static void add_prose(plain *text, size_t size, rng *dice)
{
    while (text->size < size)
        add_word(text, dice);
}

static void add_versions(plain *text, size_t size, rng *dice)
{
    plain version = {0};
    add_prose(&version, size / 40 + 1, dice);
    while (text->size < size) {
        plain_append(text, version.bytes, version.size);
        plain change = {0};
        add_prose(&change, 1 + rng_below(dice, 30), dice);
        size_t offset = rng_below(dice, version.size), left = version.size - offset;
        plain_replace(&version, offset, rng_below(dice, left < 30 ? left : 30), change.bytes,
                      change.size);
        plain_free(&change);
    }
    plain_free(&version);
}

static void add_fibonacci(plain *text, size_t size)
{
    plain_append(text, "ab", 2);
    for (size_t shorter = 1; text->size < size; shorter = text->size - shorter)
        plain_append(text, text->bytes, shorter);
}

static uint8_t letter_at(sample_kind kind, size_t offset, rng *dice)
{
    switch (kind) {
    case SAMPLE_GENOME:
        return (uint8_t)("ACGT"[rng_below(dice, 4)]);
    case SAMPLE_NOISE:
        return (uint8_t)rng_next(dice);
    case SAMPLE_PERIODIC:
        return (uint8_t)('a' + offset % 26);
    case SAMPLE_THUE_MORSE:
        return (uint8_t)('a' + __builtin_parityll(offset));
    default:
        return 0;
    }
}

plain sample_text(sample_kind kind, size_t size, uint64_t seed)
{
    rng dice = {seed};
    plain text = {require_memory(size, 1), 0, size};
    if (kind == SAMPLE_PROSE)
        add_prose(&text, size, &dice);
    else if (kind == SAMPLE_VERSIONS)
        add_versions(&text, size, &dice);
    else if (kind == SAMPLE_FIBONACCI)
        add_fibonacci(&text, size);
    else
        for (size_t offset = 0; offset < size; offset++)
            text.bytes[offset] = letter_at(kind, offset, &dice);
    /* A copy of the exact size lets the sanitizer see a read past the end. */
    plain exact = plain_from(text.bytes, size);
    plain_free(&text);
    return exact;
}

plain sample_binary(unsigned code)
{
    plain text = plain_from(NULL, 0);
    for (; code > 1; code >>= 1)
        plain_append(&text, code & 1 ? "b" : "a", 1);
    return text;
}

lzend_edit sample_edit(rng *dice, const plain *model, size_t longest, plain *data)
{
    enum {
        INSERTION,
        DELETION,
        REPLACEMENT,
        KINDS
    };
    uint64_t kind = rng_below(dice, KINDS);
    size_t offset = rng_below(dice, model->size + 1), left = model->size - offset;
    size_t remove = kind == INSERTION ? 0 : rng_scaled(dice, left < longest ? left : longest);
    size_t size = kind == DELETION ? 0 : rng_scaled(dice, longest);
    if (size <= model->size && rng_below(dice, 2) == 0)
        *data = plain_from(model->bytes + rng_below(dice, model->size - size + 1), size);
    else
        *data = sample_text(SAMPLE_NOISE, size, rng_next(dice));
    return (lzend_edit){offset, remove, data->bytes, size};
}
