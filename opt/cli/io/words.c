#include "opt/cli/io/words.h"

#include <inttypes.h>
#include <stdio.h>

size_words in_words(uint64_t bytes)
{
    size_words words;
    if (bytes < 1024) {
        snprintf(words.text, sizeof words.text, "%" PRIu64 " byte%s", bytes, bytes == 1 ? "" : "s");
        return words;
    }
    double amount = (double)bytes / 1024;
    const char *unit = "KMGTPE";
    for (; amount >= 1023.95; unit++)
        amount /= 1024;
    snprintf(words.text, sizeof words.text, "%.1f %ciB", amount, *unit);
    return words;
}
