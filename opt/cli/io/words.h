/* Sizes as people read them. */
#ifndef CLI_IO_WORDS_H
#define CLI_IO_WORDS_H

#include <stdint.h>

/* "980 bytes", "1.5 MiB". */
typedef struct {
    char text[24];
} size_words;
size_words in_words(uint64_t bytes);

#endif
