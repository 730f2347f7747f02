/* The phrases that an edit removes, and those that copy from them. */
#ifndef REF_DEPENDENTS_H
#define REF_DEPENDENTS_H

#include "../spec/edit.h"
#include "read.h"

/* Lines 1 and 2 of Algorithm 1. */
/*@ requires readable: \valid_read(parse + (0 .. count - 1));
    requires increasing: Increasing(parse, count);
    requires in_text: edit.from <= edit.to <= Length(parse, count);
    terminates \true;
    assigns \nothing;
    ensures targets: TargetsOf(\result, parse, count, edit);
    ensures in_text: \result.to <= Length(parse, count);
*/
ref_targets ref_find_targets(const ref_phrase *parse, uint32_t count, ref_edit edit);

/* The test in Algorithm 2, for the last `size` bytes that phrase k copies. */
/*@ requires readable: \valid_read(parse + (0 .. count - 1));
    requires well_formed: WellFormed(parse, count);
    requires targets: WholePhrases(targets, parse, count);
    requires phrase: k < count && size <= Copied(parse, k);
    terminates \true;
    assigns \nothing;
    ensures exact: \result <==> CopiesTargets(parse, k, size, targets);
*/
bool ref_copies_targets(const ref_phrase *parse, uint32_t k, uint64_t size, ref_targets targets)
    /*@ ghost (uint32_t count) */;

/*@
  predicate Listed(uint32_t *list, integer size, integer k) =
    \exists integer at; 0 <= at < size && list[at] == k;
*/

/* Algorithm 2. Lists the later phrases that copy from a target, and returns their number.
   ref_modify() needs no list: it makes the same test as it passes each phrase. */
/*@ requires readable: \valid_read(parse + (0 .. count - 1));
    requires well_formed: WellFormed(parse, count);
    requires targets: WholePhrases(targets, parse, count);
    requires writable: \valid(list + (0 .. count - targets.last - 1));
    requires apart: \separated(list + (0 .. count - targets.last - 1), parse + (0 .. count - 1));
    terminates \true;
    assigns list[0 .. count - targets.last - 1];
    ensures in_range: \result <= count - targets.last;
    ensures ascending: \forall integer a, b; 0 <= a < b < \result ==> list[a] < list[b];
    ensures only_dependents: \forall integer at; 0 <= at < \result ==>
      targets.last <= list[at] < count && Dependent{Pre}(parse, list[at], targets);
    ensures all_dependents: \forall integer k;
      targets.last <= k < count && Dependent{Pre}(parse, k, targets) ==> Listed(list, \result, k);
*/
uint32_t ref_find_dependents(const ref_phrase *parse, uint32_t count, ref_targets targets,
                             uint32_t *list);

#endif
