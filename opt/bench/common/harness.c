#include "harness.h"

#include <stdarg.h>
#include <string.h>

static int count_words(const char *usage)
{
    int words = *usage != '\0';
    for (; *usage != '\0'; usage++)
        words += *usage == ' ';
    return words;
}

int dispatch(const measurement *measurements, size_t count, int argc, char **argv)
{
    for (size_t i = 0; i < count; i++) {
        const measurement *chosen = &measurements[i];
        if (argc == 2 + count_words(chosen->usage) && strcmp(argv[1], chosen->name) == 0) {
            chosen->run(argv + 2);
            return fflush(stdout) != 0;
        }
    }
    for (size_t i = 0; i < count; i++)
        fprintf(stderr, "%s %s %s %s\n", i == 0 ? "usage:" : "      ", argv[0],
                measurements[i].name, measurements[i].usage);
    return 2;
}

double real_argument(const char *word)
{
    char *end;
    double value = strtod(word, &end);
    REQUIRE(end != word && *end == '\0');
    return value;
}

uint64_t whole_argument(const char *word)
{
    char *end;
    uint64_t value = strtoull(word, &end, 10);
    REQUIRE(end != word && *end == '\0');
    return value;
}

void report(double value, const char *name_format, ...)
{
    va_list parts;
    va_start(parts, name_format);
    vprintf(name_format, parts);
    va_end(parts);
    printf("\t%.15g\n", value);
}

plain load_file(const char *path)
{
    plain content;
    if (!plain_load(path, &content)) {
        perror(path);
        exit(1);
    }
    return content;
}

void store_file(const char *path, const void *data, size_t size)
{
    FILE *file = fopen(path, "wb");
    if (file == NULL || fwrite(data, 1, size, file) != size || fclose(file) != 0) {
        perror(path);
        exit(1);
    }
}

lzend *parse_with(lzend_parser parser, const plain *input)
{
    lzend_options options = LZEND_OPTIONS_INIT;
    options.parser = parser;
    lzend *text;
    REQUIRE_OK(lzend_compress(input->bytes, input->size, &options, &text));
    return text;
}

void compress_to_file(const plain *input, const char *path)
{
    lzend *text = parse_with(LZEND_PARSER_DEFAULT, input);
    REQUIRE_OK(lzend_save(text, path));
    lzend_free(text);
}

lzend *reopened(const lzend *text)
{
    plain archive = plain_archive(text);
    lzend *copy;
    REQUIRE_OK(lzend_open_memory(archive.bytes, archive.size, NULL, &copy));
    plain_free(&archive);
    return copy;
}

void fill_random(rng *dice, uint8_t *bytes, size_t size, uint8_t first, unsigned letters)
{
    for (size_t i = 0; i < size; i++)
        bytes[i] = (uint8_t)(first + rng_below(dice, letters));
}
