#ifndef BENCH_COMPRESS_H
#define BENCH_COMPRESS_H

#include "opt/bench/common/race.h"

/* Contenders whose state is the `plain` to compress. Each makes an archive in memory. */
cost compress_exactly(void *input);
cost compress_by_default(void *input);

#endif
