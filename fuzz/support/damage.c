#include "fuzz/support/damage.h"

#include "fuzz/support/story.h"
#include "opt/tests/support/forge.h"

static uint64_t take_change(input *in)
{
    uint64_t change = 1 + take_size(in, take_one_in(in, 4) ? UINT64_MAX : UINT8_MAX);
    return take_one_in(in, 2) ? 0 - change : change;
}

static void add_to(plain *archive, size_t at, unsigned size, uint64_t change)
{
    if (at + size > archive->size)
        return;
    tell("add %" PRId64 " to the number at byte %zu", (int64_t)change, at);
    forge_set(archive->bytes + at, size, forge_get(archive->bytes + at, size) + change);
}

/* The number of directory entries, as far as the file holds them. */
static size_t count_entries(const plain *archive)
{
    if (archive->size < FORGE_DIRECTORY + FORGE_ENTRY_SIZE)
        return 0;
    uint64_t end = least(forge_get(archive->bytes + FORGE_DIRECTORY + 8, 8), archive->size);
    return end < FORGE_DIRECTORY ? 0 : (end - FORGE_DIRECTORY) / FORGE_ENTRY_SIZE;
}

static void change_byte(input *in, plain *archive)
{
    size_t at = take_up_to(in, archive->size - 1);
    uint8_t *byte = archive->bytes + at;
    unsigned bit = (unsigned)take_up_to(in, 7);
    if (take_one_in(in, 2)) /* A rotation keeps the number of ends in a block. */
        *byte = (uint8_t)(*byte * 0x101 >> bit);
    else
        *byte = (uint8_t)(*byte ^ (take_one_in(in, 2) ? take_byte(in) : 1 << bit));
    tell("set byte %zu to %u", at, *byte);
}

static void change_header(input *in, plain *archive)
{
    static const uint8_t fields[][2] = {{FORGE_VERSION, 2},  {FORGE_SHIFT, 2},
                                        {FORGE_COUNT, 4},    {FORGE_LENGTH, 8},
                                        {FORGE_ALPHABET, 8}, {FORGE_ALPHABET + 12, 1}};
    const uint8_t *field = fields[take_up_to(in, sizeof fields / sizeof *fields - 1)];
    add_to(archive, field[0], field[1], take_change(in));
}

/* The blocks between entries that move together still look sound. */
static void move_entries(input *in, plain *archive)
{
    size_t entries = count_entries(archive), first = take_up_to(in, entries);
    size_t last = first + take_size(in, entries - first), field = 8 * take_up_to(in, 1);
    uint64_t change = take_change(in);
    for (size_t entry = first; entry <= last && entry < entries; entry++)
        add_to(archive, FORGE_DIRECTORY + entry * FORGE_ENTRY_SIZE + field, 8, change);
}

/* Cuts the file or adds a byte, and may make the directory agree. */
static void change_size(input *in, plain *archive)
{
    size_t before = archive->size, kept = take_one_in(in, 4) ? before : take_up_to(in, before);
    plain_replace(archive, kept, before - kept, "", 1);
    tell("end the file with a zero at byte %zu", kept);
    size_t entries = count_entries(archive);
    if (entries > 0 && take_one_in(in, 2))
        add_to(archive, FORGE_DIRECTORY + entries * FORGE_ENTRY_SIZE - 8, 8,
               archive->size - before);
}

void take_damage(input *in, plain *archive)
{
    static void (*const kinds[])(input *, plain *) = {change_byte,  change_byte,  change_byte,
                                                      move_entries, move_entries, change_header,
                                                      change_size};
    kinds[take_up_to(in, sizeof kinds / sizeof *kinds - 1)](in, archive);
}
