/*
 * The lzend command. Includes point down this list:
 *
 *   main, arguments, scan, help   the command line
 *   commands, options             its two tables
 *   actions/                      what each subcommand does
 *   io/                           files, locks, signals, messages and the progress bar
 *   formats/                      readers of outside input, which neither print nor exit
 */
#include <stdio.h>

#include "opt/cli/arguments.h"
#include "opt/cli/help.h"
#include "opt/cli/io/process.h"

enum {
    STATUS_DONE,
    STATUS_FAILED,
    STATUS_WRONG_USAGE
};

int main(int argc, char **argv)
{
    process_prepare();
    const command *chosen;
    request asked;
    bool done = true;
    switch (parse_arguments(argc, argv, &chosen, &asked)) {
    case ARGUMENTS_WRONG:
        return STATUS_WRONG_USAGE;
    case ARGUMENTS_HELP:
        print_help(chosen);
        break;
    case ARGUMENTS_VERSION:
        printf("lzend %s\n", lzend_version());
        break;
    case ARGUMENTS_RUN:
        for (size_t i = 0; i < asked.file_count; i++)
            done &= chosen->run(&asked, asked.files[i]);
        break;
    }
    return process_finish() && done ? STATUS_DONE : STATUS_FAILED;
}
