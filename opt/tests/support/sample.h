/* Generated texts of the kinds that treat a parser differently. */
#ifndef SUPPORT_SAMPLE_H
#define SUPPORT_SAMPLE_H

#include "plain.h"
#include "rng.h"

typedef enum {
    SAMPLE_PROSE,    /* words, some of them common */
    SAMPLE_VERSIONS, /* forty versions of one piece of prose, joined */
    SAMPLE_GENOME,   /* four letters */
    SAMPLE_NOISE,    /* all bytes */
    SAMPLE_ZEROS,
    SAMPLE_PERIODIC, /* the alphabet, over and over */
    SAMPLE_FIBONACCI,
    SAMPLE_THUE_MORSE,
    SAMPLE_KINDS
} sample_kind;

plain sample_text(sample_kind kind, size_t size, uint64_t seed);

/* The bits of `code` below its highest one, as letters a and b. The codes from 1 to 2^(n+1) - 1
   give every text of up to n letters. */
plain sample_binary(unsigned code);

/* An edit within `model`, of up to `longest` bytes. It inserts either a stretch of the model or
   noise, which it keeps in `data`, for the caller to free. */
lzend_edit sample_edit(rng *dice, const plain *model, size_t longest, plain *data);

#endif
