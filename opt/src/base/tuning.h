/* Lets a fuzzing build reach, on tiny inputs, the paths that real data reaches only at scale. */
#ifndef BASE_TUNING_H
#define BASE_TUNING_H

#ifdef LZEND_SHRUNKEN
#define TUNED(shipped, shrunken) (shrunken)
#else
#define TUNED(shipped, shrunken) (shipped)
#endif

#endif
