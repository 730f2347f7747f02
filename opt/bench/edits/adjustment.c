/* Pointer adjustment: the library's binary search against the scan that the paper prints. */
#include <math.h>
#include <string.h>

#include "edit/adjust.h"
#include "measurements.h"
#include "opt/bench/common/harness.h"
#include "opt/bench/common/meter.h"

enum {
    PHRASES = 1 << 20,
    POINTERS = 1 << 14,
    ROUNDS = 3
};

/* The inner loop of Algorithm 5, corrected: add the growth of each dependent up to the pointer. */
static uint32_t scan_dependents(const uint32_t *dependents, const uint32_t *growth, uint32_t count,
                                uint32_t pointer)
{
    uint32_t adjusted = pointer;
    for (uint32_t i = 0; i < count && dependents[i] <= pointer; i++)
        adjusted += growth[i];
    return adjusted;
}

/* Reports seconds per pointer, with dependents and pointers spread evenly over the phrases. */
void measure_adjustment(char **arguments)
{
    uint32_t count = (uint32_t)whole_argument(arguments[0]);
    REQUIRE(count > 0 && count <= PHRASES);
    rng dice = {count};
    uint32_t *before = require_memory(count, sizeof *before);
    uint32_t *after = require_memory(count, sizeof *after);
    uint32_t *growth = require_memory(count, sizeof *growth);
    for (uint32_t i = 0, stride = PHRASES / count, grown = 0; i < count; i++) {
        before[i] = i * stride + (uint32_t)rng_below(&dice, stride);
        growth[i] = (uint32_t)rng_below(&dice, 4);
        grown += growth[i];
        after[i] = before[i] + grown;
    }

    static uint32_t pointers[POINTERS], searched[POINTERS], scanned[POINTERS];
    double search = INFINITY, scan = INFINITY;
    for (int round = 0; round < ROUNDS; round++) {
        for (size_t i = 0; i < POINTERS; i++)
            pointers[i] = (uint32_t)rng_below(&dice, PHRASES);
        cost start = cost_now();
        for (size_t i = 0; i < POINTERS; i++)
            searched[i] = adjust_pointer(before, after, count, pointers[i]);
        search = fmin(search, cost_since(start).cpu);
        start = cost_now();
        for (size_t i = 0; i < POINTERS; i++)
            scanned[i] = scan_dependents(before, growth, count, pointers[i]);
        scan = fmin(scan, cost_since(start).cpu);
        REQUIRE(memcmp(searched, scanned, sizeof searched) == 0);
    }
    report(search / POINTERS, "search");
    report(scan / POINTERS, "scan");
    free(growth);
    free(after);
    free(before);
}
