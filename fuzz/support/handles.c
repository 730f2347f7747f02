#include "fuzz/support/handles.h"

#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "fuzz/support/story.h"
#include "opt/tests/support/forge.h"
#include "opt/tests/support/require.h"

int file_in_memory(const plain *bytes, uint8_t origin)
{
    int file = memfd_create("archive", MFD_CLOEXEC);
    REQUIRE(file >= 0 && lseek(file, origin, SEEK_SET) == origin);
    REQUIRE(pwrite(file, bytes->bytes, bytes->size, origin) == (ssize_t)bytes->size);
    return file;
}

lzend_status take_opened(input *in, const plain *archive, const lzend_options *options, lzend **out)
{
    bool from_descriptor = take_one_in(in, 8);
    tell("open %zu bytes from %s", archive->size, from_descriptor ? "a descriptor" : "memory");
    if (!from_descriptor)
        return lzend_open_memory(archive->bytes, archive->size, options, out);
    int file = file_in_memory(archive, take_byte(in));
    lzend_status status = lzend_open_descriptor(file, options, out);
    close(file);
    return status;
}

lzend *take_handle(input *in, const model *expected, const lzend_options *options)
{
    lzend *text;
    if (take_one_in(in, 2)) {
        unsigned shift = (unsigned)take_up_to(in, 8);
        tell("write an archive with blocks of %u phrases", 1U << shift);
        plain archive = forge_archive(expected->list.phrases, expected->count, shift);
        EXPECT_OK(take_opened(in, &archive, options, &text));
        plain_free(&archive);
    } else {
        tell("make a handle from the phrases");
        EXPECT_OK(
            lzend_from_phrases(expected->list.phrases, expected->count, options, &text, NULL));
    }
    return text;
}

plain expect_saved(const lzend *text, const model *expected)
{
    tell("save");
    size_t size = lzend_archive_size(text);
    plain archive = {require_memory(size, 1), size, size};
    EXPECT_OK(lzend_save_memory(text, archive.bytes, size));

    listing read;
    EXPECT(oracle_read_archive(archive.bytes, size, &read) == REF_OK,
           "the reference rejects a saved archive");
    expect_phrases("the saved list", &read, &expected->list, true);
    listing_free(&read);

    plain forged = forge_archive(expected->list.phrases, expected->count,
                                 (unsigned)forge_get(archive.bytes + FORGE_SHIFT, 2));
    memcpy(forged.bytes + FORGE_DRIFT, archive.bytes + FORGE_DRIFT, FORGE_ALPHABET - FORGE_DRIFT);
    forge_reseal(forged.bytes, forged.size);
    expect_number("lzend_archive_size", size, forged.size);
    expect_bytes("the saved archive", 0, archive.bytes, forged.bytes, size);
    plain_free(&forged);
    return archive;
}

lzend *take_reopened(input *in, lzend *text, const model *expected, const lzend_options *options)
{
    plain archive = expect_saved(text, expected);
    lzend_free(text);
    EXPECT_OK(take_opened(in, &archive, options, &text));
    plain_free(&archive);
    return text;
}
