/* Compressing through the streaming writer. */
#ifndef FUZZ_STREAMS_H
#define FUZZ_STREAMS_H

#include "fuzz/support/input.h"
#include "opt/tests/support/plain.h"

/* Like lzend_compress, with the bytes cut into writes of any sizes. */
lzend_status take_streamed(input *in, const plain *bytes, const lzend_options *options,
                           lzend **out);

#endif
