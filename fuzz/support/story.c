#include "fuzz/support/story.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    SHOWN = 120, /* bytes at each end of a long string */
    AROUND = 16  /* bytes on each side of a difference */
};

bool telling(void)
{
    static int known = -1;
    if (known < 0)
        known = getenv("FUZZ_TELL") != NULL;
    return known;
}

static void print_line(const char *label, const char *format, va_list arguments)
{
    (void)fputs(label, stderr);
    (void)vfprintf(stderr, format, arguments);
    (void)fputc('\n', stderr);
}

static void print_quoted(const uint8_t *bytes, size_t size)
{
    (void)fputc('"', stderr);
    for (size_t i = 0; i < size; i++) {
        bool plain = bytes[i] >= ' ' && bytes[i] <= '~' && bytes[i] != '"' && bytes[i] != '\\';
        (void)fprintf(stderr, plain ? "%c" : "\\%03o", bytes[i]);
    }
    (void)fputc('"', stderr);
}

void tell(const char *format, ...)
{
    if (!telling())
        return;
    va_list arguments;
    va_start(arguments, format);
    print_line("", format, arguments);
    va_end(arguments);
}

void tell_bytes(const char *label, const void *data, size_t size)
{
    if (!telling())
        return;
    const uint8_t *bytes = data;
    (void)fprintf(stderr, "%s (%zu bytes): ", label, size);
    if (size / 2 > SHOWN) {
        print_quoted(bytes, SHOWN);
        (void)fputs(" ... ", stderr);
        bytes += size - SHOWN;
        size = SHOWN;
    }
    print_quoted(bytes, size);
    (void)fputc('\n', stderr);
}

void finding(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_line("FINDING: ", format, arguments);
    va_end(arguments);
    abort();
}

void expect_status(const char *call, lzend_status got, lzend_status expected)
{
    EXPECT(got == expected, "%s gives \"%s\", not \"%s\"", call, lzend_strerror(got),
           lzend_strerror(expected));
}

void expect_number(const char *what, uint64_t got, uint64_t expected)
{
    EXPECT(got == expected, "%s is %" PRIu64 ", not %" PRIu64, what, got, expected);
}

void expect_bytes(const char *what, uint64_t offset, const uint8_t *got, const uint8_t *expected,
                  size_t size)
{
    if (size == 0 || memcmp(got, expected, size) == 0)
        return;
    size_t at = 0;
    while (got[at] == expected[at])
        at++;
    size_t from = at > AROUND ? at - AROUND : 0, to = size - at > AROUND ? at + AROUND : size;
    tell("from offset %" PRIu64 ":", offset + from);
    tell_bytes("  got     ", got + from, to - from);
    tell_bytes("  expected", expected + from, to - from);
    finding("%s first differs at offset %" PRIu64, what, offset + at);
}
