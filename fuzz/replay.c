/* Runs a target on the files that are named, without a fuzzing engine. */
#include <stdio.h>

#include "fuzz/support/input.h"
#include "fuzz/support/story.h"
#include "opt/tests/support/plain.h"

int main(int count, char **arguments)
{
    for (int i = 1; i < count; i++) {
        tell("Running: %s", arguments[i]); /* as libFuzzer says it */
        plain file;
        if (!plain_load(arguments[i], &file)) {
            perror(arguments[i]);
            return 2;
        }
        /* A copy of the exact size lets the sanitizer see a read past the end. */
        plain exact = plain_from(file.bytes, file.size);
        LLVMFuzzerTestOneInput(exact.bytes, exact.size);
        plain_free(&exact);
        plain_free(&file);
    }
    tell("no finding");
    return 0;
}
