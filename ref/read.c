#include "read.h"

uint64_t ref_length(const ref_phrase *parse, uint32_t count)
{
    return count == 0 ? 0 : parse[count - 1].end;
}

/*@ requires readable: \valid_read(parse + (0 .. k));
    terminates \true;
    assigns \nothing;
    ensures exact: \result <==> ValidPhrase(parse, k);
*/
static bool valid_phrase(const ref_phrase *parse, uint32_t k)
{
    uint64_t start = ref_length(parse, k);
    if (parse[k].end <= start || parse[k].end > REF_MAX_LENGTH || parse[k].symbol > UINT8_MAX)
        return false;
    uint64_t copied = parse[k].end - start - 1;
    return copied == 0 || (parse[k].source < k && copied <= parse[parse[k].source].end);
}

bool ref_validate(const ref_phrase *parse, uint32_t count)
{
    /*@ loop invariant bounds: 0 <= k <= count;
        loop invariant well_formed: WellFormed(parse, k);
        loop assigns k;
        loop variant count - k;
    */
    for (uint32_t k = 0; k < count; k++)
        if (!valid_phrase(parse, k))
            return false;
    return true;
}

uint32_t ref_rank(const ref_phrase *parse, uint32_t count, uint64_t offset)
{
    uint32_t low = 0, high = count;
    /*@ loop invariant bounds: 0 <= low <= high <= count;
        loop invariant starts_before: Length(parse, low) <= offset;
        loop invariant ends_after: high < count ==> offset < parse[high].end;
        loop assigns low, high;
        loop variant high - low;
    */
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if (parse[middle].end <= offset)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

uint64_t ref_select(const ref_phrase *parse, uint32_t k)
{
    return parse[k].end - 1;
}

uint8_t ref_byte_at(const ref_phrase *parse, uint32_t count, uint64_t offset)
/*@ ghost (const uint8_t *text) */
{
    /*@ loop invariant in_text: offset < Length(parse, count);
        loop invariant same_byte: text[offset] == text[\at(offset, Pre)];
        loop assigns offset;
        loop variant offset;
    */
    for (;;) {
        uint32_t k = ref_rank(parse, count, offset);
        //@ assert valid: ValidPhrase(parse, k);
        //@ assert spelled: SpellsPhrase(parse, k, text);
        uint64_t behind = ref_select(parse, k) - offset;
        if (behind == 0)
            return (uint8_t)parse[k].symbol;
        /*@ assert copy: text[offset] ==
              text[offset - Length(parse, k) + SourceStart(parse, k)];
        */
        offset = parse[parse[k].source].end - behind;
    }
}

void ref_extract(const ref_phrase *parse, uint32_t count, uint64_t offset, uint64_t size,
                 uint8_t *buffer)
/*@ ghost (const uint8_t *text) */
{
    /*@ loop invariant bounds: 0 <= done <= size;
        loop invariant bytes: Equal(buffer, 0, text, offset, done);
        loop invariant encodes: Encodes(parse, count, text);
        loop assigns done, buffer[0 .. size - 1];
        loop variant size - done;
    */
    for (uint64_t done = 0; done < size; done++) {
        buffer[done] = ref_byte_at(parse, count, offset + done) /*@ ghost (text) */;
        //@ assert text_kept: BytesKept{LoopCurrent, Here}(text, Length(parse, count));
        //@ assert parse_kept: PhrasesKept{LoopCurrent, Here}(parse, count);
    }
}

/*@ requires in_order: from + size <= to <= REF_MAX_LENGTH;
    requires writable: \valid(text + (0 .. to + size - 1));
    terminates \true;
    assigns text[to .. to + size - 1];
    ensures copied: Equal(text, to, text, from, size);
*/
static void copy_forward(uint8_t *text, uint64_t to, uint64_t from, uint64_t size)
{
    /*@ loop invariant bounds: 0 <= done <= size;
        loop invariant copied: Equal(text, to, text, from, done);
        loop assigns done, text[to .. to + size - 1];
        loop variant size - done;
    */
    for (uint64_t done = 0; done < size; done++)
        text[to + done] = text[from + done];
}

/*@ requires readable: \valid_read(parse + (0 .. k));
    requires increasing: Increasing(parse, k);
    requires valid: ValidPhrase(parse, k);
    requires writable: \valid(text + (0 .. parse[k].end - 1));
    terminates \true;
    assigns text[Length(parse, k) .. parse[k].end - 1];
    ensures spelled: SpellsPhrase(parse, k, text);
*/
static void decode_phrase(const ref_phrase *parse, uint32_t k, uint8_t *text)
{
    uint64_t start = ref_length(parse, k);
    uint64_t copied = parse[k].end - start - 1;
    text[start + copied] = (uint8_t)parse[k].symbol;
    if (copied > 0)
        copy_forward(text, start, parse[parse[k].source].end - copied, copied);
}

void ref_decode(const ref_phrase *parse, uint32_t count, uint8_t *text)
{
    /*@ loop invariant bounds: 0 <= k <= count;
        loop invariant spells: Spells(parse, k, text);
        loop assigns k, text[0 .. Length(parse, count) - 1];
        loop variant count - k;
    */
    for (uint32_t k = 0; k < count; k++) {
        //@ assert valid: ValidPhrase(parse, k);
        decode_phrase(parse, k, text);
        //@ assert text_kept: BytesKept{LoopCurrent, Here}(text, Length(parse, k));
        //@ assert parse_kept: PhrasesKept{LoopCurrent, Here}(parse, k);
        //@ assert earlier: Spells(parse, k, text);
    }
}
