/* What an edit under way keeps when it writes further on. */
#ifndef PROOFS_SPLICE_LEMMAS_H
#define PROOFS_SPLICE_LEMMAS_H

#include "../ref/splice.h"

/*@
  predicate LocalPhrase(ref_splice s, integer k) =
    (k < s.targets.first ==> s.home[k] == k) &&
    (!Dependent(s.in, k, s.targets) ==> Intact(s.in, k, s.out, s.home));

  predicate Local(ref_splice s, integer done) =
    \forall integer k; 0 <= k < done && Survives(s, k) ==> LocalPhrase(s, k);

  predicate SpliceKept{K, L}(ref_splice s, integer done, integer count) =
    PhrasesKept{K, L}(s.in, s.in_count) && PhrasesKept{K, L}(s.out, count) &&
    \forall integer k; 0 <= k < done ==> \at(s.home[k], L) == \at(s.home[k], K);

  lemma housed_frame{K, L}:
    \forall ref_splice s, integer done, count, new_count;
      SpliceKept{K, L}(s, done, count) && done <= s.in_count && count <= new_count &&
      Housed{K}(s, done, count) ==> Housed{L}(s, done, new_count);

  lemma local_phrase_frame{K, L}:
    \forall ref_splice s, integer done, count, k;
      SpliceKept{K, L}(s, done, count) && 0 <= k < done <= s.in_count &&
      ValidPhrase{K}(s.in, k) && 0 <= \at(s.home[k], K) < count &&
      LocalPhrase{K}(s, k) ==> LocalPhrase{L}(s, k);

  lemma local_frame{K, L}:
    \forall ref_splice s, integer done, count;
      SpliceKept{K, L}(s, done, count) && done <= s.in_count && WellFormed{K}(s.in, s.in_count) &&
      Housed{K}(s, done, count) && Local{K}(s, done) ==> Local{L}(s, done);
*/

#endif
