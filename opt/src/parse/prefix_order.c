#include "parse/prefix_order.h"

#include <divsufsort.h>
#include <divsufsort64.h>

#include "base/bits.h"
#include "base/system.h"
#include "base/tuning.h"

enum {
    LONGEST_NARROW = TUNED(INT32_MAX - 1, 192),
    PREFETCH_DISTANCE = 32
};

static size_t number_size(uint64_t size)
{
    return size > LONGEST_NARROW ? sizeof(int64_t) : sizeof(int32_t);
}

uint64_t prefix_order_memory(uint64_t size)
{
    return 2 * (size + 1) * number_size(size);
}

static lzend_status numbers_allocate(const context *env, numbers *array, size_t size)
{
    array->wide = size > LONGEST_NARROW;
    array->items = allocate(env, (uint64_t)size + 1, number_size(size));
    if (array->items == NULL)
        return LZEND_ERROR_MEMORY;
    system_prefer_huge_pages(array->items, size * number_size(size));
    return LZEND_OK;
}

static void reverse(const uint8_t *text, size_t size, uint8_t *reversed)
{
    size_t i = 0;
    for (; i + 8 <= size; i += 8)
        store_word(reversed + i, __builtin_bswap64(load_word(text + size - 8 - i)));
    for (; i < size; i++)
        reversed[i] = text[size - 1 - i];
}

/* Turns the starts of reversed suffixes into the ends of prefixes, and inverts them. */
static void invert(prefix_order order, size_t size)
{
    for (size_t rank = 0; rank < size; rank++) {
        if (rank + PREFETCH_DISTANCE < size)
            number_prefetch(order.ranks,
                            size - (size_t)number_at(order.ends, rank + PREFETCH_DISTANCE));
        size_t end = size - (size_t)number_at(order.ends, rank);
        number_set(order.ends, rank, (int64_t)end);
        number_set(order.ranks, end, (int64_t)rank);
    }
}

lzend_status prefix_order_build(const context *env, prefix_order *order, const uint8_t *text,
                                size_t size)
{
    *order = (prefix_order){0};
    TRY(numbers_allocate(env, &order->ends, size));
    TRY(numbers_allocate(env, &order->ranks, size));

    /* The reversed text borrows the room of the ranks. */
    uint8_t *reversed = order->ranks.items;
    reverse(text, size, reversed);
    int failed = order->ends.wide ? divsufsort64(reversed, order->ends.items, (saidx64_t)size)
                                  : divsufsort(reversed, order->ends.items, (saidx_t)size);
    if (failed)
        return LZEND_ERROR_MEMORY;
    TRY(report_progress(env, 0, size));
    invert(*order, size);
    return LZEND_OK;
}
