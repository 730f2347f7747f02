#include "ledger.h"

#include <malloc.h>

#include "require.h"

/* Sizes come from malloc_usable_size, since a header in front of each block would hide underruns
   from the sanitizer. Under the sanitizer they are exact; otherwise they are rounded up. */
static void *counted_reallocate(void *user, void *block, size_t size)
{
    ledger *books = user;
    REQUIRE(size > 0);
    uint64_t request = ++books->requests;
    size_t before = malloc_usable_size(block);
    bool due = books->keep_failing ? request >= books->fail_at : request == books->fail_at;
    if ((books->fail_at != 0 && due) ||
        (books->limit != 0 && books->live - before + size > books->limit)) {
        books->refusals++;
        return NULL;
    }
    block = realloc(block, size);
    REQUIRE(block != NULL);
    uint64_t growth = malloc_usable_size(block) - before;
    uint64_t live = atomic_fetch_add(&books->live, growth) + growth;
    uint64_t peak = books->peak;
    while (peak < live && !atomic_compare_exchange_weak(&books->peak, &peak, live))
        continue;
    return block;
}

static void counted_release(void *user, void *block)
{
    ledger *books = user;
    books->live -= malloc_usable_size(block);
    free(block);
}

lzend_options ledger_options(ledger *books)
{
    lzend_options options = LZEND_OPTIONS_INIT;
    options.reallocate = counted_reallocate;
    options.release = counted_release;
    options.user = books;
    return options;
}

void ledger_fail_at(ledger *books, uint64_t nth)
{
    books->fail_at = nth == 0 ? 0 : books->requests + nth;
    books->refusals = 0;
}
