/* Usage: stream ARCHIVE < FILE
   Compresses standard input, however long, into an archive. */
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include <lzend.h>

static lzend_status compress_input(lzend **text)
{
    lzend_writer *writer;
    lzend_status status = lzend_writer_new(NULL, &writer);
    char piece[1 << 16];
    while (status == LZEND_OK && !feof(stdin)) {
        size_t size = fread(piece, 1, sizeof piece, stdin);
        status = ferror(stdin) ? LZEND_ERROR_IO : lzend_writer_write(writer, piece, size);
    }
    if (status == LZEND_OK)
        status = lzend_writer_finish(writer, text);
    lzend_writer_free(writer);
    return status;
}

int main(int argc, char **argv)
{
    if (argc != 2) {
        fputs("usage: stream ARCHIVE < FILE\n", stderr);
        return 2;
    }
    lzend *text = NULL;
    lzend_status status = compress_input(&text);
    if (status == LZEND_OK)
        status = lzend_save(text, argv[1]);
    if (status != LZEND_OK)
        fprintf(stderr, "stream: %s\n",
                status == LZEND_ERROR_IO ? strerror(errno) : lzend_strerror(status));
    lzend_free(text);
    return status != LZEND_OK;
}
