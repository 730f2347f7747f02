#!/bin/bash
# The edits, and the EDITS file.
. "$(dirname "$0")/harness.sh"

test_each_edit_with_each_repair() {
    local repair
    for repair in --repair=compact --repair=paper; do
        archive a.lze 'to be or not to be'
        prints '' insert a.lze 0 --text '-\n' $repair
        prints '' replace a.lze -2 2 --text see $repair
        prints '' delete a.lze 9 3 $repair
        prints '' append a.lze --from <(printf '\0!') $repair
        prints '' insert a.lze end --from - $repair <<<.
        holds a.lze '-\\nto be not to see\0!.\n'
    done
    only_files a.lze
}

test_empty_texts() {
    lzend </dev/null >a.lze
    prints '' test a.lze
    prints '' read a.lze 0
    prints '' find a.lze x
    lzend info --json a.lze | jq -e '.length == 0 and .phrases == 0'
    lzend recompress a.lze --best
    lzend append a.lze --text ab
    lzend append a.lze --text ab
    holds a.lze abab
    lzend delete a.lze 0 4
    holds a.lze ''
    lzend insert a.lze 0 --from /dev/null
    lzend insert a.lze 0 --text new
    holds a.lze new
}

test_a_read_after_an_edit_of_the_same_length() {
    archive a.lze abcabc
    prints abc read a.lze 3
    lzend replace a.lze 4 1 --text X
    prints aXc read a.lze 3
}

test_an_edit_out_of_range_changes_nothing() {
    archive a.lze abc
    refused 'offset 4 is out of range' insert a.lze 4 --text x
    refused 'offset -4 is out of range' insert a.lze -4 --text x
    refused 'length 2 is out of range.*at most 1$' delete a.lze 2 2
    refused 'out of range' replace a.lze 1 18446744073709551615 --text x
    refused 'missing: cannot open' append a.lze --from missing
    refused 'b.lze: cannot open' append b.lze --text x
    holds a.lze abc
    only_files a.lze
}

test_edits_can_go_elsewhere() {
    archive a.lze abc
    lzend delete a.lze 0 1 -o b.lze
    lzend append - --text d <b.lze | lzend insert - 0 --text A >c.lze
    holds a.lze abc
    holds c.lze Abcd
    refused 'is not a regular file' append <(cat a.lze) --text x
    lzend read a.lze 0 | lzend append a.lze --from -
    holds a.lze abcabc
    expect 0 'a.lze: [0-9]+ -> 0 phrases' lzend delete -v a.lze 0 6
}

test_random_edits_match_a_plain_copy() {
    local text offset length start new i repairs=(compact paper)
    RANDOM=1
    text=$(sample 200)
    archive a.lze "$text"
    for i in {1..60}; do
        offset=$((RANDOM % (${#text} + 1))) start=$((RANDOM % (${#text} + 1)))
        length=$((RANDOM % (${#text} - offset + 1) % 200))
        new=$i${text:start:RANDOM % 200}
        "$PLAIN" replace a.lze $offset $length --text "$new" --repair "${repairs[i % 2]}"
        text=${text:0:offset}$new${text:offset+length}
    done
    holds a.lze "$text"
}

# applies EDITS WANTED: both are formats for printf, and the text is the ten digits.
applies() {
    archive a.lze 0123456789
    # shellcheck disable=SC2059 # the escapes are wanted
    printf -- "$1" >edits
    prints '' apply a.lze edits
    holds a.lze "$2"
}

rejects() {
    archive a.lze 0123456789
    # shellcheck disable=SC2059 # the escapes are wanted
    printf -- "$1" >edits
    refused "^lzend: edits: $2" apply a.lze edits
    holds a.lze 0123456789
}

test_offsets_refer_to_the_old_text() {
    applies '8 1\n0 2 long start\n5 0 a\n5 0 b\n5 1 c\nend 0 !\n-1 1 #\n' 'long start234abc67#!'
    expect 0 'holds no edits' lzend apply a.lze /dev/null
    refused 'a.lze: line 1: the file is an archive' apply edits a.lze
}

test_edits_as_editors_save_them() {
    local edits
    for edits in '1 1 x y\r\n3 2\r\n' '1 1 x y\r3 2\r' '1 1 x y\r\r\n3 2\r\r\n' '1 1 x y\n3 2' \
        '\xef\xbb\xbf1 1 x y\n\xef\xbb\xbf3 2\n' '1\t1\tx y\n3\t2\t\n' '  1   1   x y\n\t3 2  \n' \
        '\xef\xbb\xbf# note\r\n\r\n \t\r\n1 1 x y\r\n  # 0 1 \\q\r\n3 2\r\n\r\n'; do
        applies "$edits" '0x y256789'
    done
}

test_text_stays_as_typed() {
    applies '0 10 "a"\t# %%s \xc3\xa9\xff ' '"a"\t# %%s \xc3\xa9\xff '
    applies '0 10 \\ \\a\\b\\f\\n\\r\\t\\v\\\\\\"\\?\\0\\1014\\x414\\xf' ' \a\b\f\n\r\t\v\\"?\0A4A4\xf'
    applies '0 10 \\u0041\\u00e9\\u20AC\\U0001F600' 'A\xc3\xa9\xe2\x82\xac\xf0\x9f\x98\x80'
}

test_a_bad_line_is_refused_by_number() {
    rejects '0 1 a\r\n\r\n# note\r\nx 1 b\r\n' "line 4: OFFSET 'x' is not"
    rejects '0,1,a' "line 1: OFFSET '0,1,a' .*OFFSET LENGTH TEXT"
    rejects '0 1 a\n5\n' 'line 2: LENGTH is missing'
    rejects '5\xc2\xa01 a' 'line 1: OFFSET .* no-break space'
    rejects '5 text' "line 1: LENGTH 'text' is not"
    rejects '5 -1' "line 1: LENGTH '-1' is negative"
    rejects "$(printf 9%.0s {1..50}) 1" "line 1: OFFSET '9{40}\.\.\.' is too large"
    rejects '0 0  \n' 'line 1: TEXT is only blanks'
    rejects '0 1 C:\\Users' 'line 1: the escape .\\U. is cut short'
    rejects '0 1 \\q' 'line 1: the escape .\\q. is not'
    rejects '0 1 \\xg' 'line 1: .* has no digits'
    rejects '0 1 \\400' 'line 1: .* more than a byte'
    rejects '0 1 \\ud800' 'line 1: .* not a Unicode character'
    rejects '0 1 a\\\n' 'line 1: .* ends the line'
    rejects '\xff\xfe0\0 \0' 'line 1: the file is UTF-16'
    rejects '\n0\0 \0' 'line 2: the file holds a zero byte'
    rejects '0 1 a\n11 0 b' 'line 2: offset 11 is out of range'
    rejects '0 1 a\n\n9 2 b' 'line 3: length 2 is out of range'
}

test_an_overlap_names_both_lines() {
    rejects '# note\n6 2 a\n0 1 b\n\n3 4 c\n' 'the edits on line 2 and line 5 overlap'
    rejects '2 5\n-6 0 inside\n' 'the edits on line 1 and line 2 overlap'
}

test_a_large_batch() {
    seq -w 0 2999 | lzend >a.lze
    seq 2999 -1 0 | awk '{ print 5 * $1 + 4, 1, "," }' | lzend apply a.lze -
    holds a.lze "$(seq -w 0 2999 | tr '\n' ,)"
}

run_tests "$@"
