/* Texts made of typed bytes, generated samples, and repeats of their own earlier parts. */
#ifndef FUZZ_TEXTS_H
#define FUZZ_TEXTS_H

#include "fuzz/support/input.h"
#include "opt/tests/support/plain.h"

/* At most `most` bytes, in a block of exactly their size. */
plain take_text(input *in, size_t most);

/* A limit for one case: mostly a small part of `most`, since small cases run faster. */
size_t take_limit(input *in, size_t most);

#endif
