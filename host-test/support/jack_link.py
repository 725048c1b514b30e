# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""Connects two JACK ports as soon as their clients are active, and exits with 0 if it could.

It waits as one client. If clients come and go while two others start, as when `jack_connect` is
tried over and over, JACK 2 can lose the wake-up between those two, and then stands still for good.
"""

import ctypes
import sys
import time

NO_START_SERVER = 1


def link(source: str, destination: str) -> bool:
    jack = ctypes.CDLL("libjack.so.0")
    jack.jack_client_open.restype = ctypes.c_void_p
    client = ctypes.c_void_p(jack.jack_client_open(b"link", NO_START_SERVER, None))
    if not client:
        return False
    while jack.jack_connect(client, source.encode(), destination.encode()) != 0:
        time.sleep(0.05)
    jack.jack_client_close(client)
    return True


if __name__ == "__main__":
    sys.exit(not link(*sys.argv[1:]))
