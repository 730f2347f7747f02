/* The validator, the parser and the readers, on lists small enough to check by eye. */
#include "support.h"

/* a | b | aba | baba$ */
static const char text[] = "ababababa$";
static const list example = {4, {{1, 0, 'a'}, {2, 0, 'b'}, {5, 1, 'a'}, {10, 2, '$'}}};

static void parse_takes_the_longest_copy(void **unused)
{
    (void)unused;
    list parse = parse_text(text);
    assert_true(same_list(&parse, &example));
    assert_true(spells(&example, text));
    assert_int_equal(parse_text("").count, 0);
}

static void parse_takes_the_first_of_equal_sources(void **unused)
{
    (void)unused;
    list parse = parse_text("aaaab");
    assert_true(same_list(&parse, &(list){3, {{1, 0, 'a'}, {3, 0, 'a'}, {5, 0, 'b'}}}));
}

static void validate_refuses_each_broken_rule(void **unused)
{
    (void)unused;
    const ref_phrase broken[] = {
        {5, 0, '$'},  /* empty */
        {4, 0, '$'},  /* ends before it starts */
        {10, 3, '$'}, /* copies from itself */
        {10, 1, '$'}, /* copies from before the text */
        {10, 2, 256}, /* its symbol is no byte */
    };
    for (size_t k = 0; k < COUNT_OF(broken); k++) {
        list parse = example;
        parse.phrases[3] = broken[k];
        assert_false(ref_validate(parse.phrases, parse.count));
    }
}

static void validate_ignores_the_source_of_a_single_symbol(void **unused)
{
    (void)unused;
    assert_true(spells(&(list){2, {{1, UINT32_MAX, 'a'}, {2, 7, 'b'}}}, "ab"));
}

static void rank_and_select_find_the_phrase_ends(void **unused)
{
    (void)unused;
    const uint32_t ranks[] = {0, 1, 2, 2, 2, 3, 3, 3, 3, 3, 4};
    const uint64_t last_bytes[] = {0, 1, 4, 9};
    for (size_t offset = 0; offset < COUNT_OF(ranks); offset++)
        assert_int_equal(ref_rank(example.phrases, example.count, offset), ranks[offset]);
    for (uint32_t k = 0; k < example.count; k++)
        assert_int_equal(ref_select(example.phrases, k), last_bytes[k]);
}

static void extract_gives_every_range(void **unused)
{
    (void)unused;
    for (size_t from = 0; from < sizeof text; from++)
        for (size_t to = from; to < sizeof text; to++) {
            uint8_t buffer[sizeof text] = {0};
            ref_extract(example.phrases, example.count, from, to - from, buffer);
            assert_memory_equal(buffer, text + from, to - from);
            assert_int_equal(buffer[to - from], 0);
        }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(parse_takes_the_longest_copy),
        cmocka_unit_test(parse_takes_the_first_of_equal_sources),
        cmocka_unit_test(validate_refuses_each_broken_rule),
        cmocka_unit_test(validate_ignores_the_source_of_a_single_symbol),
        cmocka_unit_test(rank_and_select_find_the_phrase_ends),
        cmocka_unit_test(extract_gives_every_range),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
