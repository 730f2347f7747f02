#include "fuzz/support/faults.h"

#include "fuzz/support/story.h"
#include "opt/tests/support/require.h"
#include "ref/ref.h"

static uint64_t end_of(const listing *list, uint64_t number)
{
    uint64_t end = 0;
    for (size_t k = 0; k <= number && k < list->count; k++)
        end += list->phrases[k].length;
    return end;
}

void take_faults(input *in, listing *list)
{
    for (unsigned left = 4; left > 0 && list->count > 0 && take_one_in(in, 2); left--) {
        size_t k = take_up_to(in, list->count - 1);
        lzend_phrase *phrase = &list->phrases[k];
        switch (take_up_to(in, 3)) {
        case 0:
            phrase->source = k;
            break;
        case 1:
            phrase->source = take_up_to(in, list->count);
            break;
        case 2: /* One byte more than the source can give. */
            phrase->length = end_of(list, phrase->source) + 2;
            break;
        default:
            phrase->length += 1 + take_size(in, LZEND_MAX_LENGTH);
        }
        tell("give phrase %zu length %" PRIu64 " and source %" PRIu64, k, phrase->length,
             phrase->source);
    }
}

size_t first_fault(const listing *list)
{
    /* Numbers too large for the reference's fields become others that are just as wrong. */
    ref_phrase *parse = require_memory(list->count, sizeof *parse);
    for (uint32_t k = 0; k < list->count; k++) {
        const lzend_phrase *phrase = &list->phrases[k];
        parse[k] = (ref_phrase){ref_length(parse, k) + least(phrase->length, LZEND_MAX_LENGTH + 1),
                                (uint32_t)least(phrase->source, UINT32_MAX), phrase->symbol};
    }
    size_t unsound = list->count, sound = ref_validate(parse, (uint32_t)unsound) ? unsound : 0;
    while (unsound - sound > 1) {
        size_t middle = (sound + unsound) / 2;
        *(ref_validate(parse, (uint32_t)middle) ? &sound : &unsound) = middle;
    }
    free(parse);
    return sound;
}
