/* What the measuring programs share. Each run makes one measurement, checks its results, and
   prints its figures as `NAME<tab>VALUE` lines. It keeps its files in the current directory. */
#ifndef BENCH_HARNESS_H
#define BENCH_HARNESS_H

#include "opt/tests/support/plain.h"
#include "opt/tests/support/require.h"
#include "opt/tests/support/rng.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

typedef struct {
    const char *name;
    const char *usage; /* one word for each argument */
    void (*run)(char **arguments);
} measurement;

/* Runs the measurement that argv names, and returns the exit status. */
int dispatch(const measurement *measurements, size_t count, int argc, char **argv);

double real_argument(const char *word);
uint64_t whole_argument(const char *word);

__attribute__((format(printf, 2, 3))) void report(double value, const char *name_format, ...);

plain load_file(const char *path);
void store_file(const char *path, const void *data, size_t size);

lzend *parse_with(lzend_parser parser, const plain *input);
/* With the default parser. */
void compress_to_file(const plain *input, const char *path);
/* A new handle on the archive that `text` would save, so that the format is checked too. */
lzend *reopened(const lzend *text);

/* Fills `bytes` at random from the `letters` byte values that start at `first`. */
void fill_random(rng *dice, uint8_t *bytes, size_t size, uint8_t first, unsigned letters);

#endif
