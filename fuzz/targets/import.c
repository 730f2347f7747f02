/* The reader of the LZ-End Toolkit's parsings accepts what the reference accepts, blames the first
   bad phrase, and reads back what is exported. Any input is tried as a file, and then as the
   description of a list. */
#include "fuzz/support/faults.h"
#include "fuzz/support/lists.h"
#include "fuzz/support/story.h"
#include "opt/cli/formats/foreign.h"
#include "opt/cli/formats/toolkit.h"
#include "opt/tests/support/forge.h"
#include "opt/tests/support/require.h"

static listing read_records(const plain *file, unsigned width)
{
    size_t record = 1 + 2 * (size_t)width, count = (file->size - TOOLKIT_HEADER_SIZE) / record;
    listing list = {require_memory(count, sizeof(lzend_phrase)), count};
    for (size_t k = 0; k < count; k++) {
        const uint8_t *at = file->bytes + TOOLKIT_HEADER_SIZE + k * record;
        uint64_t length = forge_get(at + 1 + width, width);
        list.phrases[k] = (lzend_phrase){length, length > 1 ? forge_get(at + 1, width) : 0, *at};
    }
    return list;
}

static plain write_records(const listing *list, unsigned width)
{
    plain file = plain_from((uint8_t[TOOLKIT_HEADER_SIZE]){7, (uint8_t)(8 * width - 1)},
                            TOOLKIT_HEADER_SIZE);
    for (size_t k = 0; k < list->count; k++) {
        uint8_t record[1 + 2 * TOOLKIT_MAX_WIDTH] = {list->phrases[k].symbol};
        forge_set(record + 1, width, list->phrases[k].source);
        forge_set(record + 1 + width, width, list->phrases[k].length);
        plain_append(&file, record, 1 + 2 * (size_t)width);
    }
    return file;
}

static void expect_export(const lzend *text, const listing *list, unsigned width)
{
    plain exported = {0};
    EXPECT_OK(toolkit_export(text, width, plain_sink, &exported));
    plain expected = write_records(list, width);
    expect_number("the size of the export", exported.size, expected.size);
    expect_bytes("the export", 0, exported.bytes, expected.bytes, expected.size);
    plain_free(&exported);
    plain_free(&expected);
}

static void expect_import(const plain *file)
{
    tell_bytes("import", file->bytes, file->size);
    lzend *text;
    toolkit_fault fault;
    lzend_status status = toolkit_import(file->bytes, file->size, NULL, &text, &fault);
    EXPECT((status == LZEND_OK) == (text != NULL) &&
               (status == LZEND_OK) == (fault.problem == NULL),
           "the handle or the message does not fit the status");
    if (file->size < TOOLKIT_HEADER_SIZE || file->bytes[0] != 7 || file->bytes[1] % 8 != 7 ||
        file->bytes[1] < 31 || file->bytes[1] > 63) {
        expect_status("importing", status, LZEND_ERROR_NOT_ARCHIVE);
        return;
    }
    EXPECT(recognise_foreign(file->bytes, file->size) != NULL, "a parsing is not recognised");
    unsigned width = file->bytes[1] / 8U + 1;
    listing list = read_records(file, width);
    bool whole = (file->size - TOOLKIT_HEADER_SIZE) % (1 + 2 * width) == 0;
    size_t culprit = whole ? first_fault(&list) : list.count;
    if (whole && culprit == list.count) {
        expect_status("importing", status, LZEND_OK);
        listing got = listing_of(text);
        expect_phrases("the import", &got, &list, true);
        listing_free(&got);
        if (width >= toolkit_least_width(lzend_length(text)))
            expect_export(text, &list, width);
    } else {
        EXPECT(status != LZEND_OK && fault.in_phrase, "bad phrase %zu is not refused", culprit);
        expect_number("the phrase that is blamed", fault.phrase, culprit);
    }
    listing_free(&list);
    lzend_free(text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    (void)recognise_foreign(data, size);
    plain file = plain_from(data, size);
    expect_import(&file);
    plain_free(&file);

    input in = {.data = data, .left = size};
    unsigned width =
        TOOLKIT_MIN_WIDTH + (unsigned)take_up_to(&in, TOOLKIT_MAX_WIDTH - TOOLKIT_MIN_WIDTH);
    listing list = take_list(&in);
    take_faults(&in, &list);
    file = write_records(&list, width);
    expect_import(&file);
    plain_free(&file);
    listing_free(&list);
    return 0;
}
