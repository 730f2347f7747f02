#!/bin/bash
# Usage: corpus.sh CHECKER FOLDER EXPECTED [LARGE FILE]...
# Runs the checker on every file of the folder with 100 edits, and on the large files, which may be
# packed with xz, with none. EXPECTED, unless empty, is a table of file names, sizes and phrases.
set -euo pipefail

export checker=$1 expected=$3
folder=$2
shift 3

missing=()
for name in alice29.txt asyoulik.txt cp.html fields.c grammar.lsp kennedy.xls lcet10.txt \
    plrabn12.txt ptt5 sum xargs.1 a.txt aaa.txt alphabet.txt random.txt bible.txt world192.txt; do
    [[ -n $folder && -f $folder/$name ]] || missing+=("$name")
done
if ((${#missing[@]} > 0)); then
    cat >&2 <<EOF
corpus: CORPUS=$folder lacks ${missing[*]}
These files belong to the Canterbury Corpus. Unpack cantrbry.tar.gz, artificl.tar.gz and
large.tar.gz from https://corpus.canterbury.ac.nz/resources/ into one folder, and run
    make corpus CORPUS=that/folder
EOF
    exit 1
fi
if [[ -n $expected && ! -r $expected ]]; then
    echo "corpus: cannot read EXPECTED=$expected" >&2
    exit 1
fi

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
for file in "$@"; do
    xz -dcf -- "$file" >"$work/$(basename "$file" .xz)"
done

# The table's rows, without its heading, a byte-order mark, carriage returns or blank lines.
expectations() {
    [[ -z $expected ]] || sed '1s/^\xEF\xBB\xBF//; s/\r$//' "$expected" | awk '$3 ~ /^[0-9]+$/'
}

check_file() {
    local edits=$1 file=$2 phrases
    phrases=$(expectations | name=${file##*/} awk '$1 == ENVIRON["name"] { print $3 }')
    "$checker" "$file" "$edits" ${phrases:+"$phrases"} && return
    echo "corpus: $file fails" >&2
    return 1
}
export -f expectations check_file

if [[ -n $expected && -z $(expectations) ]]; then
    echo "corpus: $expected has no line of the form NAME BYTES PHRASES" >&2
    exit 1
fi

printf '%-14s %9s %8s %8s %8s %6s  %s\n' file bytes exact expected default edits 'checked in'
{
    find "$work" -type f -printf '0\0%p\0'
    find -L "$folder" -maxdepth 1 -type f -printf '%s %p\0' | sort -znr | sed -z 's/^[0-9]* /100\x00/'
} | xargs -0 -n 2 -P "${JOBS:-1}" bash -c 'check_file "$@"' corpus || exit 1

expectations | while read -r name _; do
    [[ -f $folder/$name || -f $work/$name ]] || echo "corpus: $name is absent, and was not checked"
done
echo "corpus: every file passes"
