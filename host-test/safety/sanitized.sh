#!/bin/sh
# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later

# usage: sanitized.sh TEST...
# Runs the test programs of a sanitized build, then its command from end to end.
set -eu

auscult=$AUSCULT_BUILD/auscult
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# GCC 12's sanitizers can crash at start where the kernel spreads addresses widely.
fixed=
if setarch -R true 2>/dev/null; then
    fixed='setarch -R'
fi

check() {
    echo "$*"
    $fixed "$@" >"$work/log" 2>&1 || {
        grep -v '^\[ *\(RUN\|OK\) *\]' "$work/log"
        exit 1
    }
}

for program in "$@"; do
    case $program in
    # The slowest test, in the one format that runs the most code.
    */test_safety_input) check "$program" lv2-featured ;;
    *) check "$program" ;;
    esac
done

mkdir "$work/in" "$work/out"
check "$auscult" synth -o "$work/in/plain.wav" --seconds 15
check "$auscult" synth -o "$work/in/murmur.wav" --seconds 15 systolic=mid hum=20
check "$auscult" run -i "$work/in/murmur.wav" -o "$work/out.wav" --meters "$work/meters.csv" \
    filter envelope gate listen=s2 split features aid shift=100 scope
check "$auscult" analyze -j 2 --out "$work/out" --write tsv,labels,beats,json,html "$work/in"
check "$auscult" score "$work/in" "$work/out"
printf 'plain,Normal\nmurmur,Murmur\n' >"$work/answers.csv"
check "$auscult" quiz -o "$work/own.html" "$work/in" "$work/answers.csv"
check "$auscult" quiz -o "$work/quiz.html" --topics splits
