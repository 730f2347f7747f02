#include "fuzz/support/input.h"

#include "fuzz/support/story.h"

input take_noise(input *in)
{
    return (input){.endless = true, .noise = {take_up_to(in, UINT16_MAX)}};
}

uint8_t take_byte(input *in)
{
    if (in->endless)
        return (uint8_t)rng_next(&in->noise);
    if (in->left == 0)
        return 0;
    in->left--;
    return *in->data++;
}

bool take_one_in(input *in, unsigned n)
{
    return take_byte(in) % n == n - 1;
}

uint64_t take_up_to(input *in, uint64_t most)
{
    uint64_t value = 0;
    for (uint64_t rest = most; rest > 0; rest >>= 8)
        value = value << 8 | take_byte(in);
    return most == UINT64_MAX ? value : value % (most + 1);
}

uint64_t take_size(input *in, uint64_t most)
{
    if (most == 0)
        return 0;
    unsigned choice = take_byte(in), digits = 64 - (unsigned)__builtin_clzll(most);
    uint64_t ones = UINT64_MAX >> (63 - choice % 64 % digits);
    return least(choice >= 192 ? ones + take_up_to(in, 2) : take_up_to(in, ones), most);
}

lzend_options take_options(input *in)
{
    static const char *const levels[] = {"any", "portable", "POPCNT", "BMI2", "AVX2"};
    unsigned choice = take_byte(in);
    lzend_options options = LZEND_OPTIONS_INIT;
    options.cpu = (lzend_cpu)(choice % 5);
    options.threads = (choice / 5 + 1) % 3;
    tell("options: cpu %s, threads %u", levels[options.cpu], options.threads);
    return options;
}
