#!/bin/bash
# Usage: run-tests.sh PROGRAM...
# Runs programs that print TAP, JOBS at a time, and adds up their results. A program also fails if
# it exits with an error, reports nothing, or runs for more than TEST_SECONDS.
set -uo pipefail

export CMOCKA_MESSAGE_OUTPUT=TAP UBSAN_OPTIONS=${UBSAN_OPTIONS:-print_stacktrace=1}
# A program that goes on after a race may never end.
export TSAN_OPTIONS=${TSAN_OPTIONS:-halt_on_error=1}
logs=$(mktemp -d)
trap 'rm -rf "$logs"' EXIT

# Older sanitizers crash under the wide address randomization of newer kernels.
launch=(timeout --foreground "${TEST_SECONDS:-900}")
! setarch -R true 2>/dev/null || launch+=(setarch -R)

run_one() {
    local program=$1 log=$2 status=0
    [[ $program == */* ]] || program=./$program
    "${launch[@]}" "$program" </dev/null >"$log" 2>&1 || status=$?
    if ((status != 0)) && ! grep -aq '^not ok' "$log"; then
        printf '\nnot ok - %s exited with status %d\n' "$1" "$status" >>"$log"
    elif ! grep -aqE '^(not )?ok\b' "$log"; then
        printf '\nnot ok - %s reported no test\n' "$1" >>"$log"
    fi
    # The lock keeps the output of two programs apart.
    { flock 9 && echo "# $1" && cat "$log"; } 9>"$logs/lock"
}

started=0
for program in "$@"; do
    ((started < ${JOBS:-1})) || wait -n
    started=$((started + 1))
    run_one "$program" "$logs/$started.tap" &
done
wait

count() {
    cat "$logs"/*.tap | grep -aciE "$1"
}
skipped=$(count '^(not )?ok\b.*# skip')
passed=$(($(count '^ok\b') - $(count '^ok\b.*# skip')))
failed=$(($(count '^not ok\b') - $(count '^not ok\b.*# skip')))

echo
grep -ahE '^not ok\b|^ok\b.*# (SKIP|skip)' "$logs"/*.tap
((skipped == 0)) || echo "$skipped skipped"
echo "$passed passed, $failed failed"
((failed == 0 && passed > 0))
