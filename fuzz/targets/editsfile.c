/* The reader of EDITS files. Any input is tried as a file, which is read or refused at a line that
   exists. It is then taken to describe edits and a way of typing them, which must read back. */
#include <stdarg.h>
#include <string.h>

#include "fuzz/support/input.h"
#include "fuzz/support/story.h"
#include "fuzz/support/texts.h"
#include "opt/cli/formats/edits.h"
#include "opt/tests/support/require.h"

enum {
    MOST_LINES = 20,
    LONGEST_TEXT = 40
};

static void try_any_bytes(const char *data, size_t size)
{
    tell_bytes("read", data, size);
    size_t most_lines = 1, line = 0;
    for (size_t i = 0; i < size; i++)
        most_lines += data[i] == '\n' || data[i] == '\r';
    edit_list list;
    edits_fault fault;
    if (!edits_parse(data, size, &list, &fault)) {
        EXPECT(list.count == 0, "a refused file leaves edits");
        EXPECT(fault.line >= 1 && fault.line <= most_lines, "line %zu is blamed", fault.line);
        EXPECT(fault.subject != NULL && fault.problem != NULL, "a refusal has no message");
        EXPECT(fault.word == NULL ||
                   (fault.word >= data && fault.word + fault.word_size <= data + size),
               "the quoted word is not in the file");
        return;
    }
    for (const listed_edit *edit = list.edits; edit != NULL && edit < list.edits + list.count;
         edit++) {
        EXPECT(edit->line > line && edit->line <= most_lines, "an edit is on line %zu", edit->line);
        EXPECT(edit->data >= list.bytes && edit->data + edit->size <= list.bytes + size,
               "the text of line %zu is out of place", edit->line);
        line = edit->line;
    }
    edits_free(&list);
}

__attribute__((format(printf, 2, 3))) static void type(plain *file, const char *format, ...)
{
    char word[32];
    va_list arguments;
    va_start(arguments, format);
    int size = vsnprintf(word, sizeof word, format, arguments);
    va_end(arguments);
    plain_append(file, word, (size_t)size);
}

static void type_blanks(input *in, plain *file)
{
    static const char *const blanks[] = {" ", "\t", "  ", " \t "};
    type(file, "%s", blanks[take_up_to(in, 3)]);
}

static uint64_t type_number(input *in, plain *file)
{
    unsigned unit = (unsigned)take_up_to(in, 4);
    uint64_t value = take_size(in, UINT64_MAX >> 10 * unit);
    type(file, take_one_in(in, 4) ? "0x%" PRIx64 : "%" PRIu64, value);
    if (unit > 0)
        type(file, take_one_in(in, 2) ? "%ciB" : "%c", "KMGT"[unit - 1]);
    return value << 10 * unit;
}

static void type_text(input *in, plain *file, const plain *text)
{
    static const char bytes[] = "\a\b\f\n\r\t\v\\'\"?", letters[] = "abfnrtv\\'\"?";
    input noise = take_noise(in);
    for (size_t i = 0; i < text->size; i++) {
        uint8_t byte = text->bytes[i];
        const char *named = memchr(bytes, byte, sizeof bytes - 1);
        uint64_t style = take_up_to(&noise, 7);
        if (style == 0 && byte < 0x80)
            type(file, "\\u%04x", byte);
        else if (style == 1)
            type(file, "\\%03o", byte);
        else if (style == 2 || byte == 0 || (byte == ' ' && i == 0))
            type(file, "\\x%02X", byte);
        else if (named != NULL)
            type(file, "\\%c", letters[named - bytes]);
        else
            plain_append(file, &byte, 1);
    }
}

static listed_edit type_edit(input *in, plain *file, const plain *text)
{
    listed_edit edit = {.data = (const char *)text->bytes, .size = text->size};
    if (take_one_in(in, 4))
        type_blanks(in, file);
    edit.at.from_end = take_one_in(in, 3);
    if (edit.at.from_end)
        type(file, take_one_in(in, 2) ? "end-" : "-");
    edit.at.distance = type_number(in, file);
    type_blanks(in, file);
    edit.remove = type_number(in, file);
    if (text->size > 0)
        type_blanks(in, file);
    type_text(in, file, text);
    return edit;
}

static void expect_read_back(const plain *file, const listed_edit *typed, size_t count)
{
    tell_bytes("read", file->bytes, file->size);
    edit_list list;
    edits_fault fault;
    if (!edits_parse((const char *)file->bytes, file->size, &list, &fault))
        finding("line %zu is refused: %s %s", fault.line, fault.subject, fault.problem);
    expect_number("the number of edits", list.count, count);
    for (size_t i = 0; i < count; i++) {
        const listed_edit *got = &list.edits[i];
        expect_number("the line", got->line, typed[i].line);
        expect_number("the offset", got->at.distance, typed[i].at.distance);
        expect_number("counting from the end", got->at.from_end, typed[i].at.from_end);
        expect_number("the length", got->remove, typed[i].remove);
        expect_number("the size of the text", got->size, typed[i].size);
        expect_bytes("the text", 0, (const uint8_t *)got->data, (const uint8_t *)typed[i].data,
                     got->size);
    }
    edits_free(&list);
}

static void try_typed(input *in)
{
    static const char *const line_ends[] = {"\n", "\r\n", "\r"};
    const char *line_end = line_ends[take_up_to(in, 2)];
    plain file = plain_from("\xEF\xBB\xBF", take_one_in(in, 4) ? 3 : 0), texts[MOST_LINES];
    listed_edit typed[MOST_LINES];
    size_t count = 0;
    for (size_t line = 1; line <= MOST_LINES && in->left > 0; line++) {
        if (take_one_in(in, 4)) {
            type(&file, "%s", take_one_in(in, 2) ? " # 1 2 \\q" : "");
        } else {
            texts[count] = take_text(in, LONGEST_TEXT);
            typed[count] = type_edit(in, &file, &texts[count]);
            typed[count++].line = line;
        }
        if (in->left > 0)
            type(&file, "%s", line_end);
    }
    expect_read_back(&file, typed, count);
    while (count > 0)
        plain_free(&texts[--count]);
    plain_free(&file);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    try_any_bytes((const char *)data, size);
    try_typed(&(input){.data = data, .left = size});
    return 0;
}
