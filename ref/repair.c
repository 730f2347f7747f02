#include "repair.h"

static ref_result emit(ref_splice s, uint32_t count, uint32_t source, uint64_t copied,
                       uint8_t symbol)
{
    if (count == s.capacity)
        return (ref_result){REF_NO_ROOM, count};
    ref_push(s.out, count, copied > 0 ? (uint32_t)s.home[source] : 0, copied, symbol);
    return (ref_result){REF_OK, count + 1};
}

static ref_result copy_targets(ref_splice s, uint32_t count, uint64_t offset, uint32_t target,
                               uint32_t depth);

static ref_result find_replacements(ref_splice s, uint32_t count, uint64_t offset, uint32_t k,
                                    uint32_t depth)
{
    uint32_t source = s.in[k].source;
    uint8_t symbol = (uint8_t)s.in[k].symbol;
    uint64_t copied = ref_select(s.in, k) - offset;
    if (!ref_depends(s.in, s.targets, k, offset))
        return emit(s, count, source, copied, symbol);
    if (depth == REF_MAX_DEPTH)
        return (ref_result){REF_TOO_DEEP, count};
    uint64_t end = s.in[source].end;
    uint32_t target = source < s.targets.last ? source : s.targets.last - 1;
    uint64_t rest = end - s.in[target].end;
    ref_result result = copy_targets(s, count, end - copied, target, depth + 1);
    if (result.status != REF_OK)
        return result;
    return emit(s, result.count, source, rest, symbol);
}

static ref_result copy_targets(ref_splice s, uint32_t count, uint64_t offset, uint32_t target,
                               uint32_t depth)
{
    ref_result result = {REF_OK, count};
    if (offset < s.targets.from) {
        uint8_t symbol = ref_byte_at(s.in, s.in_count, s.targets.from);
        result = emit(s, count, s.targets.first - 1, s.targets.from - offset, symbol);
        offset = s.targets.from + 1;
    }
    while (result.status == REF_OK && offset < s.in[target].end) {
        uint32_t k = ref_rank(s.in, target + 1, offset);
        result = find_replacements(s, result.count, offset, k, depth);
        offset = s.in[k].end;
    }
    return result;
}

ref_result ref_carry_over(ref_splice s, uint32_t count, uint32_t begin, uint32_t end)
{
    for (uint32_t k = begin; k < end; k++) {
        ref_result result = find_replacements(s, count, ref_length(s.in, k), k, 0);
        if (result.status != REF_OK)
            return result;
        count = result.count;
        s.home[k] = count - 1;
    }
    return (ref_result){REF_OK, count};
}
