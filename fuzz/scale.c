/* Large enough to pass the library's thresholds, and no larger: small cases run faster. */
#include "base/tuning.h"
#include "fuzz/support/input.h"

const size_t MOST_BYTES = TUNED(300000, 4000), MOST_PHRASES = TUNED(20000, 300);
