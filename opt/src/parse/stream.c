/* A stream parser that collects its input and parses it exactly. */
#include <string.h>

#include "parse/parse.h"

struct stream_parser {
    const context *env;
    table *phrases;
    uint8_t *text;
    size_t size, capacity;
};

lzend_status stream_parser_new(const context *env, table *phrases, stream_parser **out)
{
    *out = allocate(env, 1, sizeof **out);
    if (*out == NULL)
        return LZEND_ERROR_MEMORY;
    **out = (stream_parser){.env = env, .phrases = phrases};
    return LZEND_OK;
}

lzend_status stream_parser_write(stream_parser *parser, const uint8_t *data, size_t size)
{
    if (size == 0)
        return LZEND_OK;
    uint8_t *text = make_room(parser->env, parser->text, &parser->capacity, parser->size + size, 1);
    if (text == NULL)
        return LZEND_ERROR_MEMORY;
    parser->text = text;
    memcpy(text + parser->size, data, size);
    parser->size += size;
    return LZEND_OK;
}

lzend_status stream_parser_finish(stream_parser *parser)
{
    context quiet = context_quiet(parser->env);
    return parse_hashed(&quiet, parser->text, parser->size, parser->phrases);
}

void stream_parser_free(stream_parser *parser)
{
    if (parser != NULL) {
        release(parser->env, parser->text);
        release(parser->env, parser);
    }
}

lzend_status parse_hashed(const context *env, const uint8_t *text, size_t size, table *phrases)
{
    context unlimited = *env;
    unlimited.memory_limit = 0;
    return parse_exact(&unlimited, text, size, phrases);
}
