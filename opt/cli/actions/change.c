/* The edits and recompress: lock an archive, change it, and put the new one in its place. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "opt/cli/actions/actions.h"
#include "opt/cli/actions/steps.h"
#include "opt/cli/formats/edits.h"

enum {
    MAX_EDITS_SIZE = 1 << 30,
    MAX_TIDY_PHRASES = 1 << 24, /* above this, the index that tidying builds is too large */
    MAX_QUOTED = 40
};

/* ---- Replacing the archive ---- */

typedef bool change_function(const request *asked, const opened_archive *opened, const void *work);

static bool may_replace(const request *asked, const infile *in)
{
    if (!S_ISREG(in->status.st_mode))
        return complain(in->name, "is not a regular file; name an output with -o, or use -c");
    return asked->force || in->status.st_nlink <= 1 ||
           complain(in->name, "has other hard links, which would keep the old text; use -f to "
                              "change this name alone");
}

static bool change_and_save(const request *asked, const opened_archive *opened, outfile *out,
                            change_function *change, const void *work)
{
    uint64_t phrases = lzend_phrase_count(opened->text);
    show_progress(asked, out, "compressing", 0);
    if (!change(asked, opened, work)) {
        outfile_abandon(out);
        return false;
    }
    if (!outfile_finish(out, lzend_save_stream(opened->text, outfile_write, out)))
        return false;
    if (asked->verbose)
        remark(opened->in.name, "%" PRIu64 " -> %" PRIu64 " phrases, %s -> %s", phrases,
               lzend_phrase_count(opened->text), in_words(opened->file_size).text,
               in_words(out->size).text);
    return true;
}

static bool rewrite(const request *asked, const char *path, change_function *change,
                    const void *work)
{
    bool in_place = asked->output == NULL && !is_standard_stream(path);
    unsigned lock = INFILE_LOCK | (asked->force ? 0 : INFILE_WRITABLE);
    opened_archive opened;
    outfile out;
    bool done = open_archive(&opened, asked, path, in_place ? lock : 0) &&
                (!in_place || may_replace(asked, &opened.in)) &&
                open_output(&out, asked, path, &opened.in,
                            OUTFILE_BINARY | OUTFILE_DURABLE | (in_place ? OUTFILE_IN_PLACE : 0)) &&
                change_and_save(asked, &opened, &out, change, work);
    close_archive(&opened);
    return done;
}

/* ---- Edits ---- */

typedef struct {
    const listed_edit *edits;
    size_t count;
    const char *list_name; /* NULL for an edit from the command line */
} batch;

static bool place_edit(const char *name, listed_edit listed, uint64_t length, lzend_edit *edit)
{
    *edit = (lzend_edit){.remove = listed.remove, .data = listed.data, .size = listed.size};
    bool starts_inside = resolve_position(listed.at, length, &edit->offset);
    if (starts_inside && edit->remove <= length - edit->offset)
        return true;
    char where[32] = "";
    if (listed.line > 0)
        snprintf(where, sizeof where, "line %zu: ", listed.line);
    if (!starts_inside)
        return complain_of_offset(name, where, listed.at, length);
    return complain(name,
                    "%slength %" PRIu64 " is out of range: from offset %" PRIu64
                    " it reaches past the end of the text; give at most %" PRIu64,
                    where, edit->remove, edit->offset, length - edit->offset);
}

static bool place_and_apply(const opened_archive *opened, const batch *all, lzend_edit *edits)
{
    const char *name = all->list_name != NULL ? all->list_name : opened->in.name;
    for (size_t i = 0; i < all->count; i++)
        if (!place_edit(name, all->edits[i], lzend_length(opened->text), &edits[i]))
            return false;
    size_t culprits[2];
    lzend_status status = lzend_apply(opened->text, edits, all->count, culprits);
    if (status == LZEND_ERROR_OVERLAP)
        return complain(name,
                        "the edits on line %zu and line %zu overlap; merge them, and mind that "
                        "offsets refer to the text before any edit",
                        all->edits[culprits[0]].line, all->edits[culprits[1]].line);
    return check_status(opened->in.name, status);
}

/* An archive does not record the small edits that are waiting to be matched. */
static bool tidy(const request *asked, const opened_archive *opened)
{
    if (asked->options.repair != LZEND_REPAIR_COMPACT ||
        lzend_phrase_count(opened->text) > MAX_TIDY_PHRASES)
        return true;
    lzend_status status = lzend_tidy(opened->text);
    return status == LZEND_ERROR_MEMORY || check_status(opened->in.name, status);
}

static bool make_edits(const request *asked, const opened_archive *opened, const void *work)
{
    const batch *all = work;
    lzend_edit *edits = calloc(all->count + 1, sizeof *edits);
    if (edits == NULL)
        return check_status(opened->in.name, LZEND_ERROR_MEMORY);
    bool done = place_and_apply(opened, all, edits) && tidy(asked, opened);
    free(edits);
    return done;
}

static bool replace_by(const request *asked, const char *path, const char *data, size_t size)
{
    listed_edit edit = {.at = asked->at, .remove = asked->length, .data = data, .size = size};
    return rewrite(asked, path, make_edits, &(batch){.edits = &edit, .count = 1});
}

/* This comes before the lock, so that a slow pipe keeps no other editor waiting. */
static bool gather_first(const request *asked, infile *in, const char *path, uint64_t limit)
{
    return gather_typed_input(in, path, limit) &&
           (asked->output == NULL || outfile_spares(asked->output, in));
}

bool run_replace(const request *asked, const char *path)
{
    if (asked->from == NULL)
        return replace_by(asked, path, asked->text, asked->text != NULL ? strlen(asked->text) : 0);
    infile in;
    bool done = gather_first(asked, &in, asked->from, gather_limit()) &&
                replace_by(asked, path, in.bytes, in.size);
    infile_close(&in);
    return done;
}

static bool complain_of_line(const char *name, edits_fault fault)
{
    if (fault.word == NULL)
        return complain(name, "line %zu: %s %s", fault.line, fault.subject, fault.problem);
    bool cut = fault.word_size > MAX_QUOTED;
    return complain(name, "line %zu: %s '%.*s%s' %s", fault.line, fault.subject,
                    cut ? MAX_QUOTED : (int)fault.word_size, fault.word, cut ? "..." : "",
                    fault.problem);
}

bool run_apply(const request *asked, const char *path)
{
    infile in;
    edit_list list = {0};
    edits_fault fault;
    bool done = gather_first(asked, &in, asked->edits, MAX_EDITS_SIZE) &&
                (edits_parse(in.bytes, in.size, &list, &fault) || complain_of_line(in.name, fault));
    infile_close(&in);
    done = done && rewrite(asked, path, make_edits, &(batch){list.edits, list.count, in.name});
    /* More often the trace of a failed export than what was meant. */
    if (done && list.count == 0 && !asked->quiet)
        remark(in.name, "holds no edits, so the text is unchanged");
    edits_free(&list);
    return done;
}

/* ---- Recompressing ---- */

static bool parse_again(const request *asked, const opened_archive *opened, const void *work)
{
    (void)work;
    return parser_fits(asked, opened->in.name, lzend_length(opened->text)) &&
           check_status(opened->in.name, lzend_recompress(opened->text, asked->options.parser));
}

bool run_recompress(const request *asked, const char *path)
{
    return rewrite(asked, path, parse_again, NULL);
}
