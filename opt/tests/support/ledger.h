/* Allocator hooks that count what the library holds, and fail on request. */
#ifndef SUPPORT_LEDGER_H
#define SUPPORT_LEDGER_H

#include <stdatomic.h>
#include <stdbool.h>

#include "lzend.h"

/* Start from `ledger books = {0};`. */
typedef struct {
    _Atomic uint64_t live, peak; /* bytes */
    _Atomic uint64_t requests, refusals;
    uint64_t fail_at;  /* the request to refuse, counted from 1; 0 for none */
    bool keep_failing; /* refuse all later ones too */
    uint64_t limit;    /* refuse to hold more bytes than this; 0 for no limit */
} ledger;

/* Default options, but for the hooks and `user`. */
lzend_options ledger_options(ledger *books);
/* Refuses the `nth` request from now, counted from 1, or none if it is 0. Clears `refusals`. */
void ledger_fail_at(ledger *books, uint64_t nth);

#endif
