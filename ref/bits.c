#include "bits.h"

bool ref_bit(const uint8_t *bytes, uint64_t index)
{
    return ((uint32_t)bytes[index / 8] >> (index % 8)) % 2 == 1;
}

uint64_t ref_bit_field(const uint8_t *bytes, uint64_t index, uint32_t width)
{
    uint64_t value = 0;
    /*@ loop invariant bounds: 0 <= done <= width;
        loop assigns done, value;
        loop variant width - done;
    */
    for (uint32_t done = 0; done < width; done++)
        if (ref_bit(bytes, index + done))
            value |= (uint64_t)1 << done;
    return value;
}

uint32_t ref_digits(uint64_t value)
{
    uint32_t digits = 0;
    /*@ loop invariant bounds: 0 <= digits <= 64;
        loop assigns digits;
        loop variant 64 - digits;
    */
    while (digits < 64 && value >> digits != 0)
        digits++;
    return digits;
}
