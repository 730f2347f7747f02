/* The text of --help, made from the tables. */
#ifndef CLI_HELP_H
#define CLI_HELP_H

#include "opt/cli/commands.h"

void print_help(const command *subject);

#endif
