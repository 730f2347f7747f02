#include "modify.h"

ref_result ref_modify(const ref_phrase *in, uint32_t count, ref_edit edit, ref_workspace w)
{
    uint64_t length = ref_length(in, count);
    if (edit.from > edit.to || edit.to > length ||
        edit.size > REF_MAX_LENGTH - (length - (edit.to - edit.from)))
        return (ref_result){REF_BAD_RANGE, 0};
    ref_targets targets = ref_find_targets(in, count, edit);
    uint64_t prefix = edit.from - targets.from, size = prefix + edit.size + (targets.to - edit.to);
    if (size > w.middle_capacity)
        return (ref_result){REF_NO_ROOM, 0};
    ref_extract(in, count, targets.from, prefix, w.middle);
    for (uint64_t done = 0; done < edit.size; done++)
        w.middle[prefix + done] = edit.data[done];
    for (uint64_t done = 0; done < targets.to - edit.to; done++)
        w.middle[prefix + edit.size + done] = ref_byte_at(in, count, edit.to + done);
    uint32_t patch_count = ref_parse(w.middle, (uint32_t)size, w.patch);

    ref_splice s = {in, count, targets, targets.from + size, w.out, w.capacity, w.home};
    ref_splice shift = {w.patch, patch_count, {0, 0, 0, 0}, targets.from,
                        w.out,   w.capacity,  w.patch_home};
    ref_result result = ref_carry_over(s, 0, 0, targets.first);
    if (result.status == REF_OK)
        result = ref_carry_over(shift, result.count, 0, patch_count);
    if (result.status == REF_OK)
        result = ref_carry_over(s, result.count, targets.last, count);
    return result;
}
