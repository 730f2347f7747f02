/* Contenders take turns, so that a busy spell of the machine slows all of them alike. */
#ifndef BENCH_RACE_H
#define BENCH_RACE_H

#include "harness.h"
#include "meter.h"

typedef struct {
    const char *name;
    /* Does the work once, checks the result, and returns the cost of the work alone. */
    cost (*run)(void *state);
    void *state;
} contender;

/* Reports NAME.wall and NAME.cpu for each contender: the least of all rounds. */
void race(const contender *contenders, size_t count, uint64_t rounds);

cost cost_each(cost total, size_t operations);

#endif
