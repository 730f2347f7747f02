#include "opt/cli/actions/steps.h"

#include <inttypes.h>
#include <unistd.h>

#include "opt/cli/formats/foreign.h"
#include "opt/cli/io/meter.h"

bool refuse_terminal(const infile *in)
{
    return !isatty(in->descriptor) ||
           complain(in->name, "is a terminal; name a file, or pipe one in (see 'lzend --help')");
}

uint64_t gather_limit(void)
{
    return lzend_machine_memory() / 2;
}

bool gather_typed_input(infile *in, const char *path, uint64_t limit)
{
    if (!infile_open(in, path, 0))
        return false;
    if (isatty(in->descriptor))
        remark(in->name, "reading from the terminal; end with Ctrl-D");
    return infile_gather_all(in, limit);
}

/* People name the text where they mean its archive. */
static bool has_archive_beside(const char *path)
{
    char beside[PATH_MAX];
    return path != NULL && snprintf(beside, sizeof beside, "%s" SUFFIX, path) < PATH_MAX &&
           access(beside, F_OK) == 0;
}

static bool complain_of_format(infile *in)
{
    if (has_archive_beside(in->path))
        return complain(in->name, "not an lzend archive; did you mean %s" SUFFIX "?", in->path);
    const char *what = recognise_foreign(in->bytes, in->size);
    return what == NULL ? check_status(in->name, LZEND_ERROR_NOT_ARCHIVE)
                        : complain(in->name, "not an lzend archive: %s", what);
}

static bool open_seekable(opened_archive *opened, const lzend_options *options)
{
    infile *in = &opened->in;
    opened->file_size = in->expected;
    lzend_status status = lzend_open_descriptor(in->descriptor, options, &opened->text);
    if (status != LZEND_ERROR_NOT_ARCHIVE)
        return check_status(in->name, status);
    (void)lseek(in->descriptor, in->status.st_size - (off_t)in->expected, SEEK_SET);
    return infile_gather(in, FOREIGN_PREFIX_SIZE) && complain_of_format(in);
}

/* The first bytes are tried alone: a wrong stream may be endless, and cannot be read twice. */
static bool open_stream(opened_archive *opened, const lzend_options *options)
{
    infile *in = &opened->in;
    if (!refuse_terminal(in) || !infile_gather(in, FOREIGN_PREFIX_SIZE))
        return false;
    lzend_status status = lzend_open_memory(in->bytes, in->size, options, &opened->text);
    if (status == LZEND_ERROR_NOT_ARCHIVE || in->size == 0)
        return complain_of_format(in);
    if (status == LZEND_ERROR_TRUNCATED) {
        if (!infile_gather_all(in, gather_limit()))
            return false;
        status = lzend_open_memory(in->bytes, in->size, options, &opened->text);
    }
    opened->file_size = in->size;
    infile_forget(in);
    return check_status(in->name, status);
}

bool open_archive(opened_archive *opened, const request *asked, const char *path, unsigned flags)
{
    *opened = (opened_archive){.in.descriptor = -1};
    if (!is_standard_stream(path) && access(path, F_OK) != 0 && has_archive_beside(path))
        return complain(path, "no such file; did you mean %s" SUFFIX "?", path);
    if (!infile_open(&opened->in, path, flags | (asked->quiet ? INFILE_QUIET : 0)))
        return false;
    return opened->in.expected > 0 ? open_seekable(opened, &asked->options)
                                   : open_stream(opened, &asked->options);
}

void close_archive(opened_archive *opened)
{
    lzend_free(opened->text);
    infile_close(&opened->in);
}

bool with_archive(const request *asked, const char *path,
                  bool (*use)(const request *, const opened_archive *))
{
    opened_archive opened;
    bool done = open_archive(&opened, asked, path, 0) && use(asked, &opened);
    close_archive(&opened);
    return done;
}

bool open_output(outfile *out, const request *asked, const char *otherwise, const infile *from,
                 unsigned flags)
{
    const char *path = asked->output != NULL ? asked->output : otherwise;
    return outfile_open(out, path, from, flags | (asked->force ? OUTFILE_FORCE : 0));
}

void show_progress(const request *asked, const outfile *out, const char *activity, uint64_t total)
{
    if (!asked->quiet && !out->is_terminal)
        meter_start(activity, total);
}

bool write_range(const request *asked, const opened_archive *opened, outfile *out, uint64_t offset,
                 uint64_t size)
{
    if (!outfile_has_room(out, size)) {
        outfile_abandon(out);
        return false;
    }
    show_progress(asked, out, "decompressing", size);
    return outfile_finish(out, lzend_decompress(opened->text, offset, size, outfile_write, out));
}

bool parser_fits(const request *asked, const char *name, uint64_t size)
{
    if (asked->options.parser != LZEND_PARSER_BEST)
        return true;
    uint64_t needed = lzend_best_memory(size), chosen = asked->options.memory_limit;
    uint64_t limit = chosen != 0 ? chosen : lzend_machine_memory();
    return needed <= limit ||
           complain(name, "--best needs %s of memory for %s of text, but %s %s; leave out --best",
                    in_words(needed).text, in_words(size).text,
                    chosen != 0 ? "--memory sets a limit of" : "the limit here is",
                    in_words(limit).text);
}

bool complain_of_offset(const char *name, const char *where, position at, uint64_t length)
{
    return complain(name,
                    "%soffset %s%" PRIu64 " is out of range: it lies %s of the text; give one from "
                    "0 to %s%" PRIu64,
                    where, at.from_end ? "-" : "", at.distance,
                    at.from_end ? "before the start" : "past the end", at.from_end ? "-" : "",
                    length);
}
