/* The ways in which a handle comes to be. Some give plain tables and some packed archives. */
#ifndef FUZZ_HANDLES_H
#define FUZZ_HANDLES_H

#include "fuzz/support/input.h"
#include "fuzz/support/model.h"

/* A descriptor of a file that is on no disk. The bytes start at `origin`, which is its position. */
int file_in_memory(const plain *bytes, uint8_t origin);

/* Opens the bytes from memory or from a descriptor. */
lzend_status take_opened(input *in, const plain *archive, const lzend_options *options,
                         lzend **out);

/* A handle with the model's phrases: made from them, or opened with any size of block. */
lzend *take_handle(input *in, const model *expected, const lzend_options *options);

/* Saves the handle. The archive must be the one that the format prescribes for the model, with no
   spare byte in which deleted text could linger. */
plain expect_saved(const lzend *text, const model *expected);

/* Saves, frees and opens the handle again. */
lzend *take_reopened(input *in, lzend *text, const model *expected, const lzend_options *options);

#endif
