/* The measurements of speed and memory. main.c lists their arguments. */
#ifndef BENCH_SPEED_MEASUREMENTS_H
#define BENCH_SPEED_MEASUREMENTS_H

void measure_sizes(char **arguments);
void measure_exact(char **arguments);
void measure_compress(char **arguments);
void measure_scaling(char **arguments);
void measure_hard(char **arguments);
void measure_decompress(char **arguments);
void measure_read(char **arguments);
void measure_open(char **arguments);
void measure_edit(char **arguments);
void measure_exact_memory(char **arguments);
void measure_caches(char **arguments);
void measure_stream(char **arguments);

#endif
