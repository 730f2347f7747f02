/* Archives that earlier releases wrote must open for ever. Never regenerate one: when the format
   gets a new version, add archives of it. */
#include <xxhash.h>

#include "common.h"

static void assert_golden(const char *path, uint64_t phrases, uint64_t length, uint64_t tail_hash)
{
    plain archive = load_project_file(path);
    lzend *text;
    assert_ok(lzend_open_memory(archive.bytes, archive.size, NULL, &text));
    assert_ok(lzend_verify(text));
    assert_int_equal(lzend_phrase_count(text), phrases);
    assert_int_equal(lzend_length(text), length);
    listing list;
    assert_int_equal(oracle_read_archive(archive.bytes, archive.size, &list), REF_OK);
    assert_phrases(text, &list);

    /* The hash covers the last 64 KiB, which is all of every text but the largest. */
    uint8_t tail[64 * KIB];
    size_t size = length < sizeof tail ? length : sizeof tail;
    assert_ok(lzend_read(text, length - size, tail, size, NULL));
    assert_int_equal(XXH64(tail, size, 0), tail_hash);
    ref_phrase *parse = oracle_from_listing(&list);
    memset(tail, 0, size);
    ref_extract(parse, (uint32_t)list.count, length - size, size, tail);
    assert_int_equal(XXH64(tail, size, 0), tail_hash);
    free(parse);
    listing_free(&list);
    lzend_free(text);
    plain_free(&archive);
}

TEST(archives_of_format_version_1_open)
{
    assert_golden("opt/tests/golden/v1/empty.lze", 0, 0, 0xEF46DB3751D8E999);
    assert_golden("opt/tests/golden/v1/one-symbol.lze", 10, 1000, 0x0E2B1EF27944075A);
    assert_golden("opt/tests/golden/v1/binary.lze", 155, 200, 0x25EDE827B582678D);
    assert_golden("opt/tests/golden/v1/edited-blocks.lze", 1305, 49986, 0xB80B308E55956E18);
    assert_golden("opt/tests/golden/v1/terabyte.lze", 40, 1099511627775, 0xDD1ABDBDC2C26B9A);
}
