/* Replacing a range of the text without decoding the parse. */
#ifndef REF_MODIFY_H
#define REF_MODIFY_H

#include "repair.h"

/* The output and the scratch space; no two arrays may overlap. The middle is the edited text of
   the targets: (targets.to - targets.from) - (edit.to - edit.from) + edit.size bytes. */
typedef struct {
    uint32_t capacity;        /* of `out` */
    ref_phrase *out;          /* the new parse */
    int64_t *home;            /* one for each old phrase: the new index of its end */
    uint32_t middle_capacity; /* of the next three */
    uint8_t *middle;
    ref_phrase *patch; /* the parse of the middle */
    int64_t *patch_home;
} ref_workspace;

/* Algorithm 1. Writes a parse of the edited text to `w.out`. `in` must be well formed. Fails with
   REF_BAD_RANGE, REF_NO_ROOM or REF_TOO_DEEP. */
ref_result ref_modify(const ref_phrase *in, uint32_t count, ref_edit edit, ref_workspace w);

#endif
