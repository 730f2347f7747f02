#include "opt/cli/io/outfile.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "opt/cli/io/complain.h"
#include "opt/cli/io/meter.h"
#include "opt/cli/io/process.h"

static const char STANDARD_OUTPUT[] = "standard output";

static bool holds_data(const struct stat *status)
{
    return S_ISREG(status->st_mode) || S_ISBLK(status->st_mode);
}

bool outfile_spares(const char *path, const infile *in)
{
    struct stat target;
    bool standard = is_standard_stream(path);
    if ((standard ? fstat(STDOUT_FILENO, &target) : stat(path, &target)) != 0 ||
        !holds_data(&target) || !is_same_file(&target, &in->status))
        return true;
    return complain(standard ? STANDARD_OUTPUT : path,
                    "is the same file as the input, %s; choose another output", in->name);
}

/* As /dev/stdout does. Replacing the file behind it would lose what `>>` meant to keep. */
static bool links_to_standard_output(const char *path)
{
    struct stat link, target, standard;
    return lstat(path, &link) == 0 && S_ISLNK(link.st_mode) && stat(path, &target) == 0 &&
           fstat(STDOUT_FILENO, &standard) == 0 && is_same_file(&target, &standard);
}

static bool may_overwrite(const outfile *out, const char *path)
{
    struct stat link, target;
    if (lstat(path, &link) != 0)
        return true;
    bool derived = out->flags & OUTFILE_DERIVED;
    if (derived && !S_ISREG(link.st_mode) && !S_ISLNK(link.st_mode))
        return complain(path, "exists and is not a regular file; choose another output with -o");
    bool found = !derived && stat(path, &target) == 0;
    if (found && S_ISDIR(target.st_mode))
        return complain(path, "is a folder; give -o the name of a file");
    if ((found && !holds_data(&target)) || (out->flags & (OUTFILE_FORCE | OUTFILE_IN_PLACE)))
        return true;
    return complain(path, "already exists; use -f to overwrite it");
}

static bool begin_file(outfile *out, const char *path)
{
    unsigned flags = out->flags & OUTFILE_DERIVED ? 0 : ATOMIC_FOLLOW_LINKS;
    if (out->flags & (OUTFILE_FORCE | OUTFILE_IN_PLACE))
        flags |= ATOMIC_REPLACE;
    if ((out->flags & OUTFILE_DURABLE) || access(path, F_OK) == 0)
        flags |= ATOMIC_DURABLE;

    permissions model;
    bool inherits = S_ISREG(out->from->status.st_mode);
    if (inherits && !permissions_of_descriptor(&model, out->from->descriptor))
        return complain_of_errno(out->from->name, "read", errno);
    /* An archive of a read-only file is still there to be edited. */
    if (inherits && !(out->flags & (OUTFILE_DERIVED | OUTFILE_IN_PLACE)))
        model.status.st_mode |= S_IWUSR;
    out->file = (atomic_file){.descriptor = -1, .folder = -1};
    process_guard(&out->file);
    if (!atomic_file_begin(&out->file, path, inherits ? &model : NULL, flags)) {
        process_guard(NULL);
        return complain_of_errno(path, "write", errno);
    }
    out->descriptor = out->file.descriptor;
    return true;
}

static bool suits_binary(const outfile *out)
{
    if (out->is_terminal)
        return complain(out->name, "is a terminal, and the output is binary; redirect it, name a "
                                   "file with -o, or use -f");
    struct stat status;
    if (out->is_standard && fstat(out->descriptor, &status) == 0 && S_ISREG(status.st_mode) &&
        status.st_size > 0 && (fcntl(out->descriptor, F_GETFL) & O_APPEND))
        return complain(out->name, "adds to a file, but archives cannot be joined; use "
                                   "'lzend append ARCHIVE --from FILE', or -f");
    return true;
}

bool outfile_open(outfile *out, const char *path, const infile *from, unsigned flags)
{
    /* The buffer is left untouched, since most runs use little of it. */
    memset(out, 0, offsetof(outfile, buffer));
    out->is_standard =
        is_standard_stream(path) ||
        (!(flags & (OUTFILE_DERIVED | OUTFILE_IN_PLACE)) && links_to_standard_output(path));
    out->name = out->is_standard ? STANDARD_OUTPUT : path;
    out->from = from;
    out->flags = flags;
    out->descriptor = STDOUT_FILENO;
    if (!(flags & OUTFILE_IN_PLACE) && !outfile_spares(path, from))
        return false;
    if (!out->is_standard && !(may_overwrite(out, path) && begin_file(out, path)))
        return false;
    out->is_terminal = isatty(out->descriptor);
    if (!(flags & OUTFILE_BINARY) || (flags & OUTFILE_FORCE) || suits_binary(out))
        return true;
    outfile_abandon(out);
    return false;
}

bool outfile_has_room(const outfile *out, uint64_t size)
{
    struct statvfs disk;
    if (out->is_standard || out->file.folder < 0 || (out->flags & OUTFILE_FORCE) ||
        fstatvfs(out->descriptor, &disk) != 0 || disk.f_blocks == 0)
        return true;
    uint64_t room = (uint64_t)disk.f_bfree * disk.f_frsize;
    return size <= room ||
           complain(out->name,
                    "needs %s of space, but %s is free; take a part with 'lzend read', or use -f "
                    "to try anyway",
                    in_words(size).text, in_words(room).text);
}

static void write_through(outfile *out, const void *data, size_t size)
{
    if (out->error == 0 && !write_fully(out->descriptor, data, size))
        out->error = errno;
}

static void flush(outfile *out)
{
    write_through(out, out->buffer, out->pending);
    out->pending = 0;
}

int outfile_write(void *user, const void *data, size_t size)
{
    outfile *out = user;
    out->size += size;
    if (size > sizeof out->buffer - out->pending)
        flush(out);
    if (size >= sizeof out->buffer || out->is_terminal) {
        write_through(out, data, size);
    } else if (size > 0) {
        memcpy(out->buffer + out->pending, data, size);
        out->pending += size;
    }
    return out->error;
}

static bool commit(outfile *out)
{
    const infile *from = out->from;
    if ((out->flags & OUTFILE_KEEP_TIMES) && from->path != NULL && out->file.folder >= 0 &&
        S_ISREG(from->status.st_mode))
        (void)futimens(out->descriptor,
                       (struct timespec[]){from->status.st_atim, from->status.st_mtim});
    if (atomic_file_commit(&out->file))
        return true;
    if (out->file.published)
        return complain(out->name,
                        "is written, but its folder cannot be synced: %s; check the device, and "
                        "do not repeat an edit",
                        strerror(errno));
    return complain_of_errno(out->name, "write", errno);
}

bool outfile_finish(outfile *out, lzend_status status)
{
    int error = errno;
    meter_stop();
    /* What came before a damaged block is right, and may be all that can be saved. */
    if (status == LZEND_OK || out->is_standard)
        flush(out);
    errno = error;
    bool done = out->error == 0 ? check_status(out->from->name, status)
                                : complain_of_errno(out->name, "write", out->error);
    done = done && (out->is_standard || commit(out));
    outfile_abandon(out);
    return done;
}

void outfile_abandon(outfile *out)
{
    meter_stop();
    if (!out->is_standard)
        atomic_file_abandon(&out->file);
    process_guard(NULL);
}
