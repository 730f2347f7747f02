/* The helpers in this folder serve tests, fuzzers and benchmarks, so they use no test framework.
   When one cannot go on, it says why and aborts. */
#ifndef SUPPORT_REQUIRE_H
#define SUPPORT_REQUIRE_H

#include <stdio.h>
#include <stdlib.h>

#include "lzend.h"

_Noreturn static inline void require_failed(const char *file, int line, const char *what,
                                            const char *why)
{
    fprintf(stderr, "%s:%d: %s: %s\n", file, line, what, why);
    abort();
}

static inline void require_ok(lzend_status status, const char *file, int line, const char *call)
{
    if (status != LZEND_OK)
        require_failed(file, line, call, lzend_strerror(status));
}

#define REQUIRE(condition)                                                                         \
    ((condition) ? (void)0 : require_failed(__FILE__, __LINE__, #condition, "does not hold"))
#define REQUIRE_OK(call) require_ok((call), __FILE__, __LINE__, #call)

/* Zeroed memory for `count` elements, never NULL. */
static inline void *require_memory(size_t count, size_t size)
{
    void *block = calloc(count > 0 ? count : 1, size);
    REQUIRE(block != NULL);
    return block;
}

#endif
