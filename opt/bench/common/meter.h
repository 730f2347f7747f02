/* Time and memory, of this process and of the lzend command, which $LZEND names. */
#ifndef BENCH_METER_H
#define BENCH_METER_H

#include <stdint.h>
#include <sys/types.h>

/* In seconds. CPU time covers all threads, and the children that have ended. */
typedef struct {
    double wall, cpu;
} cost;

cost cost_now(void);
cost cost_since(cost start);
void report_cost(cost spent, const char *name);

/* The most bytes that this process has had resident. */
uint64_t own_peak_memory(void);

/* Starts the command with a NULL-terminated list of arguments and the given standard input and
   output. */
pid_t command_start(const char *const *arguments, int input, int output);
/* Requires that it succeeds, and returns the most bytes that it had resident. Linux counts this
   process's peak at command_start as the least. */
uint64_t command_finish(pid_t child);

#endif
