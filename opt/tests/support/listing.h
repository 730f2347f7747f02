/* Lists of phrases in the form of lzend.h. */
#ifndef SUPPORT_LISTING_H
#define SUPPORT_LISTING_H

#include "plain.h"
#include "rng.h"

typedef struct {
    lzend_phrase *phrases;
    size_t count;
} listing;

listing listing_of(const lzend *text);
void listing_free(listing *list);
lzend *listing_text(const listing *list, const lzend_options *options);

/* The text, by the definition. Aborts if the list is not well formed. */
plain listing_spell(const listing *list);

bool listing_equal(const listing *one, const listing *other);
/* Equal lengths and symbols. If the lists spell one text, they differ only in ties. */
bool listing_same_cuts(const listing *one, const listing *other);

/* A well-formed list that no parser would write: copies of up to `longest` bytes, and `letters`
   distinct symbols from 'a' on. */
listing listing_random(rng *dice, size_t count, uint64_t longest, unsigned letters);

#endif
