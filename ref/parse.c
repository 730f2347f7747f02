#include "parse.h"

typedef struct {
    uint32_t source;
    uint64_t size;
} copy;

void ref_push(ref_phrase *parse, uint32_t count, uint32_t source, uint64_t copied, uint8_t symbol)
/*@ ghost (const uint8_t *text) */
{
    parse[count].end = ref_length(parse, count) + copied + 1;
    parse[count].source = source;
    parse[count].symbol = symbol;
    //@ assert kept: PhrasesKept{Pre, Here}(parse, count);
    //@ assert earlier: Encodes(parse, count, text);
    //@ assert start: Length(parse, count) == Length{Pre}(parse, count);
    //@ assert copied: Copied(parse, count) == copied;
    //@ assert source: copied > 0 ==> parse[source].end == \at(parse[source].end, Pre);
    //@ assert valid: ValidPhrase(parse, count);
    //@ assert symbol: text[parse[count].end - 1] == symbol;
    /*@ assert copy: copied > 0 ==>
          Equal(text, Length(parse, count), text, SourceStart(parse, count), copied);
    */
    //@ assert spelled: SpellsPhrase(parse, count, text);
}

/*@ requires readable: \valid_read(text + (0 .. start + limit - 1));
    requires in_order: from <= start && start + limit <= REF_MAX_LENGTH;
    terminates \true;
    assigns \nothing;
    ensures equal: \result <= limit && Equal(text, start, text, from, \result);
    ensures longest: \result < limit ==> text[start + \result] != text[from + \result];
*/
static uint64_t match_length(const uint8_t *text, uint64_t start, uint64_t from, uint64_t limit)
{
    uint64_t size = 0;
    /*@ loop invariant bounds: 0 <= size <= limit;
        loop invariant equal: Equal(text, start, text, from, size);
        loop assigns size;
        loop variant limit - size;
    */
    while (size < limit && text[start + size] == text[from + size])
        size++;
    return size;
}

/* The longest copy that starts at `from` and reaches a phrase end within `matched` bytes. */
/*@ requires readable: \valid_read(parse + (0 .. count - 1));
    requires increasing: Increasing(parse, count);
    requires in_text: from + matched <= Length(parse, count);
    terminates \true;
    assigns \nothing;
    ensures within: \result.size <= matched;
    ensures phrase_end: \result.size > 0 ==>
      \result.source < count && parse[\result.source].end == from + \result.size;
    ensures last: \forall integer k; 0 <= k < count && parse[k].end <= from + matched ==>
      parse[k].end <= from + \result.size;
*/
static copy cut_back(const ref_phrase *parse, uint32_t count, uint64_t from, uint64_t matched)
{
    uint32_t ends = ref_rank(parse, count, from + matched);
    uint64_t end = ref_length(parse, ends);
    return end > from ? (copy){ends - 1, end - from} : (copy){0, 0};
}

/* Matches forwards from every earlier offset, then cuts back to the last phrase end inside. */
/*@ requires readable: \valid_read(parse + (0 .. count - 1));
    requires readable_text: \valid_read(text + (0 .. length - 1));
    requires increasing: Increasing(parse, count);
    requires unfinished: Length(parse, count) < length;
    terminates \true;
    assigns \nothing;
    ensures leaves_symbol: Length(parse, count) + \result.size < length;
    ensures copy: \result.size > 0 ==> CanCopy(parse, count, text, \result.source, \result.size);
    ensures longest: NoLongerCopy(parse, count, text, length, \result.size);
*/
static copy longest_copy(const ref_phrase *parse, uint32_t count, const uint8_t *text,
                         uint32_t length)
{
    uint64_t start = ref_length(parse, count), longest = length - start - 1;
    copy best = {0, 0};
    /*@ loop invariant bounds: 0 <= from <= start && best.size <= longest;
        loop invariant copy: best.size > 0 ==> CanCopy(parse, count, text, best.source, best.size);
        loop invariant longest: \forall integer source, size;
          best.size < size <= longest && CanCopy(parse, count, text, source, size) ==>
            from <= parse[source].end - size;
        loop assigns from, best;
        loop variant start - from;
    */
    for (uint64_t from = 0; from < start; from++) {
        uint64_t limit = start - from < longest ? start - from : longest;
        uint64_t matched = match_length(text, start, from, limit);
        /*@ assert no_longer: \forall integer source, size;
              size <= longest && CanCopy(parse, count, text, source, size) &&
              parse[source].end == from + size ==> size <= matched;
        */
        if (matched <= best.size)
            continue;
        copy found = cut_back(parse, count, from, matched);
        //@ assert copy: found.size > 0 ==> CanCopy(parse, count, text, found.source, found.size);
        if (found.size > best.size)
            best = found;
    }
    return best;
}

uint32_t ref_parse(const uint8_t *text, uint32_t length, ref_phrase *parse)
{
    uint32_t count = 0;
    /*@ loop invariant bounds: 0 <= count <= Length(parse, count) <= length;
        loop invariant encodes: Encodes(parse, count, text);
        loop invariant greedy: Greedy(parse, count, text, length);
        loop assigns count, parse[0 .. length - 1];
        loop variant length - count;
    */
    while (ref_length(parse, count) < length) {
        copy best = longest_copy(parse, count, text, length);
        uint8_t symbol = text[ref_length(parse, count) + best.size];
        ref_push(parse, count, best.source, best.size, symbol) /*@ ghost (text) */;
        /*@ assert no_new_copy: \forall integer k, source, size;
              k <= count && CanCopy(parse, k, text, source, size) ==>
                CanCopy{LoopCurrent}(parse, k, text, source, size);
        */
        /*@ assert same_copies: \forall integer k; 0 <= k < count ==>
              Copied(parse, k) == Copied{LoopCurrent}(parse, k);
        */
        //@ assert earlier: Greedy(parse, count, text, length);
        //@ assert longest: NoLongerCopy(parse, count, text, length, best.size);
        count++;
    }
    return count;
}
