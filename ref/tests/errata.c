/* Runs each example of spec/errata.md. The step as printed must fail on it, and on nothing that
   comes earlier in the order of the search; ref/ must get every one of these cases right. */
#include "printed.h"

#include <stdio.h>
#include <string.h>

enum {
    LONGEST = 12,
    LONGEST_CORRECTED = 7
};

typedef enum {
    RIGHT,
    UNDEFINED,
    OTHER_PARSE,
    ILL_FORMED,
    WRONG_TEXT,
    WRONG_DEPENDENTS
} verdict;

typedef struct {
    char text[LONGEST + 1];
    int i, j;
    const char *str;
    verdict outcome;
} example;

typedef struct {
    const char *name;
    erratum printed;
    example smallest;
} row;

#define ROW(printed, ...)                                                                          \
    {                                                                                              \
#printed, printed,                                                                         \
        {                                                                                          \
            __VA_ARGS__                                                                            \
        }                                                                                          \
    }

static const row errata[] = {
    ROW(SUFFIX_OF_ONE_PHRASE, "ababa", 0, 0, "", OTHER_PARSE),
    ROW(NO_BYTE_FOR_SYMBOL, "aa", 0, 0, "", UNDEFINED),
    ROW(START_OF_TEXT, "a", 0, 1, "", UNDEFINED),
    ROW(END_OF_TEXT, "a", 1, 1, "a", UNDEFINED),
    ROW(INSERTION_ON_BOUNDARY, "abba", 1, 1, "a", WRONG_TEXT),
    ROW(REMOVED_COUNT, "abba", 0, 1, "", ILL_FORMED),
    ROW(LAST_TARGET_MISSED, "aaa", 0, 0, "b", WRONG_TEXT),
    ROW(REPLACEMENTS_UNUSED, "aaa", 0, 1, "", ILL_FORMED),
    ROW(STRING_POINTERS, "abba", 2, 2, "b", WRONG_TEXT),
    ROW(DISTANCE_INDEX, "ababa", 0, 1, "", ILL_FORMED),
    ROW(DISTANCE_BEFORE_TARGETS, "abaa", 1, 2, "", UNDEFINED),
    ROW(DISTANCE_OFF_BY_ONE, "abba", 0, 1, "", WRONG_DEPENDENTS),
    ROW(SOURCE_LENGTH, "aaa", 0, 1, "", UNDEFINED),
    ROW(PREFIX_SYMBOL, "abaaabaaa", 2, 3, "", WRONG_TEXT),
    ROW(MISSING_BRACKETS, "aaababa", 3, 4, "", WRONG_TEXT),
    ROW(EDIT_RANGE_FOR_TARGETS, "aaaaaaa", 2, 3, "", ILL_FORMED),
    ROW(FIRST_COPY_UNTRIMMED, "aabba", 0, 2, "", WRONG_TEXT),
    ROW(SYMBOL_LOST, "abaa", 0, 2, "", WRONG_TEXT),
    ROW(NESTED_DEPENDENTS, "aaaaaa", 0, 3, "", ILL_FORMED),
    ROW(ADJUST_THRESHOLD, "abaa", 1, 2, "", ILL_FORMED),
    ROW(GROWTH_BY_SIZE, "aabba", 0, 1, "", ILL_FORMED),
    ROW(RENUMBERED_COMPARISON, "aabba", 0, 1, "", WRONG_TEXT),
};

static verdict judge_parse(erratum printed, const char *text)
{
    list exact = parse_text(text);
    assert_true(spells(&exact, text));
    printed_result result = printed_parse(printed, text);
    if (result.undefined)
        return UNDEFINED;
    return same_list(&result.parse, &exact) ? RIGHT : OTHER_PARSE;
}

static bool same_dependents(const printed_result *result, const list *in, ref_edit edit)
{
    uint32_t dependents[ROOM];
    ref_targets targets = ref_find_targets(in->phrases, in->count, edit);
    uint32_t count = ref_find_dependents(in->phrases, in->count, targets, dependents);
    return count == result->dependent_count &&
           memcmp(dependents, result->dependents, count * sizeof *dependents) == 0;
}

static verdict judge_edit(erratum printed, const example *c)
{
    char wanted[ROOM];
    (void)snprintf(wanted, sizeof wanted, "%.*s%s%s", c->i, c->text, c->str, c->text + c->j);
    ref_edit edit = edit_of((uint64_t)c->i, (uint64_t)c->j, c->str);
    list in = parse_text(c->text), out = modified(&in, edit);
    assert_true(spells(&out, wanted));

    printed_result result = printed_modify(printed, c->text, c->i, c->j, c->str);
    if (printed == ALL_CORRECTED)
        assert_true(same_list(&result.parse, &out));
    if (result.undefined)
        return UNDEFINED;
    if (!ref_validate(result.parse.phrases, result.parse.count))
        return ILL_FORMED;
    if (!spells(&result.parse, wanted))
        return WRONG_TEXT;
    /* A dependent too many does no harm to the text, so that erratum needs a sharper test. */
    bool sharper = printed == DISTANCE_OFF_BY_ONE || printed == ALL_CORRECTED;
    return sharper && !same_dependents(&result, &in, edit) ? WRONG_DEPENDENTS : RIGHT;
}

/* Tries the parse of `c.text`, then every edit that changes it, and stops at a failure. */
static example try_text(erratum printed, example c)
{
    static const char *const strings[] = {"", "a", "b"};
    int length = (int)strlen(c.text);
    c.outcome = judge_parse(printed, c.text);
    if (c.outcome != RIGHT)
        return c;
    for (size_t s = 0; s < COUNT_OF(strings); s++)
        for (c.str = strings[s], c.i = 0; c.i <= length; c.i++)
            for (c.j = s == 0 ? c.i + 1 : c.i; c.j <= length; c.j++) {
                c.outcome = judge_edit(printed, &c);
                if (c.outcome != RIGHT)
                    return c;
            }
    return c;
}

/* Tries the texts over {a, b} by length, then in alphabetical order. */
static example first_failure(erratum printed, int longest)
{
    for (int length = 1; length <= longest; length++)
        for (int number = 0; number < 1 << length; number++) {
            example c = {.str = ""};
            for (int at = 0; at < length; at++)
                c.text[at] = (number >> (length - 1 - at)) % 2 == 0 ? 'a' : 'b';
            c = try_text(printed, c);
            if (c.outcome != RIGHT)
                return c;
        }
    return (example){.str = "", .outcome = RIGHT};
}

static void corrected_steps_equal_the_reference(void **unused)
{
    (void)unused;
    assert_int_equal(first_failure(ALL_CORRECTED, LONGEST_CORRECTED).outcome, RIGHT);
}

static void printed_step_fails(void **state)
{
    const row *expected = *state;
    example found = first_failure(expected->printed, LONGEST);
    assert_string_equal(found.text, expected->smallest.text);
    assert_int_equal(found.i, expected->smallest.i);
    assert_int_equal(found.j, expected->smallest.j);
    assert_string_equal(found.str, expected->smallest.str);
    assert_int_equal(found.outcome, expected->smallest.outcome);
    assert_int_equal(try_text(ALL_CORRECTED, found).outcome, RIGHT);
}

int main(void)
{
    struct CMUnitTest tests[1 + COUNT_OF(errata)] = {
        cmocka_unit_test(corrected_steps_equal_the_reference)};
    for (size_t k = 0; k < COUNT_OF(errata); k++)
        tests[1 + k] = (struct CMUnitTest){.name = errata[k].name,
                                           .test_func = printed_step_fails,
                                           .initial_state = (void *)&errata[k]};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
