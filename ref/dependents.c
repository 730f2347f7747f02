#include "dependents.h"

ref_targets ref_find_targets(const ref_phrase *parse, uint32_t count, ref_edit edit)
{
    uint32_t first = ref_rank(parse, count, edit.from);
    uint32_t last = count;
    if (first < count)
        last = (edit.from < edit.to ? ref_rank(parse, count, edit.to - 1) : first) + 1;
    return (ref_targets){first, last, ref_length(parse, first), ref_length(parse, last)};
}

bool ref_depends(const ref_phrase *parse, ref_targets targets, uint32_t k, uint64_t offset)
{
    uint64_t copied = ref_select(parse, k) - offset;
    uint32_t source = parse[k].source;
    return copied > 0 && source >= targets.first && parse[source].end - copied < targets.to;
}

uint32_t ref_find_dependents(const ref_phrase *parse, uint32_t count, ref_targets targets,
                             uint32_t *dependents)
{
    uint32_t found = 0;
    for (uint32_t k = targets.last; k < count; k++)
        if (ref_depends(parse, targets, k, ref_length(parse, k)))
            dependents[found++] = k;
    return found;
}
