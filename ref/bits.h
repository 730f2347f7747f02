/* The conventions of spec/format.md: bits, packed arrays and little-endian integers. */
#ifndef REF_BITS_H
#define REF_BITS_H

#include <stdbool.h>
#include <stdint.h>

/*@ requires readable: \valid_read(bytes + index / 8);
    terminates \true;
    assigns \nothing;
*/
bool ref_bit(const uint8_t *bytes, uint64_t index);

/* The number in `width` bits from bit `index` on, least significant first. */
/*@ requires width: width <= 64 && index + width <= UINT64_MAX;
    requires readable: \valid_read(bytes + (0 .. (index + width + 7) / 8 - 1));
    terminates \true;
    assigns \nothing;
*/
uint64_t ref_bit_field(const uint8_t *bytes, uint64_t index, uint32_t width);

/* The number of binary digits of `value`. */
/*@ terminates \true;
    assigns \nothing;
    ensures in_range: \result <= 64 && (value > 0 ==> \result > 0);
*/
uint32_t ref_digits(uint64_t value);

#endif
