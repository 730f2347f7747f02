#ifndef REF_REPAIR_H
#define REF_REPAIR_H

#include "dependents.h"
#include "parse.h"
#include "result.h"

#define REF_MAX_DEPTH 1000

typedef struct {
    const ref_phrase *in;
    uint32_t in_count;
    ref_targets targets;
    uint64_t new_to;
    ref_phrase *out;
    uint32_t capacity;
    int64_t *home;
} ref_splice;

ref_result ref_carry_over(ref_splice s, uint32_t count, uint32_t begin, uint32_t end);

#endif
