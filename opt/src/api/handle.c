#include "api/handle.h"

#include <errno.h>

#include "base/bits.h"

typedef struct {
    lzend text;
    caches cache;
} handle_storage;

lzend_status handle_new(bool valid, const lzend_options *options, lzend **out)
{
    if (out != NULL)
        *out = NULL;
    if (out == NULL || !valid)
        return LZEND_ERROR_ARGUMENT;
    context env;
    TRY(context_init(&env, options));
    handle_storage *storage = allocate(&env, 1, sizeof *storage);
    if (storage == NULL)
        return LZEND_ERROR_MEMORY;
    *storage = (handle_storage){{.env = env, .packed.file = NO_INPUT, .cache = &storage->cache},
                                {.building = PTHREAD_MUTEX_INITIALIZER}};
    return handle_deliver(&storage->text, table_init(&env, &storage->cache.phrases), out);
}

void lzend_free(lzend *text)
{
    if (text == NULL)
        return;
    int cause = errno;
    context env = text->env;
    input_close(&env, &text->packed.file);
    edit_state_free(&env, &text->edits);
    table_free(&env, &text->cache->phrases);
    release(&env, text->cache->tails);
    pthread_mutex_destroy(&text->cache->building);
    release(&env, text);
    errno = cause;
}

lzend_status handle_deliver(lzend *text, lzend_status status, lzend **out)
{
    if (status != LZEND_OK)
        lzend_free(text);
    *out = status == LZEND_OK ? text : NULL;
    return status;
}

void handle_table_changed(lzend *text)
{
    caches *cache = text->cache;
    input_close(&text->env, &text->packed.file);
    release(&text->env, cache->tails);
    cache->tails = NULL;
    cache->bill = 0;
    cache->unpacked = true;
    if (cache->phrases.capacity - cache->phrases.count > cache->phrases.count / 8 + 32)
        table_trim(&text->env, &cache->phrases);
    text->length = table_length(&cache->phrases);
    text->count = cache->phrases.count;
}

const table *handle_table(const lzend *text)
{
    return text->cache->unpacked ? &text->cache->phrases : NULL;
}

lzend_status handle_unpack(const lzend *text)
{
    caches *cache = text->cache;
    if (cache->unpacked)
        return LZEND_OK;
    lzend_status status = LZEND_OK;
    pthread_mutex_lock(&cache->building);
    if (!cache->unpacked) {
        table_free(&text->env, &cache->phrases);
        status = archive_unpack(&text->env, &text->packed, &cache->phrases);
        if (status != LZEND_OK)
            table_free(&text->env, &cache->phrases);
        cache->bill = 0;
        cache->unpacked = status == LZEND_OK;
    }
    pthread_mutex_unlock(&cache->building);
    return status;
}

uint64_t handle_credit(const lzend *text)
{
    return text->count - smaller(text->count, text->cache->bill);
}

lzend_status handle_close_cursor(const lzend *text, cursor *view, lzend_status status)
{
    text->cache->bill += cursor_work(view);
    release(&text->env, view);
    return status;
}

const tail *handle_tails(const lzend *text, uint64_t work)
{
    caches *cache = text->cache;
    if (cache->tails != NULL)
        return cache->tails;
    if (work < handle_credit(text)) {
        cache->bill += work;
        return NULL;
    }
    pthread_mutex_lock(&cache->building);
    if (cache->tails == NULL) {
        cache->tails = tails_build(&text->env, &cache->phrases);
        cache->bill = 0;
    }
    pthread_mutex_unlock(&cache->building);
    return cache->tails;
}

uint64_t lzend_length(const lzend *text)
{
    return text == NULL ? 0 : text->length;
}

uint64_t lzend_phrase_count(const lzend *text)
{
    return text == NULL ? 0 : text->count;
}
