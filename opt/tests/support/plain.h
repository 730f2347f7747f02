/* A text in a plain buffer: the model that a compressed text is compared with. */
#ifndef SUPPORT_PLAIN_H
#define SUPPORT_PLAIN_H

#include <stdbool.h>

#include "lzend.h"

/* `plain model = {0};` is the empty text. `bytes` is not NULL after any call below. */
typedef struct {
    uint8_t *bytes;
    size_t size, capacity;
} plain;

plain plain_from(const void *data, size_t size);
void plain_free(plain *model);
/* False, with errno set, if the file cannot be read. */
bool plain_load(const char *path, plain *model);

/* `data` may lie inside the model. */
void plain_replace(plain *model, size_t offset, size_t remove, const void *data, size_t size);
void plain_append(plain *model, const void *data, size_t size);
/* Does what lzend_apply promises, and returns the status that it owes. */
lzend_status plain_apply(plain *model, const lzend_edit *edits, size_t count);
bool edits_overlap(const lzend_edit *one, const lzend_edit *other);

/* An lzend_sink that appends to the `plain` at `user`. */
int plain_sink(void *user, const void *data, size_t size);
/* The bytes of the archive that a save would write. */
plain plain_archive(const lzend *text);

bool plain_equal(const plain *one, const plain *other);
/* Whether the text has the model's length, and one read of all of it gives the model's bytes. */
bool plain_matches(const plain *model, const lzend *text);
/* Whether lzend_find reports exactly the offsets that a naive search of the model does. */
bool plain_finds_alike(const plain *model, const lzend *text, const void *string, size_t size);
/* The same where the search may fail: returns its status. */
lzend_status plain_compare_find(const plain *model, const lzend *text, const void *string,
                                size_t size, bool *alike);

#endif
