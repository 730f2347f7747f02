/* The progress bar. It appears only on a terminal, and only once work has taken a while. */
#ifndef CLI_IO_METER_H
#define CLI_IO_METER_H

#include <stdint.h>

/* `total` stands in where the library does not know it. It may be 0. */
void meter_start(const char *activity, uint64_t total);

/* The library's progress callback. It does nothing between meter_stop and meter_start. */
int meter_update(void *user, uint64_t done, uint64_t total);

/* Erases the bar until the next update. It is safe in a signal handler. */
void meter_clear(void);
void meter_stop(void);

#endif
