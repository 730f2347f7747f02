#include "fuzz/support/streams.h"

#include "fuzz/support/story.h"

lzend_status take_streamed(input *in, const plain *bytes, const lzend_options *options, lzend **out)
{
    size_t longest = 1 + bytes->size / 256 + take_size(in, bytes->size);
    input noise = take_noise(in);
    tell("stream it in writes of up to %zu bytes", longest);
    lzend_writer *writer;
    *out = NULL;
    lzend_status status = lzend_writer_new(options, &writer);
    if (status != LZEND_OK) {
        EXPECT(writer == NULL, "a failed call returns a writer");
        return status;
    }
    for (size_t done = 0; done < bytes->size && status == LZEND_OK;) {
        /* The writer may not rely on a piece once the call has returned. */
        size_t size = least(take_up_to(&noise, longest), bytes->size - done);
        plain piece = plain_from(bytes->bytes + done, size);
        status = lzend_writer_write(writer, piece.bytes, size);
        plain_free(&piece);
        done += size;
    }
    if (status == LZEND_OK)
        status = lzend_writer_finish(writer, out);
    lzend *again;
    EXPECT(lzend_writer_write(writer, "x", 1) != LZEND_OK &&
               lzend_writer_finish(writer, &again) != LZEND_OK && again == NULL,
           "a writer goes on after it has failed or finished");
    lzend_writer_free(writer);
    return status;
}
