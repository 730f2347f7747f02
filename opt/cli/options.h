/* The table of options. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

typedef enum {
    OPTION_DECOMPRESS,
    OPTION_TEST,
    OPTION_LIST,
    OPTION_TEXT,
    OPTION_FROM,
    OPTION_REPAIR,
    OPTION_COUNT,
    OPTION_MAX_COUNT,
    OPTION_JSON,
    OPTION_INTEGER_SIZE,
    OPTION_OUTPUT,
    OPTION_STDOUT,
    OPTION_KEEP,
    OPTION_FORCE,
    OPTION_BEST,
    OPTION_FAST,
    OPTION_MEMORY,
    OPTION_THREADS,
    OPTION_QUIET,
    OPTION_VERBOSE,
    OPTION_HELP,
    OPTION_VERSION,
    OPTION_KINDS
} option_kind;

/* The member of a set of options. */
#define FLAG(name) (1U << OPTION_##name)

typedef struct {
    const char *name;
    char letter;          /* 0 if it has none */
    const char *argument; /* NULL if it takes none */
    const char *help;
} option_entry;

extern const option_entry OPTIONS[OPTION_KINDS];

#endif
