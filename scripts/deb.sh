#!/bin/sh
# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later

# usage: deb.sh FOLDER VERSION
# Packs what `make deb` has staged in FOLDER/deb/debian/auscult as FOLDER/auscult_VERSION_ARCH.deb.
set -eu

version=$2
architecture=$(dpkg --print-architecture)
package=auscult_${version}_$architecture.deb
tree=debian/auscult
maintainer=${DEB_MAINTAINER:-The Auscult authors <auscult@auscult.invalid>}
umask 022
cd "$1/deb"

find $tree \( -name '*.so' -o -path '*/bin/*' \) -type f -exec strip --strip-unneeded {} +
find $tree -name '*.so' -exec chmod 644 {} +
gzip -9n $tree/usr/share/man/man1/auscult.1
gzip -9n <$tree/usr/share/doc/auscult/CHANGELOG.md >$tree/usr/share/doc/auscult/NEWS.gz
gzip -9n >$tree/usr/share/doc/auscult/changelog.gz <<END
auscult ($version) unstable; urgency=medium

  * NEWS.gz says what has changed.

 -- $maintainer  $(date -R -u -d "@${SOURCE_DATE_EPOCH:-$(date +%s)}")
END
cat >$tree/usr/share/doc/auscult/copyright <<END
Format: https://www.debian.org/doc/packaging-manuals/copyright-format/1.0/
Upstream-Name: Auscult

Files: *
Copyright: The Auscult authors
License: GPL-2+
 On Debian systems the licence is in /usr/share/common-licenses/GPL-2.
END

mkdir $tree/DEBIAN
echo "Source: auscult" >debian/control # dpkg-shlibdeps wants a source package around it
libraries=$(find $tree \( -name '*.so' -o -path '*/bin/*' \) -type f \
    -exec dpkg-shlibdeps --warnings=0 -O {} +)
cat >$tree/DEBIAN/control <<END
Package: auscult
Version: $version
Architecture: $architecture
Maintainer: $maintainer
Installed-Size: $(du -sk $tree/usr | cut -f1)
Depends: ${libraries#*=}
Suggests: ffmpeg, jackd | pipewire-jack
Provides: ladspa-plugin, lv2-plugin, vamp-plugin
Section: sound
Priority: optional
Description: plugins, lesson window and quiz for heart sounds
 Filters heart sounds, follows S1 and S2, and measures heart rate, splitting
 and murmurs, live in a plugin host or on recordings with the auscult command.
 It is for teaching and research, and is not a medical device.
END
(cd $tree && find usr -type f -exec md5sum {} + | sort -k2) >$tree/DEBIAN/md5sums

dpkg-deb --root-owner-group -Zgzip --build $tree "../$package" >/dev/null
echo "Built $1/$package. Install it with: sudo apt-get install $(realpath "../$package")"
