# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""The filter-chain file, in a real PipeWire with a runtime folder of its own and no hardware."""

import contextlib
import json
import os
import shutil
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
import pytest
from scipy import signal

from support import HOST_ENV, ROOT, need_program, read_audio, run, write_audio

CONFIGURATION = ROOT / "presets" / "pipewire" / "auscult-microphone.conf"
RATE_HZ = 48000
PATIENCE_S = 60

# With these a player stands in for the sound card's microphone.
SOUND_CARD = "{ node.name = card  media.class = Audio/Source  priority.session = 2000 }"

# WirePlumber chooses the default microphone and makes the links, but opens no device.
NO_DEVICES = {"main.lua.d": 'load_module("metadata") device_defaults.enable()',
              "bluetooth.lua.d": ""}


def wait_for(condition, what):
    deadline = time.monotonic() + PATIENCE_S
    while not (result := condition()):
        assert time.monotonic() < deadline, f"timed out waiting for {what}"
        time.sleep(0.1)
    return result


class Graph:
    def __init__(self, folder, cleanup):
        self.cleanup = cleanup
        self.config = folder / "pipewire"
        (self.config / "pipewire.conf.d").mkdir(parents=True)
        self.socket = folder / "pipewire-0"
        self.env = {**HOST_ENV, "PIPEWIRE_REMOTE": "pipewire-0", "DISABLE_RTKIT": "1",
                    "DBUS_SESSION_BUS_ADDRESS": "disabled:", "DBUS_SYSTEM_BUS_ADDRESS": "disabled:",
                    **dict.fromkeys(("HOME", "XDG_CONFIG_HOME", "XDG_STATE_HOME",
                                     "XDG_RUNTIME_DIR", "PIPEWIRE_RUNTIME_DIR"), str(folder))}

    def start(self, *words):
        process = subprocess.Popen(list(map(str, words)), env={**os.environ, **self.env})
        self.cleanup.callback(process.wait)
        self.cleanup.callback(process.kill)
        return process

    def start_daemon(self):
        self.start("pipewire")
        wait_for(self.socket.exists, "the daemon")
        for name, text in NO_DEVICES.items():
            script = self.config.parent / "wireplumber" / name / "90-enable-all.lua"
            script.parent.mkdir(parents=True)
            script.write_text(text)
        self.start(need_program("wireplumber"))

    def node(self, name):
        def find():
            things = json.JSONDecoder().raw_decode(run("pw-dump", env=self.env).stdout)[0]
            return [thing for thing in things if thing.get("type", "").endswith(":Node")
                    and thing["info"]["props"].get("node.name") == name]

        return wait_for(find, name)[0]


@pytest.fixture
def graph():
    need_program("pipewire")
    # Not pytest's folder: a socket's path must be short.
    with tempfile.TemporaryDirectory() as folder, contextlib.ExitStack() as cleanup:
        yield Graph(Path(folder), cleanup)


def offer_microphone(graph, at_login):
    folder = graph.config / "pipewire.conf.d" if at_login else graph.config
    shutil.copy(CONFIGURATION, folder)
    graph.start_daemon()
    if not at_login:
        graph.start("pipewire", "-c", CONFIGURATION.name)


@pytest.mark.parametrize("at_login", [False, True], ids=["by hand", "at login"])
def test_the_microphone_gives_the_heart_band(graph, tmp_path, at_login):
    offer_microphone(graph, at_login)
    microphone = graph.node("auscult.stethoscope")["info"]["props"]
    assert microphone["media.class"] == "Audio/Source"
    assert microphone["node.description"] == "Auscult Stethoscope"

    noise = np.random.default_rng(1).normal(0, 0.1, PATIENCE_S * RATE_HZ)
    played, heard = write_audio(tmp_path / "noise.wav", noise, RATE_HZ), tmp_path / "call.wav"
    graph.start("pw-play", "-P", SOUND_CARD, "--target", 0, played)
    wait_for(lambda: "auscult.input" in run("pw-link", "-l", env=graph.env).stdout,
             "the link from the sound card")
    call = graph.start("pw-record", "--target", "auscult.stethoscope", "--channels", 1,
                       "--rate", RATE_HZ, "--format", "f32", heard)
    wait_for(lambda: heard.exists() and heard.stat().st_size > 2 * RATE_HZ * 4, "2 s of audio")
    call.terminate()
    call.wait()

    # The median spectrum is deaf to the dropouts of a busy machine.
    hz, density = signal.welch(read_audio(heard)[0], RATE_HZ, nperseg=1024, average="median")
    inside, outside = density[(hz > 80) & (hz < 300)].mean(), density[hz > 1600].mean()
    assert inside > 1e-8 and outside < 1e-4 * inside


def test_the_daemon_starts_without_the_plugins(graph):
    graph.env["LV2_PATH"] = str(graph.config)
    offer_microphone(graph, at_login=True)
    assert graph.node("Dummy-Driver")
