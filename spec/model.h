/* What it means for a list of phrases to be an LZ-End parse of a text. algorithm.md says the same
   in prose, and maps these names to the paper's letters. */
#ifndef SPEC_MODEL_H
#define SPEC_MODEL_H

#include <stdbool.h>
#include <stdint.h>

#define REF_MAX_LENGTH 0x1000000000000 /* 2^48 bytes */

/* WP keeps one memory per integer type. `symbol` is wider than a byte so that
   writing a phrase cannot disturb what is known about any text. */
typedef struct {
    uint64_t end; /* exclusive offset in the text */
    uint32_t source;
    uint16_t symbol;
} ref_phrase;

/*@
  predicate Equal(uint8_t *a, integer i, uint8_t *b, integer j, integer size) =
    \forall integer p; i <= p < i + size ==> a[p] == b[p - i + j];

  // The length of the text that the first `count` phrases spell.
  logic integer Length(ref_phrase *parse, integer count) =
    count <= 0 ? 0 : parse[count - 1].end;

  logic integer Copied(ref_phrase *parse, integer k) =
    parse[k].end - Length(parse, k) - 1;

  logic integer SourceStart(ref_phrase *parse, integer k) =
    parse[parse[k].source].end - Copied(parse, k);

  predicate ValidPhrase(ref_phrase *parse, integer k) =
    Length(parse, k) < parse[k].end <= REF_MAX_LENGTH &&
    parse[k].symbol <= UINT8_MAX &&
    (Copied(parse, k) > 0 ==> parse[k].source < k && SourceStart(parse, k) >= 0);

  predicate Increasing(ref_phrase *parse, integer count) =
    \forall integer a, b; 0 <= a < b < count ==> parse[a].end < parse[b].end;

  predicate WellFormed(ref_phrase *parse, integer count) =
    Increasing(parse, count) &&
    \forall integer k; 0 <= k < count ==> ValidPhrase(parse, k);

  predicate SpellsPhrase(ref_phrase *parse, integer k, uint8_t *text) =
    text[parse[k].end - 1] == parse[k].symbol &&
    (Copied(parse, k) > 0 ==>
       Equal(text, Length(parse, k), text, SourceStart(parse, k), Copied(parse, k)));

  predicate Spells(ref_phrase *parse, integer count, uint8_t *text) =
    \forall integer k; 0 <= k < count ==> SpellsPhrase(parse, k, text);

  predicate Encodes(ref_phrase *parse, integer count, uint8_t *text) =
    WellFormed(parse, count) && Spells(parse, count, text);

  // Phrase k could begin with the `size` bytes that end where `source` ends.
  predicate CanCopy(ref_phrase *parse, integer k, uint8_t *text, integer source, integer size) =
    0 <= source < k && size <= parse[source].end &&
    Equal(text, Length(parse, k), text, parse[source].end - size, size);

  // No copy of more than `copied` bytes leaves phrase k a byte for its symbol.
  predicate NoLongerCopy(ref_phrase *parse, integer k, uint8_t *text, integer length,
                         integer copied) =
    \forall integer source, size;
      copied < size < length - Length(parse, k) ==> !CanCopy(parse, k, text, source, size);

  predicate Greedy(ref_phrase *parse, integer count, uint8_t *text, integer length) =
    \forall integer k; 0 <= k < count ==> NoLongerCopy(parse, k, text, length, Copied(parse, k));
*/

#endif
