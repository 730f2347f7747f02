#include "dependents.h"

ref_targets ref_find_targets(const ref_phrase *parse, uint32_t count, ref_edit edit)
{
    uint32_t first = ref_rank(parse, count, edit.from);
    uint32_t last = count;
    if (first < count)
        last = (edit.from < edit.to ? ref_rank(parse, count, edit.to - 1) : first) + 1;
    //@ assert in_order: first < count ==> first < last <= count;
    return (ref_targets){first, last, ref_length(parse, first), ref_length(parse, last)};
}

bool ref_copies_targets(const ref_phrase *parse, uint32_t k, uint64_t size, ref_targets targets)
/*@ ghost (uint32_t count) */
{
    if (size == 0)
        return false;
    uint32_t source = parse[k].source;
    //@ assert valid: ValidPhrase(parse, k);
    //@ ghost locate(parse, count, source, targets.first);
    return source >= targets.first && parse[source].end - size < targets.to;
}

uint32_t ref_find_dependents(const ref_phrase *parse, uint32_t count, ref_targets targets,
                             uint32_t *list)
{
    uint32_t found = 0;
    /*@ loop invariant bounds: targets.last + found <= k <= count;
        loop invariant parse_kept: PhrasesKept{Pre, Here}(parse, count);
        loop invariant ascending: \forall integer a, b; 0 <= a < b < found ==> list[a] < list[b];
        loop invariant only_dependents: \forall integer at; 0 <= at < found ==>
          targets.last <= list[at] < k && Dependent{Pre}(parse, list[at], targets);
        loop invariant all_dependents: \forall integer j;
          targets.last <= j < k && Dependent{Pre}(parse, j, targets) ==> Listed(list, found, j);
        loop assigns k, found, list[0 .. count - targets.last - 1];
        loop variant count - k;
    */
    for (uint32_t k = targets.last; k < count; k++) {
        //@ assert valid: ValidPhrase(parse, k);
        //@ assert same: Dependent(parse, k, targets) <==> Dependent{Pre}(parse, k, targets);
        uint64_t copied = ref_select(parse, k) - ref_length(parse, k);
        if (ref_copies_targets(parse, k, copied, targets) /*@ ghost (count) */) {
            list[found] = k;
            //@ assert listed: Listed(list, found + 1, k);
            /*@ assert still_listed: \forall integer j;
                  Listed{LoopCurrent}(list, found, j) ==> Listed(list, found + 1, j);
            */
            found++;
        }
    }
    return found;
}
