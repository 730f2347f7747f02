#include "opt/cli/formats/number.h"

#include <string.h>

static const char NOT_A_NUMBER[] = "is not a whole number; write one like 4096, 0x1000 or 4K";
static const char TOO_LARGE[] = "is too large; the most is 2^64 - 1";

static unsigned digit_value(char digit)
{
    if (digit >= '0' && digit <= '9')
        return (unsigned)(digit - '0');
    int letter = digit | 0x20;
    return letter >= 'a' && letter <= 'f' ? (unsigned)(letter - 'a' + 10) : UINT8_MAX;
}

/* It stops before a digit that would overflow. */
size_t parse_digits(const char **next, const char *end, unsigned base, size_t most, uint64_t *out)
{
    size_t count = 0;
    for (*out = 0; count < most && *next < end; count++, ++*next) {
        unsigned digit = digit_value(**next);
        if (digit >= base || *out > (UINT64_MAX - digit) / base)
            break;
        *out = *out * base + digit;
    }
    return count;
}

static const char *apply_suffix(const char *suffix, size_t size, uint64_t *value)
{
    static const char UNITS[4] = {'k', 'm', 'g', 't'};
    const char *unit = memchr(UNITS, *suffix | 0x20, sizeof UNITS);
    if (unit != NULL && size == 2 && (suffix[1] | 0x20) == 'b')
        return "could count in 1000s or in 1024s; write K, M, G or T, which count in 1024s";
    if (unit == NULL || size > 3 || memcmp(suffix + 1, "iB", size - 1) != 0)
        return NOT_A_NUMBER;
    unsigned shift = 10 * (unsigned)(unit - UNITS + 1);
    if (*value > UINT64_MAX >> shift)
        return TOO_LARGE;
    *value <<= shift;
    return NULL;
}

const char *parse_size(const char *word, size_t size, uint64_t *out)
{
    if (size == 0)
        return NOT_A_NUMBER;
    if (*word == '-')
        return "is negative; only an offset can count from the end";
    const char *next = word, *end = word + size;
    unsigned base = 10;
    if (size > 2 && word[0] == '0' && (word[1] | 0x20) == 'x') {
        base = 16;
        next += 2;
    }
    if (parse_digits(&next, end, base, SIZE_MAX, out) == 0)
        return NOT_A_NUMBER;
    if (next == end)
        return NULL;
    return digit_value(*next) < base ? TOO_LARGE : apply_suffix(next, (size_t)(end - next), out);
}

const char *parse_position(const char *word, size_t size, position *out)
{
    size_t skipped = size >= 3 && memcmp(word, "end", 3) == 0 ? 3 : 0;
    *out = (position){.from_end = skipped > 0};
    if (out->from_end && size == skipped)
        return NULL;
    if (size > skipped && word[skipped] == '-') {
        out->from_end = true;
        return parse_size(word + skipped + 1, size - skipped - 1, &out->distance) == NULL
                   ? NULL
                   : "is not an offset from the end; write one like -10, -4K or end";
    }
    return parse_size(word, size, &out->distance);
}

bool resolve_position(position at, uint64_t length, uint64_t *offset)
{
    if (at.distance > length)
        return false;
    *offset = at.from_end ? length - at.distance : at.distance;
    return true;
}
