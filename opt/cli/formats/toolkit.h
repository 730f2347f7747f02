/*
 * The parsings of the LZ-End Toolkit. The first two bytes of an 8-byte header are the bits of a
 * symbol and of an integer, each less one. Every phrase follows as symbol, source and length,
 * little-endian. Phrases are counted from 0.
 */
#ifndef CLI_FORMATS_TOOLKIT_H
#define CLI_FORMATS_TOOLKIT_H

#include <stdbool.h>

#include "lzend.h"

enum {
    TOOLKIT_HEADER_SIZE = 8,
    TOOLKIT_MIN_WIDTH = 4, /* of an integer, in bytes */
    TOOLKIT_MAX_WIDTH = 8
};

typedef struct {
    const char *problem; /* NULL if the status says it all */
    bool in_phrase;      /* then `problem` is the rest of a sentence about the phrase */
    uint64_t phrase;
} toolkit_fault;

/* Returns NULL if the bytes begin with a header that can be imported, or else the problem. */
const char *toolkit_check_header(const void *data, size_t size);

lzend_status toolkit_import(const void *data, size_t size, const lzend_options *options,
                            lzend **out, toolkit_fault *fault);

/* The narrowest integers with which the Toolkit accepts a text of this length. */
unsigned toolkit_least_width(uint64_t length);

/* `width` must be from toolkit_least_width to TOOLKIT_MAX_WIDTH. */
lzend_status toolkit_export(const lzend *text, unsigned width, lzend_sink sink, void *user);

#endif
