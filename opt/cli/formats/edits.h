/* The EDITS file of `lzend apply`: lines of OFFSET LENGTH TEXT. */
#ifndef CLI_FORMATS_EDITS_H
#define CLI_FORMATS_EDITS_H

#include "opt/cli/formats/number.h"

typedef struct {
    position at;
    uint64_t remove;
    const char *data;
    size_t size;
    size_t line; /* counted from 1; 0 for an edit from the command line */
} listed_edit;

typedef struct {
    listed_edit *edits;
    size_t count, capacity;
    char *bytes; /* every TEXT, with its escapes resolved */
} edit_list;

/* Reads as: line LINE: SUBJECT 'WORD' PROBLEM. */
typedef struct {
    size_t line;
    const char *subject;
    const char *word; /* points into the input; NULL if there is nothing to quote */
    size_t word_size;
    const char *problem;
} edits_fault;

/* After a failure the list is empty and `fault` says why. The list does not point into `data`. */
bool edits_parse(const char *data, size_t size, edit_list *list, edits_fault *fault);
void edits_free(edit_list *list);

#endif
