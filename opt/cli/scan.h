/* Sorts the words of a command line into options and operands. */
#ifndef CLI_SCAN_H
#define CLI_SCAN_H

#include "opt/cli/commands.h"
#include "opt/cli/options.h"

typedef struct {
    const command *chosen;
    unsigned given; /* the set of options */
    const char *values[OPTION_KINDS];
    char **operands; /* gathered at the front of argv */
    size_t operand_count;
} command_line;

/* `argv[0]` is skipped. Returns false after a complaint. */
bool scan_words(command_line *line, const command *chosen, int argc, char **argv);

/* Complains, points to the help, and returns false. */
bool wrong_usage(const command *chosen, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

#endif
