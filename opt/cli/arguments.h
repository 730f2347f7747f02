/* From the command line to a request. */
#ifndef CLI_ARGUMENTS_H
#define CLI_ARGUMENTS_H

#include "opt/cli/commands.h"

typedef enum {
    ARGUMENTS_RUN,
    ARGUMENTS_HELP,
    ARGUMENTS_VERSION,
    ARGUMENTS_WRONG /* and it has said why */
} arguments_verdict;

/* The request points into `argv`, whose entries are moved. */
arguments_verdict parse_arguments(int argc, char **argv, const command **chosen, request *asked);

#endif
