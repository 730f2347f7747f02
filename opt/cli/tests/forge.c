/* Usage: forge LENGTH SOURCE ...
   Prints an archive of these phrases, with right checksums whether or not they are well formed. */
#include "opt/tests/support/forge.h"
#include "opt/tests/support/require.h"

int main(int argc, char **argv)
{
    size_t count = (size_t)argc / 2;
    lzend_phrase *phrases = require_memory(count, sizeof *phrases);
    for (size_t i = 0; i < count; i++)
        phrases[i] = (lzend_phrase){.length = strtoull(argv[2 * i + 1], NULL, 10),
                                    .source = strtoull(argv[2 * i + 2], NULL, 10),
                                    .symbol = (uint8_t)('a' + i)};
    plain archive = forge_archive(phrases, count, 8);
    REQUIRE(fwrite(archive.bytes, 1, archive.size, stdout) == archive.size);
    plain_free(&archive);
    free(phrases);
    return 0;
}
