/* Progress reports, and cancelling through them. */
#include <pthread.h>

#include "common.h"

typedef struct {
    pthread_t caller;
    uint64_t length, done;
    unsigned calls, cancel_at;
    bool total_known;
} watcher;

static int watch(void *user, uint64_t done, uint64_t total)
{
    watcher *seen = user;
    REQUIRE(pthread_equal(pthread_self(), seen->caller));
    REQUIRE(seen->cancel_at == 0 || seen->calls < seen->cancel_at);
    REQUIRE(seen->done <= done && done <= seen->length);
    REQUIRE(total == seen->length || (total == 0 && !seen->total_known));
    seen->done = done;
    return ++seen->calls == seen->cancel_at;
}

typedef lzend_status (*long_call)(const plain *model, lzend *text, const lzend_options *options);

/* Runs the call to its end, then cancels it at its first report and at its last. */
static void assert_reports(long_call call, lzend_parser parser, bool total_known)
{
    plain model =
        sample_text(SAMPLE_VERSIONS, parser == LZEND_PARSER_BEST ? 600 * KIB : 3 * MIB, 1);
    watcher seen;
    lzend_options options = {.parser = parser, .progress = watch, .user = &seen};
    lzend *text = reopen(compress_plain(&model, NULL), &options);
    unsigned cancel_at[] = {0, 1, 0};
    for (size_t i = 0; i < COUNT(cancel_at); i++) {
        seen = (watcher){pthread_self(), model.size, 0, 0, cancel_at[i], total_known};
        assert_status(call(&model, text, &options), i == 0 ? LZEND_OK : LZEND_ERROR_CANCELLED);
        assert_true(seen.calls > 0);
        if (i == 0)
            cancel_at[2] = seen.calls;
    }
    /* A read is no long call, so a report would trip the watcher. */
    assert_true(plain_matches(&model, text));
    lzend_free(text);
    plain_free(&model);
}

static lzend_status compress(const plain *model, lzend *text, const lzend_options *options)
{
    lzend_status status = lzend_compress(model->bytes, model->size, options, &text);
    assert_int_equal(text != NULL, status == LZEND_OK);
    lzend_free(text);
    return status;
}

static lzend_status compress_stream(const plain *model, lzend *text, const lzend_options *options)
{
    lzend_writer *writer;
    assert_ok(lzend_writer_new(options, &writer));
    lzend_status status = lzend_writer_write(writer, model->bytes, model->size);
    if (status == LZEND_OK && (status = lzend_writer_finish(writer, &text)) == LZEND_OK)
        lzend_free(text);
    lzend_writer_free(writer);
    return status;
}

static lzend_status recompress(const plain *model, lzend *text, const lzend_options *options)
{
    (void)model;
    return lzend_recompress(text, options->parser);
}

static lzend_status decompress(const plain *model, lzend *text, const lzend_options *options)
{
    (void)model, (void)options;
    return lzend_decompress(text, 0, UINT64_MAX, discard_bytes, NULL);
}

static lzend_status find(const plain *model, lzend *text, const lzend_options *options)
{
    (void)options;
    return lzend_find(text, model->bytes, 4, discard_offset, NULL);
}

TEST(while_compressing)
{
    for (lzend_parser parser = 0; parser <= LZEND_PARSER_BEST; parser++) {
        assert_reports(compress, parser, true);
        assert_reports(compress_stream, parser, false);
        assert_reports(recompress, parser, true);
    }
}

TEST(while_decompressing)
{
    assert_reports(decompress, LZEND_PARSER_DEFAULT, true);
}

TEST(while_searching)
{
    assert_reports(find, LZEND_PARSER_DEFAULT, true);
}
