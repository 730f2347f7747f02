#!/bin/sh
# The one prover that Why3 sees: tries each solver in turn on a goal, until one proves it.
#
#   solve.sh EFFORT GOAL.smt2
#
# The limits count the solvers' own steps, not seconds, so a busy machine reaches the same verdict.
# EFFORT is `full`, or `light` for the smoke tests, whose goals are meant to fail.

effort=$1
goal=$2

attempt() {
    if [ "$("$@" --tlimit-per=120000 --lang=smt2 "$goal" 2>/dev/null)" = unsat ]; then
        echo unsat
        exit 0
    fi
}

attempt cvc5 --rlimit-per=50000
if [ "$effort" = full ]; then
    attempt cvc5 --rlimit-per=100000 --inst-when=full
    attempt cvc4 --rlimit-per=100000
    attempt cvc5 --rlimit-per=500000
    attempt cvc5 --rlimit-per=500000 --inst-when=full
fi
echo unknown
