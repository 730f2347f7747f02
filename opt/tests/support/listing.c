#include "listing.h"

#include "require.h"

listing listing_of(const lzend *text)
{
    size_t count = lzend_phrase_count(text), got = 0;
    listing list = {require_memory(count, sizeof(lzend_phrase)), count};
    REQUIRE_OK(lzend_get_phrases(text, 0, list.phrases, count, &got));
    REQUIRE(got == count);
    return list;
}

void listing_free(listing *list)
{
    free(list->phrases);
    *list = (listing){0};
}

lzend *listing_text(const listing *list, const lzend_options *options)
{
    lzend *text = NULL;
    REQUIRE_OK(lzend_from_phrases(list->phrases, list->count, options, &text, NULL));
    return text;
}

plain listing_spell(const listing *list)
{
    plain model = plain_from(NULL, 0);
    size_t *ends = require_memory(list->count, sizeof *ends);
    for (size_t k = 0; k < list->count; k++) {
        const lzend_phrase *phrase = &list->phrases[k];
        REQUIRE(phrase->length > 0);
        size_t copied = phrase->length - 1;
        if (copied > 0) {
            REQUIRE(phrase->source < k && copied <= ends[phrase->source]);
            plain_append(&model, model.bytes + ends[phrase->source] - copied, copied);
        }
        plain_append(&model, &phrase->symbol, 1);
        ends[k] = model.size;
    }
    free(ends);
    return model;
}

bool listing_same_cuts(const listing *one, const listing *other)
{
    bool same = one->count == other->count;
    for (size_t k = 0; same && k < one->count; k++)
        same = one->phrases[k].length == other->phrases[k].length &&
               one->phrases[k].symbol == other->phrases[k].symbol;
    return same;
}

bool listing_equal(const listing *one, const listing *other)
{
    bool same = listing_same_cuts(one, other);
    for (size_t k = 0; same && k < one->count; k++)
        same = one->phrases[k].length == 1 || one->phrases[k].source == other->phrases[k].source;
    return same;
}

listing listing_random(rng *dice, size_t count, uint64_t longest, unsigned letters)
{
    listing list = {require_memory(count, sizeof(lzend_phrase)), count};
    uint64_t *ends = require_memory(count, sizeof *ends), length = 0;
    for (size_t k = 0; k < count; k++) {
        /* Near sources make deep chains, and far ones reach into other blocks. */
        uint64_t source = k == 0 ? 0 : k - 1 - rng_scaled(dice, k - 1);
        uint64_t copied = rng_scaled(dice, ends[source] < longest ? ends[source] : longest);
        list.phrases[k] = (lzend_phrase){copied + 1, copied > 0 ? source : 0,
                                         (uint8_t)('a' + rng_below(dice, letters))};
        ends[k] = length += copied + 1;
    }
    free(ends);
    return list;
}
