/* Parsing the text that takes the place of the targets. */
#ifndef REF_ENCODE_H
#define REF_ENCODE_H

#include "../spec/edit.h"
#include "read.h"

/*@
  // Writing `size` bytes to `middle` changes neither the edit's data nor the two texts.
  predicate Apart(uint8_t *middle, integer size, ref_edit edit, uint8_t *before, integer length,
                  uint8_t *after) =
    \separated(middle + (0 .. size - 1), edit.data + (0 .. edit.size - 1)) &&
    \separated(middle + (0 .. size - 1), before + (0 .. length - 1)) &&
    \separated(middle + (0 .. size - 1), after + (0 .. length + Growth(edit) - 1));
*/

/* Algorithm 4. Writes the `size` bytes of the edited text from `offset` on to `middle`, and their
   parse, which copies from nothing else, to `patch`. Returns its number of phrases. */
/*@ requires readable: \valid_read(in + (0 .. count - 1));
    requires data: \valid_read(edit.data + (0 .. edit.size - 1));
    requires writable: \valid(middle + (0 .. size - 1)) && \valid(patch + (0 .. size - 1));
    requires apart: \separated(in + (0 .. count - 1), patch + (0 .. size - 1)) &&
      Apart(middle, size, edit, before, length, after);
    requires encodes: Encodes(in, count, before) && length == Length(in, count);
    requires edited: InRange(edit, length) && Edited(edit, before, length, after);
    requires range: offset + size <= length + Growth(edit);
    terminates \true;
    assigns middle[0 .. size - 1], patch[0 .. size - 1];
    ensures middle: Equal(after, offset, middle, 0, size);
    ensures whole: \result <= size && Length(patch, \result) == size;
    ensures patch: Encodes(patch, \result, middle);
    ensures greedy: Greedy(patch, \result, middle, size);
    ensures input_kept: PhrasesKept{Pre, Post}(in, count) && Encodes(in, count, before);
    ensures texts_kept: Edited(edit, before, length, after);
*/
uint32_t ref_encode_string(const ref_phrase *in, uint32_t count, ref_edit edit, uint64_t offset,
                           uint32_t size, uint8_t *middle, ref_phrase *patch)
    /*@ ghost (const uint8_t *before, uint64_t length, const uint8_t *after) */;

#endif
