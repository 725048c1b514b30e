#!/bin/sh
# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later

# usage: help.sh MAKEFILE...
# Lists the targets that have a "## comment", in groups by their names.
set -eu

targets=$(sed -n 's/^\([a-z0-9-]*\):.*## /\1 /p' "$@")

# usage: group HEADING PATTERN...
# Prints the targets that match, in the order of the patterns, and takes them from the list.
group() {
    printf '%s\n' "$1"
    shift
    for pattern in "$@"; do
        echo "$targets" | grep -E "^$pattern " | while read -r name text; do
            printf '  %-18s %s\n' "$name" "$text"
        done
        targets=$(echo "$targets" | grep -vE "^$pattern " || true)
    done
}

group 'To try and to install' demo lesson all install-user uninstall-user install uninstall deb \
    plugins vamp clean help
echo
group 'To test' test 'test-[^ ]*' lint format fuzz sanitize endurance
echo
group 'To measure speed' bench 'bench-[^ ]*'
echo
group 'To measure accuracy and to train' accuracy 'accuracy-[^ ]*' train 'train-[^ ]*'
echo
group 'To rewrite generated files' '[^ ]+'
