#include "opt/cli/options.h"

#include <stddef.h>

const option_entry OPTIONS[OPTION_KINDS] = {
    [OPTION_DECOMPRESS] = {"decompress", 'd', NULL, "decompress"},
    [OPTION_TEST] = {"test", 't', NULL, "the same as 'lzend test'"},
    [OPTION_LIST] = {"list", 'l', NULL, "the same as 'lzend info'"},
    [OPTION_TEXT] = {"text", 0, "STRING", "the bytes, exactly as given"},
    [OPTION_FROM] = {"from", 0, "FILE", "take the bytes from a file, or - for standard input"},
    [OPTION_REPAIR] = {"repair", 0, "KIND", "compact (the default), or paper for the paper's edit"},
    [OPTION_COUNT] = {"count", 0, NULL, "print only the number of occurrences"},
    [OPTION_MAX_COUNT] = {"max-count", 'm', "N", "stop after N occurrences"},
    [OPTION_JSON] = {"json", 0, NULL, "print one JSON object a line"},
    [OPTION_INTEGER_SIZE] = {"integer-size", 0, "N",
                             "bytes per integer, 4 to 8; 5 if they suffice"},
    [OPTION_OUTPUT] = {"output", 'o', "OUT", "write to OUT, or - for standard output"},
    [OPTION_STDOUT] = {"stdout", 'c', NULL, "write to standard output"},
    [OPTION_KEEP] = {"keep", 'k', NULL, "keep the input, as the subcommands always do"},
    [OPTION_FORCE] = {"force", 'f', NULL, "overwrite files; accept links and terminals"},
    [OPTION_BEST] = {"best", '9', NULL, "the exact parse: smaller, slower, and all in memory"},
    [OPTION_FAST] = {"fast", '1', NULL, "the default parser; -2 to -8 mean the same"},
    [OPTION_MEMORY] = {"memory", 0, "SIZE", "refuse --best if it needs more than this"},
    [OPTION_THREADS] = {"threads", 'T', "N", "use at most N threads; 0 lets lzend choose"},
    [OPTION_QUIET] = {"quiet", 'q', NULL, "show no progress"},
    [OPTION_VERBOSE] = {"verbose", 'v', NULL, "say what was done"},
    [OPTION_HELP] = {"help", 'h', NULL, "show this help"},
    [OPTION_VERSION] = {"version", 'V', NULL, "show the version"},
};
