/* A seeded generator (SplitMix64) that gives the same numbers on every machine. */
#ifndef SUPPORT_RNG_H
#define SUPPORT_RNG_H

#include <stdint.h>

/* Any state is a good seed: `rng dice = {42};` */
typedef struct {
    uint64_t state;
} rng;

static inline uint64_t rng_next(rng *dice)
{
    uint64_t word = dice->state += UINT64_C(0x9E3779B97F4A7C15);
    word = (word ^ (word >> 30)) * UINT64_C(0xBF58476D1CE4E5B9);
    word = (word ^ (word >> 27)) * UINT64_C(0x94D049BB133111EB);
    return word ^ (word >> 31);
}

/* In [0, bound), or 0 if the bound is. */
static inline uint64_t rng_below(rng *dice, uint64_t bound)
{
    return bound == 0 ? 0 : rng_next(dice) % bound;
}

/* In [0, most], with small and large values about equally likely. */
static inline uint64_t rng_scaled(rng *dice, uint64_t most)
{
    unsigned digits = most == 0 ? 1 : 64 - (unsigned)__builtin_clzll(most);
    return rng_below(dice, (most >> rng_below(dice, digits)) + 1);
}

/* In [0, 1). */
static inline double rng_unit(rng *dice)
{
    return (double)(rng_next(dice) >> 11) * 0x1p-53;
}

#endif
