/* Lemmas to be called, which lead from the state of an edit to the words of the main theorem. */
#ifndef PROOFS_EDIT_LEMMAS_H
#define PROOFS_EDIT_LEMMAS_H

#include "splice_lemmas.h"

/*@
  predicate SameTargets(ref_targets a, ref_targets b) =
    a.first == b.first && a.last == b.last && a.from == b.from && a.to == b.to;
*/

/*@ ghost
  /@ requires well_formed: WellFormed(parse, count);
     requires targets: TargetsOf(a, parse, count, edit) && TargetsOf(b, parse, count, edit);
     terminates \true;
     assigns \nothing;
     ensures same: SameTargets(a, b);
  @/
  void targets_are_unique(const ref_phrase *parse, uint32_t count, ref_edit edit, ref_targets a,
                          ref_targets b);
*/

/*@ ghost
  /@ requires targets: Targets(s) && SameTargets(s.targets, targets);
     requires growth: s.new_to - s.targets.to == Growth(edit);
     requires well_formed: WellFormed(s.in, s.in_count);
     requires finished: Housed(s, s.in_count, count) && Local(s, s.in_count);
     terminates \true;
     assigns \nothing;
     ensures earlier_unchanged: \forall integer k; 0 <= k < targets.first ==>
       s.home[k] == k < count && Unchanged(s.in, k, s.out);
     ensures later_ends_survive: \forall integer k; targets.last <= k < s.in_count ==>
       AtHome(s.in, k, s.out, count, s.home, Growth(edit));
     ensures later_intact: \forall integer k;
       targets.last <= k < s.in_count && !Dependent(s.in, k, targets) ==>
         Intact(s.in, k, s.out, s.home);
  @/
  void conclude_locality(ref_splice s, uint32_t count, ref_edit edit, ref_targets targets);
*/

#endif
