/* Short lists and edits with room to spare, for the tests of ref/. */
#ifndef REF_TESTS_SUPPORT_H
#define REF_TESTS_SUPPORT_H

#include "ref/ref.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

enum {
    ROOM = 64
};

typedef struct {
    uint32_t count;
    ref_phrase phrases[ROOM];
} list;

list parse_text(const char *text);

ref_edit edit_of(uint64_t from, uint64_t to, const char *data);

/* Calls ref_modify() with buffers of exactly the given sizes, so that an overrun is caught. */
ref_result modify_within(const ref_phrase *in, uint32_t count, ref_edit edit, ref_phrase *out,
                         uint32_t capacity, uint32_t middle_capacity);

/* The edit must succeed. */
list modified(const list *in, ref_edit edit);

/* Whether the list is well formed and spells `text`. */
bool spells(const list *parse, const char *text);

bool same_list(const list *a, const list *b);

#endif
