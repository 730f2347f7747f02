#include "encode.h"

#include "parse.h"

/*@ requires readable: \valid_read(in + (0 .. count - 1));
    requires data: \valid_read(edit.data + (0 .. edit.size - 1));
    requires encodes: Encodes(in, count, before) && length == Length(in, count);
    requires edited: InRange(edit, length) && Edited(edit, before, length, after);
    requires in_text: offset < length + Growth(edit);
    terminates \true;
    assigns \nothing;
    ensures byte: \result == after[offset];
*/
static uint8_t edited_byte(const ref_phrase *in, uint32_t count, ref_edit edit, uint64_t offset)
/*@ ghost (const uint8_t *before, uint64_t length, const uint8_t *after) */
{
    if (offset < edit.from)
        return ref_byte_at(in, count, offset) /*@ ghost (before) */;
    if (offset - edit.from < edit.size)
        return edit.data[offset - edit.from];
    return ref_byte_at(in, count, offset - edit.from - edit.size + edit.to) /*@ ghost (before) */;
}

uint32_t ref_encode_string(const ref_phrase *in, uint32_t count, ref_edit edit, uint64_t offset,
                           uint32_t size, uint8_t *middle, ref_phrase *patch)
/*@ ghost (const uint8_t *before, uint64_t length, const uint8_t *after) */
{
    /*@ loop invariant bounds: 0 <= done <= size;
        loop invariant middle: Equal(after, offset, middle, 0, done);
        loop invariant encodes: Encodes(in, count, before);
        loop invariant edited: Edited(edit, before, length, after);
        loop assigns done, middle[0 .. size - 1];
        loop variant size - done;
    */
    for (uint32_t done = 0; done < size; done++) {
        middle[done] =
            edited_byte(in, count, edit, offset + done) /*@ ghost (before, length, after) */;
        //@ assert data_kept: BytesKept{LoopCurrent, Here}(edit.data, edit.size);
        //@ assert before_kept: BytesKept{LoopCurrent, Here}(before, length);
        //@ assert after_kept: BytesKept{LoopCurrent, Here}(after, length + Growth(edit));
        //@ assert input_kept: PhrasesKept{LoopCurrent, Here}(in, count);
    }
    //@ ghost Extracted:;
    uint32_t patch_count = ref_parse(middle, size, patch);
    //@ assert input_kept: PhrasesKept{Extracted, Here}(in, count);
    //@ assert before_kept: BytesKept{Extracted, Here}(before, length);
    return patch_count;
}
