/* A reader for the archive format, in the order of spec/format.md. */
#ifndef REF_ARCHIVE_H
#define REF_ARCHIVE_H

#include "read.h"
#include "result.h"

#define REF_MAX_PHRASES 0xFFFFFFFE

/* Checks every rule of the format and writes the phrases to `parse`; one that copies nothing gets
   source 0. With REF_NO_ROOM the count is the capacity needed, which is at most 8 * size. */
/*@ requires readable: \valid_read(bytes + (0 .. size - 1));
    requires writable: \valid(parse + (0 .. capacity - 1));
    terminates \true;
    assigns parse[0 .. capacity - 1];
    ensures well_formed: \result.status == REF_OK ==>
      \result.count <= capacity && WellFormed(parse, \result.count);
    ensures status: \result.status \in
      {REF_OK, REF_NO_ROOM, REF_NOT_ARCHIVE, REF_BAD_VERSION, REF_CORRUPT};
    ensures no_room: \result.status == REF_NO_ROOM ==> capacity < \result.count <= 8 * size;
*/
ref_result ref_read_archive(const uint8_t *bytes, uint64_t size, ref_phrase *parse,
                            uint32_t capacity);

#endif
