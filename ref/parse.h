/* Writing a parse. */
#ifndef REF_PARSE_H
#define REF_PARSE_H

#include "read.h"

/*@ requires writable: \valid(parse + (0 .. count));
    requires encodes: Encodes(parse, count, text);
    requires fits: Length(parse, count) + copied < REF_MAX_LENGTH;
    requires copy: copied > 0 ==> CanCopy(parse, count, text, source, copied);
    requires symbol: text[Length(parse, count) + copied] == symbol;
    terminates \true;
    assigns parse[count];
    ensures kept: PhrasesKept{Pre, Post}(parse, count);
    ensures end: parse[count].end == \old(Length(parse, count)) + copied + 1;
    ensures fields: parse[count].source == source && parse[count].symbol == symbol;
    ensures encodes: Encodes(parse, count + 1, text);
*/
void ref_push(ref_phrase *parse, uint32_t count, uint32_t source, uint64_t copied, uint8_t symbol)
    /*@ ghost (const uint8_t *text) */;

/* The exact parse, the paper's Definition 1. `parse` needs room for `length` phrases. Returns
   their number. Of equally long sources it takes the first. */
/*@ requires readable: \valid_read(text + (0 .. length - 1));
    requires writable: \valid(parse + (0 .. length - 1));
    terminates \true;
    assigns parse[0 .. length - 1];
    ensures in_range: \result <= length;
    ensures whole: Length(parse, \result) == length;
    ensures encodes: Encodes(parse, \result, text);
    ensures greedy: Greedy(parse, \result, text, length);
*/
uint32_t ref_parse(const uint8_t *text, uint32_t length, ref_phrase *parse);

#endif
