/* A stream far longer than the parser's memory. The sanitizers would make it take minutes, so this
   program is built without them. */
#include "common.h"

TEST(a_long_stream_is_parsed_in_bounded_memory)
{
    ledger books = {0};
    lzend_options options = ledger_options(&books);
    plain rare = sample_text(SAMPLE_NOISE, 64 * KIB, 1),
          usual = sample_text(SAMPLE_VERSIONS, MIB, 2);
    const uint64_t repeats = 300;
    lzend_writer *writer;
    assert_ok(lzend_writer_new(&options, &writer));
    assert_ok(lzend_writer_write(writer, rare.bytes, rare.size));
    for (uint64_t i = 0; i < repeats; i++)
        assert_ok(lzend_writer_write(writer, usual.bytes, usual.size));
    assert_ok(lzend_writer_write(writer, rare.bytes, rare.size));
    lzend *text;
    assert_ok(lzend_writer_finish(writer, &text));
    lzend_writer_free(writer);
    assert_at_most(books.peak, 256000000 + 32 * lzend_phrase_count(text));

    /* The last piece repeats what left memory long ago, and is still found. */
    uint64_t offset = rare.size + repeats * usual.size, first;
    assert_int_equal(lzend_length(text), offset + rare.size);
    assert_ok(lzend_phrase_at(text, offset, &first));
    assert_at_most(lzend_phrase_count(text) - first, rare.size / 100);
    plain tail = {0};
    assert_ok(lzend_decompress(text, offset - usual.size, UINT64_MAX, plain_sink, &tail));
    plain_append(&usual, rare.bytes, rare.size);
    assert_true(plain_equal(&tail, &usual));
    lzend_free(text);
    plain_free(&tail);
    plain_free(&rare);
    plain_free(&usual);
}

TEST(a_stream_that_outgrows_its_buffer_gives_the_phrases_of_one_call)
{
    plain model = sample_text(SAMPLE_VERSIONS, 110 * MIB, 1);
    lzend *whole = compress_plain(&model, NULL), *streamed = compress_in_pieces(&model, 0, NULL);
    listing list = listing_of(whole);
    assert_phrases(streamed, &list);
    assert_true(plain_matches(&model, streamed));
    listing_free(&list);
    lzend_free(whole);
    lzend_free(streamed);
    plain_free(&model);
}
