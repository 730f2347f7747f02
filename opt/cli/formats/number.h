/* Sizes and offsets as people type them: 4096, 0x1000, 4K, -10, end-1M. */
#ifndef CLI_FORMATS_NUMBER_H
#define CLI_FORMATS_NUMBER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint64_t distance;
    bool from_end;
} position;

/* Both return NULL, or what is wrong with the word, as the rest of a sentence that quotes it. */
const char *parse_size(const char *word, size_t size, uint64_t *out);
const char *parse_position(const char *word, size_t size, position *out);

/* False if the position lies outside a text of this length. Its end is inside. */
bool resolve_position(position at, uint64_t length, uint64_t *offset);

/* Reads up to `most` digits from `*next` on, and returns how many there were. */
size_t parse_digits(const char **next, const char *end, unsigned base, size_t most, uint64_t *out);

#endif
