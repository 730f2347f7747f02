# shellcheck shell=bash
# What the test scripts share: a scratch folder, and results in TAP.

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
checks=0 failures=0

# check DESCRIPTION COMMAND...: the command stops at its first failure, and only then shows output.
check() {
    local description=$1 status
    shift
    (
        set -eo pipefail
        "$@"
    ) >"$scratch/check.log" 2>&1
    status=$?
    if ((status == 0)); then
        echo "ok $((++checks)) - $description"
    else
        echo "not ok $((++checks)) - $description"
        awk '{ print "# " $0 }' "$scratch/check.log"
        failures=$((failures + 1))
    fi
}

finish() {
    echo "1..$checks"
    exit $((failures > 0))
}

# fails_saying TEXT COMMAND...
fails_saying() {
    local text=$1
    shift
    if "$@" >"$scratch/failure.log" 2>&1; then
        echo "this should have failed: $*"
        return 1
    fi
    cat "$scratch/failure.log"
    grep -qF -- "$text" "$scratch/failure.log"
}
