#include "printed.h"

#include <stdio.h>
#include <string.h>

typedef struct {
    int q, l;
    char s;
} tuple;

typedef struct {
    int size;
    tuple at[ROOM];
} tuples;

typedef struct {
    erratum printed;
    bool undefined;
    const char *T;
    int n, i, j;
    tuples P;
    int x, y; /* the targets are P[x, y) */
} state;

/* An index into an array of `size` elements. */
static int checked(state *e, int index, int size)
{
    if (index >= 0 && index < size)
        return index;
    e->undefined = true;
    return 0;
}

static void append(state *e, tuples *array, tuple phrase)
{
    array->at[checked(e, array->size, ROOM)] = phrase;
    if (array->size < ROOM)
        array->size++;
}

/* Corrected, select(-1) is -1. */
static int select_B(state *e, int k)
{
    if (k != -1 || e->printed == START_OF_TEXT)
        k = checked(e, k, e->P.size);
    int position = -1;
    for (; k >= 0; k--)
        position += e->P.at[k].l;
    return position;
}

/* Corrected, rank(n) is the number of phrases. */
static int rank_B(state *e, int position)
{
    if (position != e->n || e->printed == END_OF_TEXT)
        position = checked(e, position, e->n);
    int k = 0;
    while (k < e->P.size && select_B(e, k) < position)
        k++;
    return k;
}

/* Definition 1. */
static state parse(erratum printed, const char *text)
{
    state e = {.printed = printed, .T = text, .n = (int)strlen(text)};
    for (int i = 0; i < e.n;) {
        tuple best = {0, 1, 0};
        int limit = printed == NO_BYTE_FOR_SYMBOL ? e.n - i : e.n - i - 1;
        for (int q = 0; q < e.P.size; q++) {
            int end = select_B(&e, q) + 1;
            int reach = printed == SUFFIX_OF_ONE_PHRASE ? e.P.at[q].l : end;
            for (int size = best.l; size <= reach && size <= limit; size++)
                if (memcmp(text + i, text + end - size, (size_t)size) == 0)
                    best = (tuple){q, size + 1, 0};
        }
        i += best.l;
        best.s = text[checked(&e, i - 1, e.n)];
        append(&e, &e.P, best);
    }
    return e;
}

/* Algorithm 2, where j is the first phrase that is not deleted. */
static int find_dependent_phrases(state *e, int i, int j, int *dep)
{
    int dist[ROOM] = {0}, size = e->P.size - j, found = 0;
    for (int ptr = j; ptr < e->P.size; ptr++) {
        tuple p = e->P.at[ptr];
        dist[ptr - j] = (ptr > j ? dist[ptr - j - 1] : 0) + p.l;
        if (p.l == 1 || (p.q < i && e->printed != DISTANCE_BEFORE_TARGETS))
            continue;
        bool dependent = i <= p.q && p.q < j;
        if (!dependent) {
            int index = e->printed == DISTANCE_INDEX ? p.q : p.q - j;
            int distance = index == -1 ? 0 : dist[checked(e, index, size)];
            dependent =
                e->printed == DISTANCE_OFF_BY_ONE ? distance <= p.l - 1 : distance < p.l - 1;
        }
        if (dependent)
            dep[found++] = ptr;
    }
    return found;
}

/* The body of Algorithm 3, for one dependent. */
static void find_replacement_phrases(state *e, tuple dependent, tuples *rep)
{
    int f = e->printed == EDIT_RANGE_FOR_TARGETS ? e->i : select_B(e, e->x - 1) + 1;
    int b = select_B(e, dependent.q);
    int a = e->printed == SOURCE_LENGTH ? b - dependent.l + 1 : b - dependent.l + 2;
    int len = dependent.l;
    if (a < f) {
        int q = checked(e, rank_B(e, f) - 1, e->P.size);
        tuple prefix = e->printed == PREFIX_SYMBOL ? (tuple){q, f - a, e->P.at[q].s}
                                                   : (tuple){q, f - a + 1, e->T[f]};
        append(e, rep, prefix);
        len = e->printed == MISSING_BRACKETS ? len - f - a - 1 : len - prefix.l;
        a += prefix.l;
    }
    int kept = e->printed == SYMBOL_LOST ? 0 : 1;
    for (int ptr = rank_B(e, a); len > kept && ptr < e->y && !e->undefined; ptr++) {
        tuple copy = e->P.at[ptr];
        if (e->printed != FIRST_COPY_UNTRIMMED)
            copy.l = select_B(e, ptr) - a + 1;
        copy.l = len < copy.l ? len : copy.l;
        if (copy.l > 1 && copy.q >= e->x && e->printed != NESTED_DEPENDENTS)
            find_replacement_phrases(e, copy, rep);
        else
            append(e, rep, copy);
        len -= copy.l;
        a = select_B(e, ptr) + 1;
    }
    if (len > 0)
        append(e, rep, (tuple){dependent.q, len, dependent.s});
}

/* Algorithm 4. */
static tuples encode_str(state *e, const char *str)
{
    int first = select_B(e, e->x - 1) + 1, last = select_B(e, e->y - 1);
    char middle[ROOM];
    (void)snprintf(middle, sizeof middle, "%.*s%s%.*s", e->i - first, e->T + first, str,
                   last + 1 - e->j, e->T + e->j);
    tuples comp_str = parse(ALL_CORRECTED, middle).P;
    if (e->printed != STRING_POINTERS)
        for (int k = 0; k < comp_str.size; k++)
            comp_str.at[k].q += e->x;
    return comp_str;
}

/* The body of Algorithm 5, for one pointer. */
static int adjust_pointer(state *e, int old, int z, const int *dep, const tuples *rep, int size)
{
    int removed = e->y - e->x;
    if (e->printed == REMOVED_COUNT || (e->printed == INSERTION_ON_BOUNDARY && removed == 0))
        removed = rank_B(e, e->j) - e->x + 1;
    if (old < (e->printed == ADJUST_THRESHOLD ? e->x + z - 1 : e->y))
        return old;
    int q = old + z - removed;
    for (int k = 0; k < size && (e->printed == RENUMBERED_COMPARISON ? q : old) >= dep[k]; k++)
        q += e->printed == GROWTH_BY_SIZE ? rep[k].size : rep[k].size - 1;
    return q;
}

static void find_targets(state *e)
{
    e->x = rank_B(e, e->i);
    if (e->i < e->j || (e->i > 0 && e->printed == INSERTION_ON_BOUNDARY))
        e->y = rank_B(e, e->j - 1) + 1;
    else
        e->y = e->i < e->n ? e->x + 1 : e->x;
}

static printed_result result_of(const state *e, const tuples *P)
{
    printed_result result = {.undefined = e->undefined, .parse.count = (uint32_t)P->size};
    int end = 0;
    for (int k = 0; k < P->size; k++) {
        tuple p = P->at[k];
        end += p.l;
        result.parse.phrases[k] =
            (ref_phrase){(uint64_t)end, p.l > 1 ? (uint32_t)p.q : 0, (uint8_t)p.s};
    }
    return result;
}

printed_result printed_parse(erratum printed, const char *text)
{
    state e = parse(printed, text);
    return result_of(&e, &e.P);
}

/* Algorithm 1. */
printed_result printed_modify(erratum printed, const char *text, int i, int j, const char *str)
{
    state e = parse(ALL_CORRECTED, text);
    e.printed = printed;
    e.i = i;
    e.j = j;
    find_targets(&e);
    int dep[ROOM];
    int size =
        find_dependent_phrases(&e, e.x, printed == LAST_TARGET_MISSED ? rank_B(&e, j) : e.y, dep);
    tuples rep[ROOM], out = {0};
    for (int k = 0; k < size; k++) {
        rep[k].size = 0;
        find_replacement_phrases(&e, e.P.at[dep[k]], &rep[k]);
    }
    tuples comp_str = encode_str(&e, str);

    for (int k = 0; k < e.x; k++)
        append(&e, &out, e.P.at[k]);
    for (int k = 0; k < comp_str.size; k++)
        append(&e, &out, comp_str.at[k]);
    for (int ptr = e.y; ptr < e.P.size; ptr++) {
        tuples pieces = {1, {e.P.at[ptr]}};
        for (int k = 0; k < size; k++)
            if (dep[k] == ptr && printed != REPLACEMENTS_UNUSED)
                pieces = rep[k];
        for (int k = 0; k < pieces.size; k++)
            append(&e, &out, pieces.at[k]);
    }
    for (int k = e.x + comp_str.size; k < out.size; k++)
        out.at[k].q = adjust_pointer(&e, out.at[k].q, comp_str.size, dep, rep, size);

    printed_result result = result_of(&e, &out);
    for (int k = 0; k < size; k++)
        result.dependents[result.dependent_count++] = (uint32_t)dep[k];
    return result;
}
