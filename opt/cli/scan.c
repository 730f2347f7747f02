#include "opt/cli/scan.h"

#include <ctype.h>
#include <getopt.h>
#include <stdarg.h>
#include <string.h>

#include "opt/cli/io/complain.h"

enum {
    OPERAND = 1,     /* what getopt_long returns for one */
    FIRST_LONG = 256 /* plus the kind: what it returns for a long option */
};

bool wrong_usage(const command *chosen, const char *format, ...)
{
    char message[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    complain(chosen->name, "%s", message);
    if (chosen->name == NULL)
        fputs("Try 'lzend --help'.\n", stderr);
    else
        fprintf(stderr, "Usage: lzend %s %s\nTry 'lzend %s --help'.\n", chosen->name,
                chosen->synopsis, chosen->name);
    return false;
}

typedef struct {
    char letters[2 * OPTION_KINDS + 16];
    struct option names[OPTION_KINDS + 1];
} getopt_tables;

static void fill_tables(getopt_tables *tables, unsigned allowed)
{
    /* "-" returns operands in order, and ":" leaves complaining to us. */
    char *letter = stpcpy(tables->letters, allowed & FLAG(FAST) ? "-:2345678" : "-:");
    struct option *name = tables->names;
    for (int kind = 0; kind < OPTION_KINDS; kind++) {
        const option_entry *option = &OPTIONS[kind];
        if (!(allowed >> kind & 1))
            continue;
        int argument = option->argument != NULL ? required_argument : no_argument;
        *name++ = (struct option){option->name, argument, NULL, FIRST_LONG + kind};
        if (option->letter != 0)
            *letter++ = option->letter;
        if (option->letter != 0 && option->argument != NULL)
            *letter++ = ':';
    }
    *letter = '\0';
    *name = (struct option){0};
}

static option_kind kind_of(int code)
{
    if (code >= FIRST_LONG)
        return (option_kind)(code - FIRST_LONG);
    for (option_kind kind = 0; kind < OPTION_KINDS; kind++)
        if (OPTIONS[kind].letter == code)
            return kind;
    return OPTION_FAST;
}

static bool note_option(command_line *line, option_kind kind)
{
    /* The later would silently drop the bytes or the file that the earlier names. */
    if (line->given & (FLAG(TEXT) | FLAG(FROM) | FLAG(OUTPUT)) & (1U << kind))
        return wrong_usage(line->chosen, "--%s is given twice", OPTIONS[kind].name);
    if (kind == OPTION_FAST)
        line->given &= ~FLAG(BEST);
    line->given |= 1U << kind;
    line->values[kind] = optarg;
    return true;
}

static bool refuse_option(const command *chosen, int code, const char *word)
{
    if (code == ':')
        return wrong_usage(chosen, "'%s' needs a value", word);
    if (optopt >= FIRST_LONG)
        return wrong_usage(chosen, "--%s takes no value", OPTIONS[kind_of(optopt)].name);
    return wrong_usage(chosen, "unknown option '%s'%s", word,
                       chosen->operands & TAKES_STRING ? "; put -- before such a STRING" : "");
}

bool scan_words(command_line *line, const command *chosen, int argc, char **argv)
{
    *line = (command_line){.chosen = chosen, .operands = argv};
    getopt_tables tables;
    fill_tables(&tables, chosen->options);
    while (optind < argc) {
        char *word = argv[optind];
        if (word[0] == '-' && isdigit((unsigned char)word[1]) && !(chosen->options & FLAG(FAST))) {
            line->operands[line->operand_count++] = argv[optind++];
            continue;
        }
        int code = getopt_long(argc, argv, tables.letters, tables.names, NULL);
        if (code == -1)
            break;
        if (code == '?' || code == ':')
            return refuse_option(chosen, code, word);
        if (code == OPERAND)
            line->operands[line->operand_count++] = optarg;
        else if (!note_option(line, kind_of(code)))
            return false;
    }
    while (optind < argc)
        line->operands[line->operand_count++] = argv[optind++];
    return true;
}
