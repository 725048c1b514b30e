#!/bin/sh
# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later

# usage: packages.sh check|install GROUP...
# Names the Debian packages of the groups in packages.txt that are missing, or installs them.
set -eu

action=$1
shift

if ! command -v dpkg-query >/dev/null; then
    [ "$action" = check ] ||
        echo "Not a Debian system: install the equivalents of scripts/packages.txt ($*) yourself."
    exit 0
fi

installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' | sed -n 's/^installed //p')
missing=
for group in "$@"; do
    [ "$group" != build ] || group='plugins|command|optional'
    wanted=$(sed -En "s/^($group) //p" "$(dirname "$0")/packages.txt")
    for choice in $wanted; do
        if ! printf '%s\n' "$installed" | grep -qxF "$(echo "$choice" | tr '|' '\n')"; then
            missing="$missing ${choice%%|*}"
        fi
    done
done
[ -n "$missing" ] || exit 0

echo "Missing packages:$missing" >&2
if [ "$action" = check ]; then
    echo "Install them with: sudo apt-get install$missing" >&2
    echo "or run 'make demo', which does that for you." >&2
    exit 1
fi

as_root=
if [ "$(id -u)" -ne 0 ]; then
    as_root=sudo
    if ! command -v sudo >/dev/null; then
        echo "There is no sudo here. As root, run: apt-get install$missing" >&2
        exit 1
    fi
fi
echo "Installing them with apt-get." >&2
$as_root apt-get update -qq || echo "Could not refresh the package lists; trying the old ones." >&2
# shellcheck disable=SC2086 # one word a package
$as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends $missing
