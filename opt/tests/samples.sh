#!/bin/bash
# Usage: samples.sh [PAGE.md]...        by default the README and every page in docs/
# Runs the samples of Markdown pages. All blocks of one page share a scratch folder.
#   ```console   Lines that start with "$ " run in order in one shell, with lzend on PATH. Each must
#                be followed by exactly what it prints. A backslash at the end continues a command.
#   ```c         A block with a main function is compiled without warnings, run, and must succeed.
#   ```sh        Every target of a make command must exist.
# shellcheck disable=SC2317 # `check` calls the functions
set -u
source opt/tests/tap.sh
root=$PWD
build=$(realpath "${BUILD:?}")
shopt -s nullglob
(($# > 0)) || set -- README.md docs/*.md

# Writes each block to a file named after its first line's number and its language.
split_page() {
    awk -v folder="$2" '
        { sub(/\r$/, "") }
        /^ *```/ {
            indent = index($0, "`")
            file = file ? "" : sprintf("%s/%05d.%s", folder, NR, substr($1, 4))
            next
        }
        file { print substr($0, indent) > file }' "$1"
}

run_session() {
    local line command=
    : >"$blocks/script"
    cat "$@" >"$blocks/expected"
    while IFS= read -r line; do
        [[ -n $command || $line == '$ '* ]] || continue
        command+=$line
        if [[ $line == *\\ ]]; then
            command+=$'\n'
            continue
        fi
        # Showing the command must not disturb the $? of the one before.
        printf 'show %q\n%s\n' "$command" "${command:2}" >>"$blocks/script"
        command=
    done <"$blocks/expected"

    # As on a terminal that is read by eye, output need not end its last line.
    show() {
        local status=$?
        [[ -z $(tail -c 1 "$transcript") ]] || echo
        (($# == 0)) || printf '%s\n' "$1"
        return "$status"
    }
    export -f show
    export transcript=$blocks/actual
    echo show >>"$blocks/script"
    PATH=$scratch/bin:$PATH bash "$blocks/script" >>"$transcript" 2>&1 || true
    diff -u "$blocks/expected" "$transcript"
}

run_program() {
    "${CC:-cc}" -std=c11 -Wall -Wextra -Werror -fsanitize=address,undefined -I"$root/opt/include" \
        "$1" -L"$build" -llzend -Wl,-rpath,"$build" -o "$blocks/program"
    "$blocks/program"
}

find_targets() {
    local known target
    known=$(cd "$root" && MAKEFLAGS='' make -s help | awk '{ print $1 }')
    while read -r target; do
        grep -qxF -- "$target" <<<"$known" || {
            echo "make help does not list $target"
            return 1
        }
    done < <(sed -E "s/#.*//; s/\"[^\"]*\"|'[^']*'//g" "$@" | grep -oE '(^|[ (])make [^;&|>)]*' |
        tr ' ' '\n' | grep -xE '[a-z][a-z0-9-]*' | grep -vx make)
}

mkdir "$scratch/bin"
ln -s "${LZEND:?}" "$scratch/bin/lzend"
for page in "$@"; do
    blocks=$(mktemp -d -p "$scratch")
    mkdir "$blocks/folder"
    split_page "$page" "$blocks" || check "$page can be read" false
    cd "$blocks/folder" || exit 1
    sessions=("$blocks"/*.console) commands=("$blocks"/*.sh)
    ((${#sessions[@]} == 0)) || check "$page: console blocks" run_session "${sessions[@]}"
    ((${#commands[@]} == 0)) || check "$page: make targets" find_targets "${commands[@]}"
    for program in "$blocks"/*.c; do
        if grep -q '^int main' "$program"; then
            check "$page: program at line $((10#$(basename "$program" .c)))" run_program "$program"
        fi
    done
    cd "$root" || exit 1
done
finish
