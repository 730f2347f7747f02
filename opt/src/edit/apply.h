/* Applying a patch to its table. */
#ifndef EDIT_APPLY_H
#define EDIT_APPLY_H

#include "edit/patch.h"

/* The table, and `marks` with its byte for each phrase, must have room for the old phrases and for
   the new. Added phrases get the mark `mark`. */
void patch_apply(const patch *repair, table *phrases, uint8_t *marks, uint8_t mark);

#endif
