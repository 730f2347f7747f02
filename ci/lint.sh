#!/bin/bash
# Usage: FLAGS='compiler flags' lint.sh [FILE or FOLDER]...
# Checks the layout of C files, compiles them with gcc and clang, runs clang-tidy on them, and runs
# the linters for scripts. Any warning is a failure.
set -uo pipefail

(($# > 0)) || set -- ref opt spec fuzz proofs ci docs .ci

check_file() {
    local file=$1 status=0 flags tidy=()
    read -ra flags <<<"${FLAGS:?}"
    case $file in
    *.h)
        clang-format --dry-run --Werror "$file" || status=1
        ;;
    *.c)
        # The reference recurses where the paper does, down to a stated depth.
        case $file in ref/* | spec/* | proofs/*) tidy=(--checks=-misc-no-recursion) ;; esac
        clang-format --dry-run --Werror "$file" || status=1
        # gcc finds some faults only while it optimizes.
        gcc "${flags[@]}" -Werror -O2 -S -o /dev/null "$file" || status=1
        clang "${flags[@]}" -Werror -fsyntax-only "$file" || status=1
        clang-tidy --quiet "${tidy[@]}" "$file" -- "${flags[@]}" -fno-caret-diagnostics || status=1
        ;;
    *.py)
        flake8 --max-line-length 100 "$file" || status=1
        [[ $file == *test* ]] || mypy --strict --cache-dir /dev/null --no-error-summary "$file" ||
            status=1
        ;;
    *)
        shellcheck --external-sources --source-path SCRIPTDIR "$file" || status=1
        ;;
    esac
    ((status == 0)) || echo "lint: $file fails" >&2
    return $status
}
export -f check_file

found=$(find "$@" -type f \( -name '*.[ch]' -o -name '*.sh' -o -name '*.bash' -o -name '*.py' \
    -o -path .ci/run \)) || exit 1
if [[ -z $found ]]; then
    echo "lint: no C file or script in: $*" >&2
    exit 1
fi
# shellcheck disable=SC2016 # the inner shell expands $1
sort <<<"$found" | xargs -d '\n' -n 1 -P "${JOBS:-1}" bash -c 'check_file "$1"' lint || exit 1
echo "lint: $(wc -l <<<"$found") files are clean"
