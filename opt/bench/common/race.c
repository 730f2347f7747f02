#include "race.h"

#include <math.h>

void race(const contender *contenders, size_t count, uint64_t rounds)
{
    cost *best = require_memory(count, sizeof *best);
    for (uint64_t round = 0; round < rounds; round++) {
        for (size_t i = 0; i < count; i++) {
            cost spent = contenders[i].run(contenders[i].state);
            best[i].wall = round == 0 ? spent.wall : fmin(best[i].wall, spent.wall);
            best[i].cpu = round == 0 ? spent.cpu : fmin(best[i].cpu, spent.cpu);
        }
    }
    for (size_t i = 0; i < count; i++)
        report_cost(best[i], contenders[i].name);
    free(best);
}

cost cost_each(cost total, size_t operations)
{
    return (cost){total.wall / (double)operations, total.cpu / (double)operations};
}
