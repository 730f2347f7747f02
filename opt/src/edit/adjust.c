#include "adjust.h"

uint32_t adjust_pointer(const uint32_t *before, const uint32_t *after, uint32_t count,
                        uint32_t pointer)
{
    uint32_t low = 0, high = count;
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if (before[middle] <= pointer)
            low = middle + 1;
        else
            high = middle;
    }
    return low == 0 ? pointer : after[low - 1] + (pointer - before[low - 1]);
}
