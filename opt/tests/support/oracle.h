/* The reference implementation, behind the types of the other helpers. */
#ifndef SUPPORT_ORACLE_H
#define SUPPORT_ORACLE_H

#include "listing.h"
#include "ref/ref.h"

/* An array for the caller to free. Sources must fit in 32 bits. */
ref_phrase *oracle_from_listing(const listing *list);
listing oracle_to_listing(const ref_phrase *parse, uint32_t count);

listing oracle_parse(const plain *model);
/* Whether the reference finds the list well formed, and decodes it to the model. */
bool oracle_spells(const listing *list, const plain *model);

/* These two leave `*out` empty when they fail. */
ref_status oracle_read_archive(const uint8_t *archive, size_t size, listing *out);
/* The paper's edit. REF_NO_ROOM means work that the library's paper repair would refuse too. */
ref_status oracle_modify(const listing *list, const lzend_edit *edit, listing *out);

#endif
