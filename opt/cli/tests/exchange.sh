#!/bin/bash
# import and export, on parsings made here. See interop.sh for real ones.
. "$(dirname "$0")/harness.sh"

test_every_width_round_trips() {
    local width
    for width in 4 5 6 7 8; do
        parsing $width a 0 1 b 0 1 c 1 3 d 2 6 >input
        prints '' import input -fo a.lze
        holds a.lze ababcababcd
        lzend export a.lze --integer-size $width | cmp - input
    done
    lzend export a.lze -o usual
    parsing 5 a 0 1 b 0 1 c 1 3 d 2 6 | cmp - usual
}

test_many_phrases_and_none() {
    sample 3000 | lzend >a.lze
    lzend export a.lze | lzend import | cmp - a.lze
    parsing 5 | lzend import | lzend export | cmp - <(parsing 5)
}

test_the_source_of_a_single_byte_is_ignored() {
    parsing 4 a 4000000000 1 b 77 1 | lzend import -o a.lze
    holds a.lze ab
}

test_export_widens_its_integers() {
    doubling 41 | lzend import -o a.lze
    same "$(lzend export a.lze | wc -c)" $((8 + 42 * 13))
    refused 'use --integer-size=6' export a.lze --integer-size=5
}

rejects() {
    refused "$1" import - -o a.lze
    only_files ''
}

test_a_bad_phrase_is_refused_by_number() {
    rejects 'phrase 1 .* has length 0' < <(parsing 5 a 0 1 b 0 0)
    rejects 'phrase 1 .* not before it' < <(parsing 5 a 0 1 b 1 2)
    rejects 'phrase 1 .* not before it' < <(parsing 8 a 0 1 b $((1 << 32)) 2 c 0 1)
    rejects 'phrase 2 .* copies more bytes' < <(parsing 5 a 0 1 b 0 1 c 0 3)
    rejects 'phrase 1 ' < <(parsing 8 a 0 1 b 0 -1)
    rejects 'phrase 1 .* is cut short' < <(parsing 5 a 0 1 b 0 1 | head -c -1)
    rejects 'phrase 48 .* limit of 2\^48' < <(doubling 49)
}

test_a_bad_header_is_refused_at_once() {
    rejects 'shorter than the 8-byte header' </dev/null
    rejects 'integers of 4 to 8 bytes' </dev/zero
    rejects 'symbols of 8 bits' < <(printf '\x0f\x27\0\0\0\0\0\0')
}

run_tests "$@"
