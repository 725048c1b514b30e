# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""The filter-chain file, in a real PipeWire with a runtime folder of its own and no hardware."""

import shutil

import numpy as np
import pytest
from scipy import signal

from jack_server import PATIENCE_S, RATE_HZ, stop, wait_for
from sound_server import PipeWire, private
from support import ROOT, read_audio, write_audio

CONFIGURATION = ROOT / "presets" / "pipewire" / "auscult-microphone.conf"


@pytest.fixture
def graph():
    with private(PipeWire) as server:
        yield server


def offer_microphone(graph, at_login):
    folder = graph.folder / ("pipewire/pipewire.conf.d" if at_login else "pipewire")
    folder.mkdir(parents=True)
    shutil.copy(CONFIGURATION, folder)
    graph.start_daemon()
    if not at_login:
        graph.launch("pipewire", "-c", CONFIGURATION.name)


@pytest.mark.parametrize("at_login", [False, True], ids=["by hand", "at login"])
def test_the_microphone_gives_the_heart_band(graph, tmp_path, at_login):
    offer_microphone(graph, at_login)
    microphone = graph.node("auscult.stethoscope")["info"]["props"]
    assert microphone["media.class"] == "Audio/Source"
    assert microphone["node.description"] == "Auscult Stethoscope"

    noise = np.random.default_rng(1).normal(0, 0.1, PATIENCE_S * RATE_HZ)
    played, heard = write_audio(tmp_path / "noise.wav", noise, RATE_HZ), tmp_path / "call.wav"
    graph.add_input("card", played)
    wait_for(lambda: "auscult.input" in graph.run("pw-link", "-l").stdout, "the card's link")
    call = graph.launch("pw-record", "--target", "auscult.stethoscope", "--channels", 1,
                        "--rate", RATE_HZ, "--format", "f32", heard)
    wait_for(lambda: heard.exists() and heard.stat().st_size > 2 * RATE_HZ * 4, "2 s of audio")
    stop(call)

    # The median spectrum is deaf to the dropouts of a busy machine.
    hz, density = signal.welch(read_audio(heard)[0], RATE_HZ, nperseg=1024, average="median")
    inside, outside = density[(hz > 80) & (hz < 300)].mean(), density[hz > 1600].mean()
    assert inside > 1e-8 and outside < 1e-4 * inside


def test_the_daemon_starts_without_the_plugins(graph):
    graph.env["LV2_PATH"] = str(graph.folder)
    offer_microphone(graph, at_login=True)
    assert graph.node("Dummy-Driver")
