/* A copy of c bytes covers at most c phrases. That rules out nearly every phrase by its own source
   and length, which are read in order; only the rest pay for a look at where their source ends.
   The splices of a batch lie all over the text, so there a byte per end does the ruling out. */
#include "edit/dependents.h"

#include "base/bits.h"
#include "base/cpu.h"

#if HAVE_X86_PATHS
#include <immintrin.h>
#endif

static uint8_t *measure_reach(const context *env, const table *phrases, const batch *edits)
{
    uint8_t *reach = allocate(env, phrases->count, 1);
    if (reach == NULL)
        return NULL;
    memset(reach, UINT8_MAX, phrases->count);
    for (const splice *edit = edits->splices; edit < edits->splices + edits->count; edit++) {
        uint32_t k = table_rank(phrases, edit->from);
        for (; k < phrases->count && table_end(phrases, k) < edit->to + UINT8_MAX; k++)
            reach[k] = (uint8_t)(larger(table_end(phrases, k), edit->to) - edit->to);
    }
    return reach;
}

dependent_finder dependents_of(const context *env, const table *phrases, const batch *edits)
{
    uint32_t first = table_rank(phrases, edits->splices[0].from);
    uint32_t last = table_rank(phrases, edits->splices[edits->count - 1].to);
    return (dependent_finder){
        phrases, edits,        env->cpu,
        first,   last - first, edits->count > 1 ? measure_reach(env, phrases, edits) : NULL};
}

static bool is_dependent(const dependent_finder *finder, uint32_t k)
{
    uint32_t source = finder->phrases->sources[k];
    uint64_t copied = table_copied(finder->phrases, k);
    bool suspect = finder->reach != NULL
                       ? copied > finder->reach[source]
                       : (uint64_t)source - finder->first <= finder->span + copied;
    return suspect && is_broken(finder->phrases, finder->edits, source, copied);
}

#if HAVE_X86_PATHS
/* Skips groups of four that the bound on their length rules out. */
TARGET_AVX2 static uint32_t skip_groups(const dependent_finder *finder, uint32_t k, uint32_t last)
{
    const uint64_t *bounds = finder->phrases->bounds;
    const uint32_t *sources = finder->phrases->sources;
    __m256i first = _mm256_set1_epi64x(finder->first), span = _mm256_set1_epi64x(finder->span);
    for (; last - k >= 4; k += 4) {
        __m256i length = _mm256_sub_epi64(_mm256_loadu_si256((const void *)(bounds + k + 1)),
                                          _mm256_loadu_si256((const void *)(bounds + k)));
        __m256i source = _mm256_cvtepu32_epi64(_mm_loadu_si128((const void *)(sources + k)));
        __m256i past = _mm256_sub_epi64(source, first);
        __m256i spare = _mm256_sub_epi64(past, _mm256_add_epi64(span, length));
        if (_mm256_movemask_pd(_mm256_castsi256_pd(_mm256_andnot_si256(past, spare))) != 0)
            break;
    }
    return k;
}
#endif

uint32_t next_dependent(const dependent_finder *finder, uint32_t k, uint32_t last)
{
    while (k < last) {
#if HAVE_X86_PATHS
        if (finder->cpu >= LZEND_CPU_AVX2 && finder->reach == NULL)
            k = skip_groups(finder, k, last);
#endif
        for (unsigned i = 0; i < 4 && k < last; i++, k++)
            if (is_dependent(finder, k))
                return k;
    }
    return last;
}
