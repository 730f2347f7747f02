/* info and test: questions about the archive. */
#include <inttypes.h>

#include "opt/cli/actions/actions.h"
#include "opt/cli/actions/steps.h"

enum {
    WORTHWHILE_PERCENT = 5,
    WORTHWHILE_PHRASES = 16
};

static bool verify(const opened_archive *opened)
{
    return check_status(opened->in.name, lzend_verify(opened->text));
}

static bool test_archive(const request *asked, const opened_archive *opened)
{
    if (!verify(opened))
        return false;
    if (asked->verbose)
        remark(opened->in.name, "ok");
    return true;
}

bool run_test(const request *asked, const char *path)
{
    return with_archive(asked, path, test_archive);
}

typedef struct {
    uint64_t length, phrases, file_size, drift;
    unsigned drift_percent;
    double ratio;
    bool recompress_pays;
} facts;

static facts gather_facts(const opened_archive *opened)
{
    facts all = {.length = lzend_length(opened->text),
                 .phrases = lzend_phrase_count(opened->text),
                 .file_size = opened->file_size,
                 .drift = lzend_drift(opened->text)};
    all.drift = all.drift < all.phrases ? all.drift : all.phrases;
    all.drift_percent = all.phrases > 0 ? (unsigned)(100 * all.drift / all.phrases) : 0;
    all.ratio = (double)all.length / (double)all.file_size;
    all.recompress_pays =
        all.drift_percent >= WORTHWHILE_PERCENT && all.drift >= WORTHWHILE_PHRASES;
    return all;
}

static void print_json(const infile *in, facts all)
{
    printf("{\"file\": ");
    print_json_string(in->path != NULL ? in->path : "-");
    printf(", \"length\": %" PRIu64 ", \"phrases\": %" PRIu64 ", \"file_size\": %" PRIu64
           ", \"format_version\": %d, \"ratio\": %.3f, \"drift\": %" PRIu64
           ", \"recompress_pays\": %s}\n",
           all.length, all.phrases, all.file_size, LZEND_FORMAT_VERSION, all.ratio, all.drift,
           all.recompress_pays ? "true" : "false");
}

static void print_size(const char *label, uint64_t size)
{
    if (size < 1024)
        printf("  %-12s%s\n", label, in_words(size).text);
    else
        printf("  %-12s%" PRIu64 " bytes (%s)\n", label, size, in_words(size).text);
}

static void print_table(const infile *in, facts all)
{
    print_visibly(stdout, in->name);
    putchar('\n');
    print_size("length", all.length);
    print_size("file size", all.file_size);
    printf("  ratio       %.2f to 1\n", all.ratio);
    printf("  phrases     %" PRIu64 "\n", all.phrases);
    printf("  format      version %d\n", LZEND_FORMAT_VERSION);
    printf("  recompress  %s to pay: ", all.recompress_pays ? "likely" : "unlikely");
    if (all.drift == 0)
        puts("it has lost nothing to edits");
    else
        printf("edits have cost about %" PRIu64 " phrase%s (%u%%)\n", all.drift,
               all.drift == 1 ? "" : "s", all.drift_percent);
}

static bool describe_archive(const request *asked, const opened_archive *opened)
{
    if (!verify(opened) || !outfile_spares("-", &opened->in))
        return false;
    (asked->json ? print_json : print_table)(&opened->in, gather_facts(opened));
    return true;
}

bool run_info(const request *asked, const char *path)
{
    return with_archive(asked, path, describe_archive);
}
