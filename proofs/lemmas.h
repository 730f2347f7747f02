/* Facts about the definitions in spec/model.h, chiefly what survives a write elsewhere.
   The proof of a lemma may use the lemmas above it. */
#ifndef PROOFS_LEMMAS_H
#define PROOFS_LEMMAS_H

#include "../spec/model.h"

/*@
  predicate BytesKept{K, L}(uint8_t *text, integer length) =
    \forall integer p; 0 <= p < length ==> \at(text[p], L) == \at(text[p], K);

  predicate PhrasesKept{K, L}(ref_phrase *parse, integer count) =
    \forall integer k; 0 <= k < count ==>
      \at(parse[k].end, L) == \at(parse[k].end, K) &&
      \at(parse[k].source, L) == \at(parse[k].source, K) &&
      \at(parse[k].symbol, L) == \at(parse[k].symbol, K);

  lemma length_frame{K, L}:
    \forall ref_phrase *parse, integer count, k;
      PhrasesKept{K, L}(parse, count) && k <= count ==> Length{L}(parse, k) == Length{K}(parse, k);

  lemma copied_frame{K, L}:
    \forall ref_phrase *parse, integer count, k;
      PhrasesKept{K, L}(parse, count) && 0 <= k < count ==>
        Copied{L}(parse, k) == Copied{K}(parse, k);

  lemma source_frame{K, L}:
    \forall ref_phrase *parse, integer count, k;
      PhrasesKept{K, L}(parse, count) && 0 <= k < count && \at(parse[k].source, K) < count ==>
        SourceStart{L}(parse, k) == SourceStart{K}(parse, k);

  lemma increasing_frame{K, L}:
    \forall ref_phrase *parse, integer count;
      PhrasesKept{K, L}(parse, count) && Increasing{K}(parse, count) ==>
        Increasing{L}(parse, count);

  lemma valid_phrase_frame{K, L}:
    \forall ref_phrase *parse, integer count, k;
      PhrasesKept{K, L}(parse, count) && 0 <= k < count && ValidPhrase{K}(parse, k) ==>
        ValidPhrase{L}(parse, k);

  lemma well_formed_frame{K, L}:
    \forall ref_phrase *parse, integer count;
      PhrasesKept{K, L}(parse, count) && WellFormed{K}(parse, count) ==>
        WellFormed{L}(parse, count);

  lemma equal_frame{K, L}:
    \forall uint8_t *a, *b, integer a_length, b_length, i, j, size;
      BytesKept{K, L}(a, a_length) && 0 <= i <= a_length - size &&
      BytesKept{K, L}(b, b_length) && 0 <= j <= b_length - size &&
      Equal{K}(a, i, b, j, size) ==> Equal{L}(a, i, b, j, size);

  lemma end_within:
    \forall ref_phrase *parse, integer count, k, limit;
      Increasing(parse, count) && 0 <= k < limit <= count ==> parse[k].end <= Length(parse, limit);

  lemma length_grows:
    \forall ref_phrase *parse, integer count, a, b;
      Increasing(parse, count) && 0 <= a <= b <= count ==> Length(parse, a) <= Length(parse, b);

  lemma source_precedes:
    \forall ref_phrase *parse, integer count, k;
      Increasing(parse, count) && 0 <= k < count && ValidPhrase(parse, k) ==>
        0 <= Length(parse, k) < parse[k].end <= Length(parse, count) &&
        (Copied(parse, k) > 0 ==> SourceStart(parse, k) + Copied(parse, k) <= Length(parse, k));

  lemma spells_phrase_frame{K, L}:
    \forall ref_phrase *parse, integer count, k, uint8_t *text;
      PhrasesKept{K, L}(parse, count) && BytesKept{K, L}(text, Length{K}(parse, count)) &&
      Increasing{K}(parse, count) && 0 <= k < count && ValidPhrase{K}(parse, k) &&
      SpellsPhrase{K}(parse, k, text) ==> SpellsPhrase{L}(parse, k, text);

  lemma spells_frame{K, L}:
    \forall ref_phrase *parse, integer count, uint8_t *text;
      PhrasesKept{K, L}(parse, count) && BytesKept{K, L}(text, Length{K}(parse, count)) &&
      Encodes{K}(parse, count, text) ==> Spells{L}(parse, count, text);

  lemma well_formed_extends:
    \forall ref_phrase *parse, integer count;
      WellFormed(parse, count) && ValidPhrase(parse, count) ==> WellFormed(parse, count + 1);
*/

/* A lemma to be called: it hands the provers one instance of `Increasing`, which they
   are slow to find in a large goal. */
/*@ ghost
  /@ requires well_formed: WellFormed(parse, count);
     requires in_range: k < count && boundary <= count;
     terminates \true;
     assigns \nothing;
     ensures in_text: Length(parse, k) < parse[k].end <= Length(parse, count);
     ensures before: k < boundary ==> parse[k].end <= Length(parse, boundary);
     ensures after: boundary <= k ==> Length(parse, boundary) <= Length(parse, k);
  @/
  void locate(const ref_phrase *parse, uint32_t count, uint32_t k, uint32_t boundary);
*/

#endif
