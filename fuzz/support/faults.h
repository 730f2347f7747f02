/* Phrase lists that may not be well formed, and the reference's verdict on them. */
#ifndef FUZZ_FAULTS_H
#define FUZZ_FAULTS_H

#include "fuzz/support/input.h"
#include "opt/tests/support/listing.h"

/* Gives a few phrases, or none, another source or a greater length. */
void take_faults(input *in, listing *list);

/* The first phrase that the reference rejects, or the count if there is none. */
size_t first_fault(const listing *list);

#endif
