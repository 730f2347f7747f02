/* compress and decompress: from one file to another. */
#include <string.h>

#include "opt/cli/actions/actions.h"
#include "opt/cli/actions/steps.h"

enum {
    SUFFIX_SIZE = sizeof SUFFIX - 1,
    READ_SIZE = 256 * 1024 /* stays in the cache between the kernel's copy and the parser's */
};

/* ---- The output's name, and the input's fate ---- */

static bool derives_name(const request *asked, const char *path)
{
    return asked->output == NULL && !is_standard_stream(path);
}

static bool removes_input(const request *asked, const infile *in)
{
    return asked->removes_input && asked->output == NULL && in->path != NULL &&
           S_ISREG(in->status.st_mode);
}

/* Refuses a file that would not come back as it was. */
static bool may_remove(const request *asked, const infile *in)
{
    if (asked->force || !removes_input(asked, in))
        return true;
    struct stat link;
    const char *reason = NULL;
    if (lstat(in->path, &link) == 0 && S_ISLNK(link.st_mode))
        reason = "is a symbolic link";
    else if (in->status.st_nlink > 1)
        reason = "has other hard links";
    else if (in->status.st_mode & (S_ISUID | S_ISGID | S_ISVTX))
        reason = "has the setuid, setgid or sticky bit";
    return reason == NULL ||
           complain(in->name, "%s; use -k to keep it, or -f to remove it anyway", reason);
}

static bool has_suffix(const char *path)
{
    size_t length = strlen(path);
    return length > SUFFIX_SIZE && strcmp(path + length - SUFFIX_SIZE, SUFFIX) == 0 &&
           path[length - SUFFIX_SIZE - 1] != '/';
}

typedef char path_buffer[PATH_MAX + sizeof "./" + SUFFIX_SIZE];

static bool name_archive(const request *asked, const infile *in, path_buffer name)
{
    /* Such as /dev/fd/63, which is what a shell makes of <(...). */
    if (!S_ISREG(in->status.st_mode) &&
        (strncmp(in->path, "/dev/", 5) == 0 || strncmp(in->path, "/proc/", 6) == 0) &&
        strncmp(in->path, "/dev/shm/", 9) != 0)
        return complain(in->name, "is a pipe or a device; name the output with -o, or use -c");
    if (has_suffix(in->path) && !asked->force)
        return complain(in->name,
                        "already ends in %s; use -d to decompress it, or -f to compress "
                        "it again",
                        SUFFIX);
    snprintf(name, sizeof(path_buffer), "%s%s", in->path, SUFFIX);
    return true;
}

static bool name_text(const infile *in, path_buffer name)
{
    if (!has_suffix(in->path))
        return complain(in->name, "does not end in %s; name the output with -o, or use -c", SUFFIX);
    /* The text of -.lze is a file, not standard output. */
    snprintf(name, sizeof(path_buffer), "%s%.*s", strcmp(in->path, "-" SUFFIX) == 0 ? "./" : "",
             (int)(strlen(in->path) - SUFFIX_SIZE), in->path);
    return true;
}

static unsigned output_flags(const request *asked, const infile *in)
{
    return OUTFILE_KEEP_TIMES | (removes_input(asked, in) ? OUTFILE_DURABLE : 0) |
           (asked->output == NULL && in->path != NULL ? OUTFILE_DERIVED : 0);
}

static bool conclude(const request *asked, const infile *in, uint64_t size, const outfile *out)
{
    if (asked->verbose)
        remark(in->name, "%s -> %s, %s", in_words(size).text, in_words(out->size).text, out->name);
    return !removes_input(asked, in) || infile_remove(in);
}

/* ---- Compressing ---- */

static bool feed(const request *asked, infile *in, lzend_writer *writer, lzend **text)
{
    static char buffer[READ_SIZE];
    lzend_status status = LZEND_OK;
    uint64_t total = 0;
    for (size_t got = 1; status == LZEND_OK && got > 0; total += got) {
        if (!infile_read(in, buffer, sizeof buffer, &got))
            return false;
        status =
            got > 0 ? lzend_writer_write(writer, buffer, got) : lzend_writer_finish(writer, text);
    }
    if (status == LZEND_ERROR_MEMORY_LIMIT && !parser_fits(asked, in->name, total))
        return false;
    return check_status(in->name, status);
}

static bool parse_input(const request *asked, infile *in, lzend **text)
{
    lzend_writer *writer = NULL;
    bool done = check_status(in->name, lzend_writer_new(&asked->options, &writer)) &&
                feed(asked, in, writer, text);
    lzend_writer_free(writer);
    return done;
}

static bool compress_input(const request *asked, infile *in, const char *path)
{
    path_buffer name = "-";
    outfile out;
    if ((!asked->force && !refuse_terminal(in)) ||
        (derives_name(asked, path) && !name_archive(asked, in, name)) || !may_remove(asked, in) ||
        !parser_fits(asked, in->name, in->expected) ||
        !open_output(&out, asked, name, in,
                     output_flags(asked, in) | OUTFILE_BINARY | OUTFILE_DURABLE))
        return false;
    show_progress(asked, &out, "compressing", in->expected);
    lzend *text = NULL;
    if (!parse_input(asked, in, &text)) {
        outfile_abandon(&out);
        return false;
    }
    bool done = outfile_finish(&out, lzend_save_stream(text, outfile_write, &out)) &&
                conclude(asked, in, lzend_length(text), &out);
    lzend_free(text);
    return done;
}

bool run_compress(const request *asked, const char *path)
{
    infile in;
    bool done = infile_open(&in, path, 0) && compress_input(asked, &in, path);
    infile_close(&in);
    return done;
}

/* ---- Decompressing ---- */

static bool decompress_archive(const request *asked, const opened_archive *opened, const char *path)
{
    const infile *in = &opened->in;
    path_buffer name = "-";
    outfile out;
    if ((derives_name(asked, path) && !name_text(in, name)) || !may_remove(asked, in) ||
        !open_output(&out, asked, name, in, output_flags(asked, in)))
        return false;
    return write_range(asked, opened, &out, 0, lzend_length(opened->text)) &&
           conclude(asked, in, opened->file_size, &out);
}

bool run_decompress(const request *asked, const char *path)
{
    /* An edit that came between reading the archive and removing it would be lost. */
    unsigned flags = asked->removes_input && derives_name(asked, path) ? INFILE_LOCK : 0;
    opened_archive opened;
    bool done =
        open_archive(&opened, asked, path, flags) && decompress_archive(asked, &opened, path);
    close_archive(&opened);
    return done;
}
