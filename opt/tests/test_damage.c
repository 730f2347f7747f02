/* Archives that are cut short, altered, or forged with valid checksums. */
#include "common.h"

/* Two blocks; and enough blocks to be checked only on demand. */
static const size_t phrase_counts[] = {270, LAZY_PHRASES};

static plain archive_of(const specimen *subject)
{
    lzend *text = listing_text(&subject->list, NULL);
    plain archive = plain_archive(text);
    lzend_free(text);
    return archive;
}

static bool means_damage(lzend_status status)
{
    return status == LZEND_ERROR_CORRUPT || status == LZEND_ERROR_TRUNCATED ||
           status == LZEND_ERROR_NOT_ARCHIVE || status == LZEND_ERROR_VERSION;
}

/* The status of opening and verifying. The reference must come to the same verdict, and however
   much the archive claims, the library must not ask for much memory. */
static lzend_status verdict(const uint8_t *bytes, size_t size)
{
    plain exact = plain_from(bytes, size);
    ledger books = {.limit = MIB + size};
    lzend_options options = ledger_options(&books);
    lzend *text;
    lzend_status status = lzend_open_memory(exact.bytes, size, &options, &text);
    if (status == LZEND_OK)
        status = lzend_verify(text);
    else
        assert_null(text);
    assert_true(status == LZEND_OK || means_damage(status));

    listing list;
    assert_int_equal(oracle_read_archive(exact.bytes, size, &list) == REF_OK, status == LZEND_OK);
    books.limit = 0;
    if (status == LZEND_OK)
        assert_phrases(text, &list);
    lzend_free(text);
    assert_int_equal(books.live, 0);
    listing_free(&list);
    plain_free(&exact);
    return status;
}

TEST(every_proper_prefix_is_truncated)
{
    for (size_t i = 0; i < COUNT(phrase_counts); i++) {
        specimen subject = specimen_new(phrase_counts[i], 1);
        plain archive = archive_of(&subject);
        assert_true(means_damage(verdict(archive.bytes, 0)));
        for (size_t size = 1; size < archive.size; size++) {
            lzend *text;
            assert_status(lzend_open_memory(archive.bytes, size, NULL, &text),
                          LZEND_ERROR_TRUNCATED);
            if (size < 1000)
                assert_status(verdict(archive.bytes, size), LZEND_ERROR_TRUNCATED);
        }
        archive.size--;
        write_file("short.lze", &archive);
        lzend *text;
        assert_status(lzend_open("short.lze", &text), LZEND_ERROR_TRUNCATED);
        plain_free(&archive);
        specimen_free(&subject);
    }
}

static void flip(plain *archive, size_t bit)
{
    archive->bytes[bit / 8] ^= (uint8_t)(1 << bit % 8);
}

TEST(every_flipped_bit_of_a_small_archive_is_found_at_once)
{
    const size_t counts[] = {0, 1, phrase_counts[0]};
    for (size_t i = 0; i < COUNT(counts); i++) {
        specimen subject = specimen_new(counts[i], 1);
        plain archive = archive_of(&subject);
        for (size_t bit = 0; bit < 8 * archive.size; bit++) {
            flip(&archive, bit);
            lzend *text;
            assert_true(means_damage(lzend_open_memory(archive.bytes, archive.size, NULL, &text)));
            assert_true(means_damage(verdict(archive.bytes, archive.size)));
            flip(&archive, bit);
        }
        plain_free(&archive);
        specimen_free(&subject);
    }
}

/* Calls that need every block fail, and the others fail or are right. */
static void assert_never_wrong(lzend *text, const plain *model, rng *dice)
{
    for (unsigned round = 0; round < 10; round++) {
        uint8_t bytes[100];
        size_t offset = rng_below(dice, model->size - sizeof bytes), got = 9;
        lzend_status status = lzend_read(text, offset, bytes, sizeof bytes, &got);
        assert_true(status == LZEND_OK ? memcmp(bytes, model->bytes + offset, sizeof bytes) == 0
                                       : means_damage(status) && got == 0);
    }
    plain output = plain_from(NULL, 0);
    assert_true(means_damage(lzend_decompress(text, 0, UINT64_MAX, plain_sink, &output)));
    assert_true(memcmp(output.bytes, model->bytes, output.size) == 0);
    plain_free(&output);
    assert_true(means_damage(lzend_verify(text)));
    assert_int_equal(lzend_archive_size(text), 0);
    assert_true(means_damage(lzend_find(text, "ab", 2, discard_offset, NULL)));
    assert_true(means_damage(lzend_replace(text, 0, 1, "x", 1)));
    assert_true(means_damage(lzend_recompress(text, LZEND_PARSER_DEFAULT)));
    assert_true(means_damage(lzend_save_stream(text, discard_bytes, NULL)));
    assert_int_equal(lzend_length(text), model->size);
}

TEST(a_flipped_bit_of_a_lazy_archive_never_gives_wrong_bytes)
{
    rng dice = {1};
    specimen subject = specimen_new(LAZY_PHRASES, 1);
    plain archive = archive_of(&subject);
    unsigned opened = 0;
    /* The steps grow, so that the header and the directory get their share. */
    for (size_t bit = 0; bit < 8 * archive.size; bit += 1 + rng_below(&dice, 8 + bit / 12)) {
        flip(&archive, bit);
        write_file("flipped.lze", &archive);
        flip(&archive, bit);
        lzend *text;
        lzend_status status = lzend_open("flipped.lze", &text);
        if (status == LZEND_OK)
            assert_never_wrong(text, &subject.model, &dice);
        else
            assert_true(means_damage(status));
        opened += status == LZEND_OK;
        lzend_free(text);
    }
    assert_true(opened > 50);
    plain_free(&archive);
    specimen_free(&subject);
}

static void assert_source_refused(specimen *subject, size_t k, uint64_t source)
{
    lzend_phrase *phrases = subject->list.phrases, kept = phrases[k];
    phrases[k].source = source;
    plain archive = forge_archive(phrases, subject->list.count, 8);
    phrases[k] = kept;
    assert_status(verdict(archive.bytes, archive.size), LZEND_ERROR_CORRUPT);

    uint64_t start = 0;
    for (size_t i = 0; i < k; i++)
        start += phrases[i].length;
    write_file("forged.lze", &archive);
    lzend *text;
    uint8_t byte;
    lzend_status status = lzend_open("forged.lze", &text);
    if (status == LZEND_OK) {
        assert_status(lzend_read(text, start, &byte, 1, NULL), LZEND_ERROR_CORRUPT);
        status = lzend_replace(text, start, 1, "x", 1);
    }
    assert_status(status, LZEND_ERROR_CORRUPT);
    lzend_free(text);
    plain_free(&archive);
}

TEST(valid_checksums_do_not_excuse_a_bad_source)
{
    for (size_t i = 0; i < COUNT(phrase_counts); i++) {
        specimen subject = specimen_new(phrase_counts[i], 1);
        const size_t places[] = {5, subject.list.count / 2, subject.list.count - 12};
        for (size_t j = 0; j < COUNT(places); j++) {
            size_t k = places[j];
            while (subject.list.phrases[k].length < 3)
                k++;
            assert_source_refused(&subject, k, k);
            assert_source_refused(&subject, k, k + 1);
            assert_source_refused(&subject, k, 0); /* which has one byte to give */
        }
        specimen_free(&subject);
    }
}

static void assert_field_refused(const plain *archive, size_t offset, unsigned size, uint64_t value,
                                 lzend_status status)
{
    plain forged = plain_from(archive->bytes, archive->size);
    forge_set(forged.bytes + offset, size, value);
    forge_reseal(forged.bytes, forged.size);
    assert_status(verdict(forged.bytes, forged.size), status);
    plain_free(&forged);
}

TEST(valid_checksums_do_not_excuse_a_bad_header)
{
    const lzend_status corrupt = LZEND_ERROR_CORRUPT;
    for (size_t i = 0; i < COUNT(phrase_counts); i++) {
        specimen subject = specimen_new(phrase_counts[i], 1);
        plain archive = archive_of(&subject);
        assert_field_refused(&archive, 1, 1, 'X', LZEND_ERROR_NOT_ARCHIVE);
        assert_field_refused(&archive, FORGE_VERSION, 2, 0, LZEND_ERROR_VERSION);
        assert_field_refused(&archive, FORGE_VERSION, 2, 2, LZEND_ERROR_VERSION);
        assert_field_refused(&archive, FORGE_SHIFT, 2, 9, corrupt);
        assert_field_refused(&archive, FORGE_SHIFT, 2, 264, corrupt);
        assert_field_refused(&archive, FORGE_COUNT, 4, 0, corrupt);
        assert_field_refused(&archive, FORGE_COUNT, 4, subject.list.count - 1, corrupt);
        assert_field_refused(&archive, FORGE_COUNT, 4, UINT32_MAX, corrupt);
        assert_field_refused(&archive, FORGE_LENGTH, 8, subject.model.size + 1, corrupt);
        assert_field_refused(&archive, FORGE_LENGTH, 8, LZEND_MAX_LENGTH, corrupt);
        assert_field_refused(&archive, FORGE_ALPHABET + 'a' / 8, 1, 0, corrupt);
        assert_field_refused(&archive, FORGE_DIRECTORY, 8, 1, corrupt);
        plain_append(&archive, "", 1);
        assert_status(verdict(archive.bytes, archive.size), corrupt);
        plain_free(&archive);
        specimen_free(&subject);
    }
}

TEST(a_claim_of_billions_of_phrases_allocates_nothing)
{
    plain archive = forge_archive(&(lzend_phrase){1, 0, 'a'}, 1, 8);
    forge_set(archive.bytes + FORGE_COUNT, 4, LZEND_MAX_PHRASES);
    forge_set(archive.bytes + FORGE_LENGTH, 8, LZEND_MAX_LENGTH);
    forge_reseal(archive.bytes, archive.size);
    assert_true(means_damage(verdict(archive.bytes, archive.size)));
    plain_free(&archive);
}

TEST(both_readers_agree_on_every_flipped_bit_under_fresh_checksums)
{
    specimen subject = specimen_new(70, 1);
    plain archive = forge_archive(subject.list.phrases, subject.list.count, 5);
    unsigned accepted = 0;
    for (size_t bit = 0; bit < 8 * archive.size; bit++) {
        plain forged = plain_from(archive.bytes, archive.size);
        flip(&forged, bit);
        forge_reseal(forged.bytes, forged.size);
        accepted += verdict(forged.bytes, forged.size) == LZEND_OK;
        plain_free(&forged);
    }
    assert_in_range(accepted, archive.size, 7 * archive.size);
    plain_free(&archive);
    specimen_free(&subject);
}

TEST(another_kind_of_file_is_no_archive)
{
    const char *const files[] = {"x", "\x1F\x8B\x08", "A line of text.\n"};
    for (size_t i = 0; i < COUNT(files); i++)
        assert_status(verdict((const uint8_t *)files[i], strlen(files[i])),
                      LZEND_ERROR_NOT_ARCHIVE);
}
