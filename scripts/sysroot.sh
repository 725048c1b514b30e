#!/bin/sh
# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later

# usage: sysroot.sh ARCHITECTURE FOLDER PACKAGE...
# Unpacks Debian's packages for another architecture into FOLDER. It keeps package lists of its own,
# so it needs no root and the system does not gain an architecture.
set -eu

architecture=$1
folder=$(realpath -m "$2")
shift 2

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p "$work/lists/partial" "$folder"
chmod 755 "$work"
cd "$work"

apt_get() {
    apt-get -qq -o APT::Architecture="$architecture" -o APT::Architectures="$architecture" \
        -o Dir::State::lists="$work/lists" -o Dir::State::status=/dev/null -o Dir::Cache="$work" \
        "$@"
}

apt_get update
apt_get download "$@" 2>log || {
    cat log >&2
    exit 1
}
for package in *.deb; do
    dpkg-deb --extract "$package" "$folder"
done
