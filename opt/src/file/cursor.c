#include "file/cursor.h"

#include "base/tuning.h"
#include "read/stretch.h"

enum {
    LOAD_WORK = TUNED(256, 1),
    STEP_WORK = TUNED(16, 1)
};

/* A phrase whose ends and symbol have been checked. */
typedef struct {
    uint32_t number, source;
    uint64_t start, end;
    uint8_t symbol;
} found_phrase;

void cursor_init(cursor *view, const context *env, const archive *packed)
{
    view->env = env;
    view->packed = packed;
    view->work = 0;
    for (size_t slot = 0; slot < CURSOR_BLOCKS; slot++)
        view->numbers[slot] = UINT32_MAX;
}

static lzend_status visit(cursor *view, uint32_t number, const loaded_block **block)
{
    size_t slot = number % CURSOR_BLOCKS;
    *block = &view->blocks[slot];
    if (view->numbers[slot] != number) {
        view->numbers[slot] = UINT32_MAX;
        view->work += LOAD_WORK;
        TRY(archive_load(view->env, view->packed, number, &view->blocks[slot]));
        view->numbers[slot] = number;
    }
    return LZEND_OK;
}

static lzend_status decode_phrase(cursor *view, const loaded_block *block, uint32_t index,
                                  found_phrase *phrase)
{
    const block_shape *shape = &block->shape;
    const alphabet *symbols = &view->packed->head.symbols;
    lzend_cpu cpu = view->env->cpu;
    unsigned code = block_code(shape, block->bytes, index);
    view->work += STEP_WORK;
    *phrase = (found_phrase){
        .number = shape->first + index,
        .source = block_source(shape, block->bytes, index),
        .start = index == 0 ? shape->start : block_select(cpu, shape, block->bytes, index - 1),
        .end = block_select(cpu, shape, block->bytes, index),
        .symbol = symbols->byte_of[code]};
    bool valid = phrase->start < phrase->end && phrase->end <= shape->start + shape->span &&
                 code < symbols->size;
    return valid ? LZEND_OK : LZEND_ERROR_CORRUPT;
}

static bool holds(const loaded_block *block, uint64_t offset)
{
    return offset - block->shape.start < block->shape.span;
}

static lzend_status phrase_in(cursor *view, const loaded_block *block, uint64_t offset,
                              found_phrase *phrase)
{
    if (!holds(block, offset))
        return LZEND_ERROR_CORRUPT;
    uint32_t index = block_rank(view->env->cpu, &block->shape, block->bytes, offset);
    TRY(decode_phrase(view, block, index, phrase));
    return phrase->start <= offset && offset < phrase->end ? LZEND_OK : LZEND_ERROR_CORRUPT;
}

static lzend_status search(cursor *view, uint32_t last_block, uint64_t offset, found_phrase *phrase)
{
    uint32_t number;
    const loaded_block *block;
    TRY(archive_search(view->packed, last_block, offset, &number));
    TRY(visit(view, number, &block));
    return phrase_in(view, block, offset, phrase);
}

/* The phrase that holds `offset`, which is `last` or, most often, shortly before it. */
static lzend_status search_near(cursor *view, uint32_t last, uint64_t offset, found_phrase *phrase)
{
    uint32_t number = last >> view->packed->head.shift;
    const loaded_block *block;
    TRY(visit(view, number, &block));
    TRY(holds(block, offset) ? phrase_in(view, block, offset, phrase)
                             : search(view, number, offset, phrase));
    /* Each step must lead to an earlier phrase, or a hostile file could keep us walking. */
    return phrase->number <= last ? LZEND_OK : LZEND_ERROR_CORRUPT;
}

lzend_status cursor_rank(cursor *view, uint64_t offset, uint32_t *phrase)
{
    found_phrase found;
    TRY(search(view, header_blocks(&view->packed->head) - 1, offset, &found));
    *phrase = found.number;
    return LZEND_OK;
}

lzend_status cursor_select(cursor *view, uint32_t phrase, uint64_t *end)
{
    const loaded_block *block;
    found_phrase found;
    TRY(visit(view, phrase >> view->packed->head.shift, &block));
    TRY(decode_phrase(view, block, phrase - block->shape.first, &found));
    *end = found.end;
    return LZEND_OK;
}

/* Takes the last byte of `work` if it is a symbol, or follows it to its source. */
static lzend_status step(cursor *view, stretch_stack *stack, stretch *work)
{
    found_phrase phrase;
    TRY(search_near(view, work->last, work->to - 1, &phrase));
    work->last = phrase.number;
    if (work->to == phrase.end) {
        work->out[--work->to - work->from] = phrase.symbol;
        return LZEND_OK;
    }
    if (phrase.source >= phrase.number)
        return LZEND_ERROR_CORRUPT;
    uint64_t source_end;
    TRY(cursor_select(view, phrase.source, &source_end));
    if (source_end < phrase.end - phrase.start - 1)
        return LZEND_ERROR_CORRUPT;
    *work = follow_copy(stack, *work, phrase.start, phrase.source, phrase.end - 1 - source_end);
    return LZEND_OK;
}

lzend_status cursor_extract(cursor *view, uint64_t from, uint64_t to, uint8_t *out, uint64_t budget)
{
    stretch_stack stack = {.waiting = {{from, to, out, 0}}, .count = 1};
    TRY(cursor_rank(view, to - 1, &stack.waiting[0].last));
    while (stack.count > 0) {
        stretch work = stack.waiting[--stack.count];
        while (work.from < work.to)
            TRY(view->work > budget ? LZEND_ERROR_CANCELLED : step(view, &stack, &work));
    }
    return LZEND_OK;
}
