# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""A private PipeWire or PulseAudio with null devices, as a desktop program meets it."""

import contextlib
import json
import subprocess
import tempfile
from pathlib import Path
from typing import Any, Callable, Iterator, TypeVar

import numpy as np

from jack_server import RATE_HZ, Server, stop, wait_for
from support import need_program

# WirePlumber chooses the default devices and makes the links, but opens no hardware.
NO_DEVICES = {"main.lua.d": 'load_module("metadata") device_defaults.enable()',
              "bluetooth.lua.d": ""}

Unplug = Callable[[], object]


class SoundServer(Server):
    """No server runs yet, and its programs can reach no other, nor a sound card."""

    def __init__(self, folder: Path):
        self.folder = folder
        (folder / "client.conf").write_text("autospawn = no\n")
        (folder / "alsa.conf").touch()
        super().__init__({
            "PIPEWIRE_REMOTE": "pipewire-0", "DISABLE_RTKIT": "1", "DISPLAY": "",
            "PULSE_SERVER": f"unix:{folder}/native", "PULSE_CLIENTCONFIG": f"{folder}/client.conf",
            "ALSA_CONFIG_PATH": f"{folder}/alsa.conf",
            "DBUS_SESSION_BUS_ADDRESS": "disabled:", "DBUS_SYSTEM_BUS_ADDRESS": "disabled:",
            **dict.fromkeys(("HOME", "XDG_CONFIG_HOME", "XDG_STATE_HOME", "XDG_RUNTIME_DIR",
                             "PIPEWIRE_RUNTIME_DIR"), str(folder))})

    def launch(self, *words: object, **options: Any) -> "subprocess.Popen[str]":
        """As start(), for a program whose messages nobody reads."""
        return self.start(need_program(str(words[0])), *words[1:],
                          **{"stdout": None, "stderr": None, **options})

    def tap(self, *recorder: object) -> None:
        self.heard = self.folder / "heard.raw"
        with self.heard.open("w") as output:
            self.launch(*recorder, stdout=output)

    def listen(self, seconds: float) -> np.ndarray:
        """What the loudspeakers play next, a column a side."""
        frame = 2 * np.float32().nbytes
        first, count = self.heard.stat().st_size // frame, round(seconds * RATE_HZ)
        wait_for(lambda: self.heard.stat().st_size >= (first + count) * frame, "the loudspeakers")
        return np.fromfile(self.heard, np.float32, 2 * count, offset=first * frame).reshape(-1, 2)


class PipeWire(SoundServer):
    def start_daemon(self) -> None:
        self.daemon = self.launch("pipewire")
        wait_for((self.folder / "pipewire-0").exists, "the daemon")
        for name, text in NO_DEVICES.items():
            script = self.folder / "wireplumber" / name / "90-enable-all.lua"
            script.parent.mkdir(parents=True, exist_ok=True)
            script.write_text(text)
        self.launch("wireplumber")
        # The devices here are ordinary programs, which a busy machine keeps waiting.
        self.run("pw-metadata", "-n", "settings", 0, "clock.force-quantum", 2048)

    def nodes(self, name: str) -> list[dict[str, Any]]:
        things = json.JSONDecoder().raw_decode(self.run("pw-dump").stdout)[0]
        return [thing for thing in things if thing.get("type", "").endswith(":Node")
                and thing["info"]["props"].get("node.name") == name]

    def node(self, name: str) -> dict[str, Any]:
        wait_for(lambda: self.nodes(name), name)
        return self.nodes(name)[0]

    def add_output(self, name: str) -> Unplug:
        self.run("pw-cli", "create-node", "adapter", json.dumps({
            "factory.name": "support.null-audio-sink", "media.class": "Audio/Sink",
            "node.name": name, "node.description": name, "audio.position": "FL,FR",
            "object.linger": True}))
        number = self.node(name)["id"]
        return lambda: self.run("pw-cli", "destroy", number)

    def add_input(self, name: str, recording: Path) -> Unplug:
        """A player stands in for the microphone."""
        player = self.launch("pw-play", "--target", 0, "-P", json.dumps({
            "media.class": "Audio/Source", "node.name": name, "node.description": name,
            "priority.session": 2000}), recording)
        self.node(name)
        return lambda: stop(player)

    def overhear(self, output: str) -> None:
        self.tap("pw-record", "--target", output, "-P", "{ stream.capture.sink = true }",
                 "--rate", RATE_HZ, "--channels", 2, "--format", "f32", "-")


class PipeWirePulse(PipeWire):
    """PipeWire as desktops run it, which also speaks PulseAudio's protocol."""

    def start_daemon(self) -> None:
        super().start_daemon()
        self.env["PULSE_SERVER"] = f"unix:{self.folder}/pulse/native"
        self.launch("pipewire-pulse")
        wait_for(lambda: self.run("pactl", "info", status=None).returncode == 0, "the daemon")


class PulseAudio(SoundServer):
    def start_daemon(self) -> None:
        self.daemon = self.launch(
            "pulseaudio", "-n", "--exit-idle-time=-1", "--use-pid-file=no", "--disable-shm",
            "--realtime=no", "--high-priority=no", "--log-level=error",
            "-L", f"module-native-protocol-unix socket={self.folder}/native auth-anonymous=1")
        wait_for(lambda: self.run("pactl", "info", status=None).returncode == 0, "the daemon")

    def load(self, *module: str) -> Unplug:
        number = self.run("pactl", "load-module", *module).stdout.strip()
        return lambda: self.run("pactl", "unload-module", number)

    def add_output(self, name: str) -> Unplug:
        return self.load("module-null-sink", f"sink_name={name}", "format=float32le",
                         f"rate={RATE_HZ}", "norewinds=1")

    def add_input(self, name: str, recording: Path) -> Unplug:
        """The microphone hears what a player plays into an output of its own."""
        remove_output = self.add_output(f"to-{name}")
        self.load("module-remap-source", f"master=to-{name}.monitor", f"source_name={name}",
                  f"source_properties=device.description={name}")
        player = self.launch("paplay", "--device", f"to-{name}", recording)

        def unplug() -> None:
            stop(player)
            remove_output()

        return unplug

    def overhear(self, output: str) -> None:
        # Streams follow the defaults, which would otherwise move to each device that is added.
        self.run("pactl", "set-default-sink", output)
        self.run("pactl", "set-default-source", f"{output}.monitor")
        self.tap("parec", "--device", f"{output}.monitor", "--rate", RATE_HZ, "--channels", 2,
                 "--format", "float32le", "--latency-msec", 50)


Kind = TypeVar("Kind", bound=SoundServer)


@contextlib.contextmanager
def private(kind: type[Kind]) -> Iterator[Kind]:
    # Not pytest's folder: a socket's path must be short.
    with tempfile.TemporaryDirectory() as folder, contextlib.closing(kind(Path(folder))) as server:
        yield server
