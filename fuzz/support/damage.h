/* Changes to an archive's bytes, aimed at its structure. */
#ifndef FUZZ_DAMAGE_H
#define FUZZ_DAMAGE_H

#include "fuzz/support/input.h"
#include "opt/tests/support/plain.h"

/* Makes one change. It repairs no checksum, and never leaves the file empty. */
void take_damage(input *in, plain *archive);

#endif
