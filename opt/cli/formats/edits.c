#include "opt/cli/formats/edits.h"

#include <stdlib.h>
#include <string.h>

/* The part of a line, or of the file, that is still to be read. */
typedef struct {
    const char *next, *end;
} cursor;

static size_t left(cursor text)
{
    return (size_t)(text.end - text.next);
}

static bool skip_prefix(cursor *text, const char *prefix)
{
    size_t size = strlen(prefix);
    bool found = left(*text) >= size && memcmp(text->next, prefix, size) == 0;
    text->next += found ? size : 0;
    return found;
}

static bool is_blank(char letter)
{
    return letter == ' ' || letter == '\t';
}

static size_t skip_blanks(cursor *line)
{
    size_t count = 0;
    for (; line->next < line->end && is_blank(*line->next); line->next++)
        count++;
    return count;
}

static cursor take_word(cursor *line)
{
    cursor word = {line->next, line->next};
    while (word.end < line->end && !is_blank(*word.end))
        word.end++;
    line->next = word.end;
    return word;
}

static cursor take_line(cursor *file)
{
    cursor line = {file->next, file->next};
    while (line.end < file->end && *line.end != '\n' && *line.end != '\r')
        line.end++;
    file->next = line.end;
    /* The first is what CRLF becomes when it is converted twice. */
    (void)(skip_prefix(file, "\r\r\n") || skip_prefix(file, "\r\n") || skip_prefix(file, "\n") ||
           skip_prefix(file, "\r"));
    return line;
}

static bool refuse(edits_fault *fault, const char *subject, cursor word, const char *problem)
{
    fault->subject = subject;
    fault->word = word.next;
    fault->word_size = word.next != NULL ? left(word) : 0;
    fault->problem = problem;
    return false;
}

static const cursor NO_WORD = {NULL, NULL};

/* ---- TEXT. No escape is shorter than the bytes that it stands for. ---- */

static void put_utf8(char **out, uint64_t code)
{
    static const uint8_t LEADS[] = {0x00, 0xC0, 0xE0, 0xF0};
    int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *(*out)++ = (char)(LEADS[more] | code >> (6 * more));
    while (more-- > 0)
        *(*out)++ = (char)(0x80 | ((code >> (6 * more)) & 0x3F));
}

static const char *take_character(cursor *line, size_t digits, char **out)
{
    uint64_t code;
    if (parse_digits(&line->next, line->end, 16, digits, &code) != digits)
        return "is cut short; \\u takes 4 hexadecimal digits and \\U takes 8";
    if (code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF))
        return "is not a Unicode character; write one above U+FFFF as \\U and 8 digits";
    put_utf8(out, code);
    return NULL;
}

/* Reads what follows a backslash. Returns NULL, or the problem. */
static const char *take_escape(cursor *line, char **out)
{
    static const char LETTERS[] = "abfnrtv\\'\"? ", BYTES[] = "\a\b\f\n\r\t\v\\'\"? ";
    uint64_t value;
    if (line->next == line->end)
        return "ends the line; write a backslash as \\\\ and a line break as \\n";
    if (skip_prefix(line, "u"))
        return take_character(line, 4, out);
    if (skip_prefix(line, "U"))
        return take_character(line, 8, out);
    if (skip_prefix(line, "x")) {
        if (parse_digits(&line->next, line->end, 16, 2, &value) == 0)
            return "has no digits; write a byte like \\x7f, and a backslash as \\\\";
    } else if (parse_digits(&line->next, line->end, 8, 3, &value) == 0) {
        const char *letter = memchr(LETTERS, *line->next++, sizeof LETTERS - 1);
        if (letter == NULL) {
            while (line->next < line->end && (*line->next & 0xC0) == 0x80)
                line->next++; /* so that the message quotes a whole character */
            return "is not one of C's; write a backslash as \\\\";
        }
        value = (uint8_t)BYTES[letter - LETTERS];
    }
    if (value > UINT8_MAX)
        return "is more than a byte; the most is \\377";
    *(*out)++ = (char)value;
    return NULL;
}

static bool take_text(cursor line, char **out, edits_fault *fault)
{
    while (line.next < line.end) {
        const char *start = line.next++;
        if (*start != '\\') {
            *(*out)++ = *start;
            continue;
        }
        const char *problem = take_escape(&line, out);
        if (problem != NULL)
            return refuse(fault, "the escape", (cursor){start, line.next}, problem);
    }
    return true;
}

/* ---- Lines ---- */

static bool refuse_number(edits_fault *fault, const char *subject, cursor word, const char *problem)
{
    /* It comes with lines pasted from web pages, and the message would show it as a space. */
    if (memmem(word.next, left(word), "\xC2\xA0", 2) != NULL)
        problem = "holds a no-break space; put a space or a tab between the fields";
    return refuse(fault, subject, word, problem);
}

static bool parse_line(cursor line, listed_edit *edit, char **out, edits_fault *fault)
{
    cursor word = take_word(&line);
    const char *problem = parse_position(word.next, left(word), &edit->at);
    if (problem != NULL && left(line) == 0)
        problem = "is not a number, or lacks blanks; a line is OFFSET LENGTH TEXT";
    if (problem != NULL)
        return refuse_number(fault, "OFFSET", word, problem);

    skip_blanks(&line);
    word = take_word(&line);
    if (left(word) == 0)
        return refuse(fault, "LENGTH", NO_WORD, "is missing; a line is OFFSET LENGTH TEXT");
    problem = parse_size(word.next, left(word), &edit->remove);
    if (problem != NULL)
        return refuse_number(fault, "LENGTH", word, problem);

    /* This can only be meant to insert blanks, and would silently do nothing. */
    if (skip_blanks(&line) > 1 && left(line) == 0 && edit->remove == 0)
        return refuse(fault, "TEXT", NO_WORD, "is only blanks; write a space as \\x20");
    edit->data = *out;
    if (!take_text(line, out, fault))
        return false;
    edit->size = (size_t)(*out - edit->data);
    return true;
}

static bool out_of_memory(edits_fault *fault)
{
    return refuse(fault, "the file", NO_WORD, "does not fit in memory; split it");
}

static bool add_edit(edit_list *list, listed_edit edit, edits_fault *fault)
{
    if (list->count == list->capacity) {
        size_t capacity = 2 * list->capacity + 16;
        listed_edit *edits = reallocarray(list->edits, capacity, sizeof *edits);
        if (edits == NULL)
            return out_of_memory(fault);
        list->edits = edits;
        list->capacity = capacity;
    }
    list->edits[list->count++] = edit;
    return true;
}

static bool parse_lines(cursor file, edit_list *list, edits_fault *fault)
{
    for (char *out = list->bytes; left(file) > 0; fault->line++) {
        cursor line = take_line(&file);
        if (skip_prefix(&line, "\x89LZE"))
            return refuse(fault, "the file", NO_WORD, "is an archive; name it before EDITS");
        if (skip_prefix(&line, "\xFF\xFE") || skip_prefix(&line, "\xFE\xFF"))
            return refuse(fault, "the file", NO_WORD, "is UTF-16 or UTF-32; save it as UTF-8");
        if (memchr(line.next, '\0', left(line)) != NULL)
            return refuse(fault, "the file", NO_WORD,
                          "holds a zero byte, as binary and UTF-16 files do; save it as UTF-8, "
                          "and write that byte as \\0");
        /* Files that were joined have a byte-order mark on later lines too. */
        while (skip_prefix(&line, "\xEF\xBB\xBF") || skip_blanks(&line) > 0)
            continue;
        if (left(line) == 0 || *line.next == '#')
            continue;
        listed_edit edit = {.line = fault->line};
        if (!parse_line(line, &edit, &out, fault) || !add_edit(list, edit, fault))
            return false;
    }
    return true;
}

bool edits_parse(const char *data, size_t size, edit_list *list, edits_fault *fault)
{
    *list = (edit_list){0};
    *fault = (edits_fault){.line = 1};
    if (size == 0)
        return true;
    list->bytes = malloc(size);
    if (list->bytes == NULL)
        return out_of_memory(fault);
    if (parse_lines((cursor){data, data + size}, list, fault))
        return true;
    edits_free(list);
    return false;
}

void edits_free(edit_list *list)
{
    free(list->edits);
    free(list->bytes);
    *list = (edit_list){0};
}
