# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""An X server of its own, to look at and to click on."""

import contextlib
import struct
import time
from pathlib import Path
from typing import Iterator

import numpy as np

from jack_server import Server
from support import HOST_ENV, need_program, run

# From plugins/ui/pen.c.
PAPER, INK, S1_WASH, S2_WASH = 0xFFFFFF, 0x12181F, 0xC5DFF6, 0xFCDAB8
BACKDROP, DARK_PAPER, WARNING = 0xE4E7EB, 0x181D24, 0xC01528


class Screen:
    def __init__(self, display: str, dump: Path):
        self.env = {**HOST_ENV, "DISPLAY": display, "NO_AT_BRIDGE": "1", "GDK_BACKEND": "x11"}
        self.dump = dump

    def pixels(self) -> np.ndarray:
        """As 0xRRGGBB, from the XWD file that Xvfb draws in."""
        time.sleep(0.2)  # so that watching the screen leaves the hosts time to draw on it
        data = self.dump.read_bytes()
        header = struct.unpack_from(">25I", data)
        size, width, height, colours = header[0], header[4], header[5], header[19]
        image = np.frombuffer(data, "<u4", width * height, size + 12 * colours)
        return image.reshape(height, width) & 0xFFFFFF

    def count(self, colour: int) -> int:
        return np.count_nonzero(self.pixels() == colour)

    def shows_a_heart(self) -> bool:
        return self.count(S1_WASH) > 4000 and self.count(S2_WASH) > 4000

    def moves(self) -> bool:
        before = self.pixels()
        time.sleep(0.5)
        return bool(np.any(self.pixels() != before))

    def xdotool(self, *words: object) -> str:
        return run(need_program("xdotool"), *words, env=self.env).stdout


@contextlib.contextmanager
def open_screen(folder: Path, size: str) -> Iterator[Screen]:
    with contextlib.closing(Server({})) as programs:
        xvfb = programs.start(need_program("Xvfb"), "-displayfd", 1, "-nolisten", "tcp", "-noreset",
                              "-fbdir", folder, "-screen", 0, f"{size}x24", stderr=None)
        assert xvfb.stdout
        yield Screen(f":{int(xvfb.stdout.readline())}", folder / "Xvfb_screen0")
