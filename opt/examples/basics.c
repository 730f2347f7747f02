/* Compresses a sentence, edits it while it is compressed, and reads part of it back. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include <lzend.h>

int main(void)
{
    const char *sentence = "the cat sat on the mat, and the cat sat on the hat";
    char piece[32];
    size_t got = 0;
    lzend *text;

    lzend_status status = lzend_compress(sentence, strlen(sentence), NULL, &text);
    if (status == LZEND_OK)
        status = lzend_replace(text, 4, 3, "kitten", 6);
    if (status == LZEND_OK)
        status = lzend_read(text, 0, piece, 25, &got);

    if (status == LZEND_OK)
        printf("%.*s... (%" PRIu64 " bytes)\n", (int)got, piece, lzend_length(text));
    else
        fprintf(stderr, "basics: %s\n", lzend_strerror(status));
    lzend_free(text);
    return status != LZEND_OK;
}
