# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""Someone at the window of `auscult lesson`, who clicks, types, drops files and listens."""

import subprocess
from pathlib import Path
from typing import Any

import numpy as np
from Xlib import X, display
from Xlib.protocol import event

from jack_server import wait_for
from screen import BACKDROP, WARNING, Screen
from sound_server import SoundServer
from support import COMMAND

# From host/lesson/bar.c and plugins/ui/widgets.c, in a window of the plain size.
SLOTS = [("Open", "Input"), ("Previous",), ("Pause", "Listen"), ("Next",), ("Loop", "Record"),
         ("Half speed", "Play back"), ("Report",)]
BUTTONS = {"Patient": (60, 23), "Stethoscope": (187, 23), "Clips": (306, 23),
           **{name: (443 + 128 * i, 23) for i, names in enumerate(SLOTS) for name in names},
           "Aortic": (128, 372), "Mitral": (230, 462), "Small speakers": (840, 678),
           "Quieter": (1079, 678), "Hide": (930, 630)}
NOTICE = np.s_[44:68, 640:1280]


class Teacher:
    def __init__(self, server: SoundServer, screen: Screen, *words: object, **options: Any):
        self.server, self.screen = server, screen
        self.log = server.folder / "lesson.log"
        server.env.update(screen.env)
        with self.log.open("w") as log:
            self.program = server.start(COMMAND, "lesson", *words, stdout=log,
                                        stderr=subprocess.STDOUT, **options)
        wait_for(lambda: self.is_running() and screen.count(BACKDROP) > 20000, "the window")
        screen.xdotool("mousemove", 700, 110)  # with no window manager, keys follow the pointer

    def is_running(self) -> bool:
        assert self.program.poll() is None, self.log.read_text()
        return True

    def click(self, *names: str) -> None:
        for name in names:
            self.screen.xdotool("mousemove", *BUTTONS[name], "click", 1, "sleep", 0.1)

    def press(self, *keys: str) -> None:
        self.screen.xdotool("key", "--delay", 100, *keys)

    def reads(self, words: str, times: int = 1) -> None:
        wait_for(lambda: self.is_running() and self.log.read_text().count(words) >= times, words)

    def sees_a_warning(self) -> bool:
        return np.count_nonzero(self.screen.pixels()[NOTICE] == WARNING) > 100

    def hears_nothing(self) -> bool:
        return not self.server.listen(1).any()

    def hears_a_heart(self) -> bool:
        return bool(np.abs(self.server.listen(1)).max() > 0.02)

    def quit(self, status: int = 0) -> str:
        self.press("ctrl+q")
        assert self.program.wait(30) == status, self.log.read_text()
        return self.log.read_text()

    def recordings(self) -> list[Path]:
        return sorted((self.server.folder / "Auscult").glob("*.wav"))

    def drop(self, *uris: str) -> bool:
        """Plays a file manager's part in XDND. Returns whether the drop was accepted."""
        number = int(self.screen.xdotool("search", "--name", "Auscult Lesson"))
        link = display.Display(self.screen.env["DISPLAY"])
        atom = link.intern_atom
        target = link.create_resource_object("window", number)
        assert target.get_full_property(atom("XdndAware"), X.AnyPropertyType)
        source = link.screen().root.create_window(0, 0, 1, 1, 0, X.CopyFromParent)
        source.set_selection_owner(atom("XdndSelection"), X.CurrentTime)

        def tell(kind: str, *data: int) -> None:
            target.send_event(event.ClientMessage(window=target, client_type=atom(kind),
                                                  data=(32, [source.id, *data])))

        def answer() -> Any:
            link.flush()
            wait_for(link.pending_events, "an answer to the drag")
            return link.next_event()

        tell("XdndEnter", 5 << 24, atom("text/uri-list"), 0, 0)
        tell("XdndPosition", 0, 300 << 16 | 300, X.CurrentTime, atom("XdndActionCopy"))
        assert answer().client_type == atom("XdndStatus")
        tell("XdndDrop", 0, X.CurrentTime, 0, 0)
        asked = answer()
        text = "".join(f"{uri}\r\n" for uri in uris).encode()
        asked.requestor.change_property(asked.property, asked.target, 8, text)
        asked.requestor.send_event(event.SelectionNotify(
            time=asked.time, requestor=asked.requestor, selection=asked.selection,
            target=asked.target, property=asked.property))
        accepted = bool(answer().data[1][1] & 1)
        link.close()
        return accepted
