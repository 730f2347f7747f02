#include "parse/slots.h"

#include "base/bits.h"
#include "base/system.h"
#include "base/tuning.h"

enum {
    HUGE_PAGE = TUNED(2 << 20, 256)
};

lzend_status slots_grow(const context *env, slots *index, uint64_t wanted, size_t size)
{
    if (wanted <= index->count)
        return LZEND_OK;
    uint64_t count = UINT64_C(1) << bit_length(wanted - 1);
    /* A large table starts on a huge page, so that all of it can lie on such pages. */
    size_t alignment = count * size >= HUGE_PAGE ? HUGE_PAGE : 1;
    uint8_t *block = allocate(env, count * size + alignment - 1, 1);
    if (block == NULL)
        return LZEND_ERROR_MEMORY;
    uint8_t *entries = block + -(uintptr_t)block % alignment;
    size_t bytes = (size_t)count * size, old_bytes = index->count * size;
    system_prefer_huge_pages(entries, bytes);
    if (old_bytes == 0)
        memset(entries, 0, bytes);
    else
        for (size_t done = 0; done < bytes; done += old_bytes)
            memcpy(entries + done, index->entries, old_bytes);
    release(env, index->block);
    *index = (slots){block, entries, (size_t)count};
    return LZEND_OK;
}
