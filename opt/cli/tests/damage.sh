#!/bin/bash
# Files that are damaged, forged or not archives at all.
. "$(dirname "$0")/harness.sh"

# flip FILE BIT: prints the file with one bit changed.
flip() {
    local at=$(($2 / 8)) byte
    byte=$(od -An -tu1 -j $at -N 1 "$1")
    printf -v byte '\\x%02x' $((byte ^ 1 << $2 % 8))
    head -c $at "$1"
    printf %b "$byte"
    tail -c +$((at + 2)) "$1"
}

every_command_refuses() {
    local words
    cp bad.lze copy
    for words in test info 'read 0' 'find a' 'decompress -o out' 'export -o out' recompress \
        'append --text x' 'delete 0 1 --repair=paper' 'apply /dev/null'; do
        read -ra words <<<"$words"
        refused "^lzend: bad.lze: .*$1" "${words[0]}" bad.lze "${words[@]:1}"
    done
    refused "$1" -d bad.lze
    cmp bad.lze copy
    only_files bad.lze copy
}

test_other_formats_are_recognised() {
    local tool
    for tool in gzip xz zstd; do
        echo text | $tool >file
        refused "file: not an lzend archive: it is compressed with $tool" info file
        refused "standard input: .* $tool" -d < <(cat file)
    done
    parsing 5 a 0 1 >file
    refused 'lzend import' test file
    : >file
    refused 'it is empty' test file
    refused 'not an lzend archive' test /dev/zero
    lzend </dev/null | tr -d '\r' >file
    refused 'text mode' test file
    rm file
    sample 20 >bad.lze
    every_command_refuses 'not an lzend archive'
}

test_the_text_is_named_for_its_archive() {
    echo text >file.txt
    lzend -k file.txt
    refused 'not an lzend archive; did you mean file.txt.lze' read file.txt 0
    rm file.txt
    refused 'no such file; did you mean file.txt.lze' -d file.txt
}

test_a_later_version() {
    archive a.lze abc
    flip a.lze 65 >b.lze
    refused 'format version; try a newer' test b.lze
}

test_every_prefix_and_a_flip_in_every_byte() {
    local at
    archive a.lze 'to be or not to be'
    for ((at = 0; at < $(wc -c <a.lze); at++)); do
        head -c $at a.lze >bad.lze
        expect 1 'truncated|not an lzend archive' "$PLAIN" -dc bad.lze
        flip a.lze $((8 * at + at % 8)) >bad.lze
        expect 1 'corrupt|truncated|version|not an lzend archive' "$PLAIN" -dc bad.lze
        [[ ! -s $out ]]
    done
}

test_a_truncated_archive() {
    sample 100 | lzend | head -c -1 >bad.lze
    every_command_refuses truncated
}

test_joined_archives_are_not_read_as_the_first() {
    archive a.lze abc
    refused corrupt -d < <(cat a.lze a.lze)
}

test_damage_deep_in_a_large_archive() {
    sample 120000 | "$PLAIN" >a.lze
    (($(wc -c <a.lze) > 1 << 20))
    flip a.lze $((8 * $(wc -c <a.lze) - 200)) >bad.lze
    rm a.lze
    prints '0 0 0\n' read bad.lze 0 6
    LZEND=$PLAIN every_command_refuses corrupt
}

test_right_checksums_over_wrong_phrases() {
    local forge=$BUILD/plain/opt/cli/tests/forge phrases
    "$forge" 1 0 2 0 1 0 >bad.lze
    holds bad.lze aabc
    for phrases in '1 0 2 1 1 0' '1 0 2 2 1 0' '1 0 3 0 1 0'; do # itself, forwards, too short
        read -ra phrases <<<"$phrases"
        "$forge" "${phrases[@]}" >bad.lze
        every_command_refuses corrupt
    done
}

run_tests "$@"
