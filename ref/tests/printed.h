/* The paper's algorithms in the paper's shape and letters, with a switch for each erratum of
   spec/errata.md. One step runs as printed and all others as corrected, so that a failure can
   come from that step alone. */
#ifndef REF_TESTS_PRINTED_H
#define REF_TESTS_PRINTED_H

#include "support.h"

typedef enum {
    ALL_CORRECTED,
    SUFFIX_OF_ONE_PHRASE,
    NO_BYTE_FOR_SYMBOL,
    START_OF_TEXT,
    END_OF_TEXT,
    INSERTION_ON_BOUNDARY,
    REMOVED_COUNT,
    LAST_TARGET_MISSED,
    REPLACEMENTS_UNUSED,
    STRING_POINTERS,
    DISTANCE_INDEX,
    DISTANCE_BEFORE_TARGETS,
    DISTANCE_OFF_BY_ONE,
    SOURCE_LENGTH,
    PREFIX_SYMBOL,
    MISSING_BRACKETS,
    EDIT_RANGE_FOR_TARGETS,
    FIRST_COPY_UNTRIMMED,
    SYMBOL_LOST,
    NESTED_DEPENDENTS,
    ADJUST_THRESHOLD,
    GROWTH_BY_SIZE,
    RENUMBERED_COMPARISON,
} erratum;

typedef struct {
    bool undefined; /* a step used an index that does not exist */
    list parse;
    uint32_t dependent_count, dependents[ROOM];
} printed_result;

printed_result printed_parse(erratum printed, const char *text);

/* Edits the exact parse of `text`. */
printed_result printed_modify(erratum printed, const char *text, int i, int j, const char *str);

#endif
