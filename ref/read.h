/* Checking a parse and reading its text. */
#ifndef REF_READ_H
#define REF_READ_H

#include "../proofs/lemmas.h"

/*@ requires readable: \valid_read(parse + (0 .. count - 1));
    terminates \true;
    assigns \nothing;
    ensures exact: \result <==> WellFormed(parse, count);
*/
bool ref_validate(const ref_phrase *parse, uint32_t count);

/*@ requires readable: \valid_read(parse + (0 .. count - 1));
    terminates \true;
    assigns \nothing;
    ensures length: \result == Length(parse, count);
*/
uint64_t ref_length(const ref_phrase *parse, uint32_t count);

/*@ requires readable: \valid_read(parse + (0 .. count - 1));
    requires well_formed: WellFormed(parse, count);
    requires writable: \valid(text + (0 .. Length(parse, count) - 1));
    terminates \true;
    assigns text[0 .. Length(parse, count) - 1];
    ensures spells: Spells(parse, count, text);
*/
void ref_decode(const ref_phrase *parse, uint32_t count, uint8_t *text);

/* The phrase that holds `offset`, or `count` at the end of the text. */
/*@ requires readable: \valid_read(parse + (0 .. count - 1));
    requires in_text: offset <= Length(parse, count);
    terminates \true;
    assigns \nothing;
    ensures in_range: \result <= count;
    ensures starts_before: Length(parse, \result) <= offset;
    ensures ends_after: \result < count ==> offset < parse[\result].end;
*/
uint32_t ref_rank(const ref_phrase *parse, uint32_t count, uint64_t offset);

/* The offset of the last byte of phrase k. */
/*@ requires readable: \valid_read(parse + (0 .. k));
    requires valid: ValidPhrase(parse, k);
    terminates \true;
    assigns \nothing;
    ensures last_byte: Length(parse, k) <= \result == parse[k].end - 1;
*/
uint64_t ref_select(const ref_phrase *parse, uint32_t k);

/*@ requires readable: \valid_read(parse + (0 .. count - 1));
    requires encodes: Encodes(parse, count, text);
    requires in_text: offset < Length(parse, count);
    terminates \true;
    assigns \nothing;
    ensures byte: \result == text[offset];
*/
uint8_t ref_byte_at(const ref_phrase *parse, uint32_t count, uint64_t offset)
    /*@ ghost (const uint8_t *text) */;

/*@ requires readable: \valid_read(parse + (0 .. count - 1));
    requires encodes: Encodes(parse, count, text);
    requires in_text: offset + size <= Length(parse, count);
    requires writable: \valid(buffer + (0 .. size - 1));
    requires apart: \separated(buffer + (0 .. size - 1), text + (0 .. Length(parse, count) - 1));
    terminates \true;
    assigns buffer[0 .. size - 1];
    ensures bytes: Equal(buffer, 0, text, offset, size);
*/
void ref_extract(const ref_phrase *parse, uint32_t count, uint64_t offset, uint64_t size,
                 uint8_t *buffer)
    /*@ ghost (const uint8_t *text) */;

#endif
