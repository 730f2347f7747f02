#!/bin/bash
# Usage: INTEROP=dir CORPUS=dir interop.sh
# INTEROP holds NAME.iWIDTH.lzend: the Toolkit's parsing of CORPUS/NAME, made with `parse -i WIDTH`.
. "$(dirname "$0")/harness.sh"

if [[ ! -d ${INTEROP-} || ! -d ${CORPUS-} ]]; then
    cat >&2 <<'END'
Give CORPUS=dir with the Canterbury files (https://corpus.canterbury.ac.nz), and INTEROP=dir with
parsings of some of them, named like alice29.txt.i5.lzend, from 'parse -i 5' of the LZ-End Toolkit
(https://github.com/dominikkempa/lz-end-toolkit).
END
    exit 1
fi
INTEROP=$(realpath "$INTEROP") CORPUS=$(realpath "$CORPUS")

# records FILE WIDTH: a phrase a line, without the sources that the Toolkit leaves undefined.
records() {
    head -c 8 "$1" | od -An -tx1
    od -An -v -tx1 -j 8 -w$((1 + 2 * $2)) "$1" |
        sed -E "s/^( ..)( ..){$2}( 01( 00){$(($2 - 1))})\$/\1\3/"
}

test_parsings_import_to_their_texts_and_export_as_they_came() {
    local file name width
    for file in "$INTEROP"/*.i[4-8].lzend; do
        name=$(basename "$file" .lzend)
        width=${name##*.i} name=${name%.i?}
        prints '' import "$file" -o "$name.lze"
        lzend -dc "$name.lze" | cmp - "$CORPUS/$name"
        lzend export "$name.lze" --integer-size "$width" -o "$name.lzend"
        cmp <(records "$file" "$width") <(records "$name.lzend" "$width")
    done
}

test_a_cut_parsing_is_refused_at_its_last_phrase() {
    local file count
    for file in "$INTEROP"/*.i[4-8].lzend; do
        count=$(lzend import "$file" | lzend info --json | jq .phrases)
        refused "phrase $((count - 1)) .* cut short" import - < <(head -c -1 "$file")
    done
}

run_tests "$@"
