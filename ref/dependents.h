/* The phrases that an edit removes, and those that copy from them. */
#ifndef REF_DEPENDENTS_H
#define REF_DEPENDENTS_H

#include "../spec/edit.h"
#include "read.h"

ref_targets ref_find_targets(const ref_phrase *parse, uint32_t count, ref_edit edit);

bool ref_depends(const ref_phrase *parse, ref_targets targets, uint32_t k, uint64_t offset);

/* Algorithm 2. Lists the later phrases that copy from a target, and returns their number.
   `dependents` needs room for `count - targets.last` of them. */
uint32_t ref_find_dependents(const ref_phrase *parse, uint32_t count, ref_targets targets,
                             uint32_t *dependents);

#endif
