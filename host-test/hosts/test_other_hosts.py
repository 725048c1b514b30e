# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""Every plugin gives the same samples in other people's hosts, and reports its true latency."""

import numpy as np
import pytest
from scipy import signal

from ladspa_host import CONTROL, Plugin, descriptors
from support import HOST_ENV, LADSPA, auscult, need_program, read_audio, run, write_audio

RATE = 8000

# Besides its defaults, each plugin runs with settings under which it alters the audio.
BUSY = {
    "aid": {"shift": 150, "ceiling": -15},
    "envelope": {"output": 2},
    "filter": {"band": 4, "gain": -3},
    "gate": {"listen": 2, "timing": 1},
    "heart": {"rate": 90, "systolic": 4},
}
CASES = [(name, {}) for name in sorted(descriptors())] + list(BUSY.items())


def ffmpeg(source, target, graph):
    run(need_program("ffmpeg"), "-v", "error", "-i", source, "-af", graph, "-c:a", "pcm_f32le",
        target, env=HOST_ENV)


def lv2apply(source, target, name, controls):
    options = [word for pair in controls.items() for word in ("-c", *pair)]
    run(need_program("lv2apply"), "-i", source, "-o", target, *options, f"urn:auscult:{name}",
        env=HOST_ENV)


def lv2file(source, target, name, controls):
    options = [word for key, value in controls.items() for word in ("-p", f"{key}:{value}")]
    run(need_program("lv2file"), "-i", source, "-o", target, *options, f"urn:auscult:{name}",
        env=HOST_ENV)


def ffmpeg_lv2(source, target, name, controls):
    options = "|".join(f"{key}={value}" for key, value in controls.items())
    ffmpeg(source, target, rf"lv2=p=urn\\:auscult\\:{name}" + (options and f":c={options}"))


def ffmpeg_ladspa(source, target, name, controls):
    order = list(descriptors()[name].defaults())
    options = "|".join(f"c{order.index(key)}={value}" for key, value in controls.items())
    ffmpeg(source, target, f"ladspa=f=auscult:p=auscult_{name}" + (options and f":c={options}"))


def in_order(name, controls):
    return {**descriptors()[name].defaults(), **controls}.values()


def sox(source, target, name, controls, compensate=False):
    """It wants a number for each meter too, but with -l none for the latency."""
    plugin = descriptors()[name]
    known = plugin.defaults() | controls
    values = [known.get(symbol, 0) for i, symbol in enumerate(plugin.symbols())
              if controls and plugin.kinds[i] & CONTROL and (symbol != "latency" or not compensate)]
    run(need_program("sox"), source, target, "ladspa", *["-l"] * compensate, LADSPA,
        f"auscult_{name}", *values)


def applyplugin(source, target, name, controls):
    run(need_program("applyplugin"), source, target, LADSPA, f"auscult_{name}",
        *in_order(name, controls))


# How far each may round: sox works in 32-bit integers and writes 24 bits, applyplugin in 16.
HOSTS = {lv2apply: 0, lv2file: 0, ffmpeg_lv2: 0, ffmpeg_ladspa: 0, sox: 2**-23, applyplugin: 2**-14}


@pytest.fixture(scope="module")
def patient():
    """Rounded to 16 bits, so that every host reads the same input."""
    heart = Plugin("heart", RATE, hum=10, noise=3, seed=7).run(np.zeros(8 * RATE))
    return np.round(heart * 2**15) / 2**15


def run_host(host, folder, samples, name, controls):
    subtype = "PCM_16" if host is applyplugin else "FLOAT"
    host(write_audio(folder / "in.wav", samples, RATE, subtype), folder / "out.wav", name, controls)
    return read_audio(folder / "out.wav")[0]


@pytest.mark.parametrize("host", HOSTS)
@pytest.mark.parametrize("name, controls", CASES, ids=[n + "-busy" * bool(c) for n, c in CASES])
def test_same_samples_in_every_host(host, name, controls, patient, tmp_path):
    expected = Plugin(name, RATE, **controls).run(patient)
    assert not controls or np.abs(expected - patient).max() > 0.01
    found = run_host(host, tmp_path, patient, name, controls)
    np.testing.assert_allclose(found, expected, rtol=0, atol=HOSTS[host])


@pytest.mark.parametrize("host", [lv2apply, lv2file, ffmpeg_lv2])
def test_the_scope_passes_audio_in_hosts_without_a_window(host, patient, tmp_path):
    assert np.array_equal(run_host(host, tmp_path, patient, "scope", {}), patient)


@pytest.mark.parametrize("rate", [1000, 2000, 11025, 44100, 48000, 192000])
@pytest.mark.parametrize("name, controls", [
    *((name, {}) for name in sorted(descriptors()) if name != "filter"),
    ("envelope", {"output": 2}), ("filter", {"band": 4}), ("filter", {"band": 5}),
    ("gate", {"timing": 1}), ("gate", {"timing": 1, "detector": 1}),
], ids=str)
def test_reported_latency_is_where_an_impulse_comes_out(name, controls, rate):
    impulse = signal.unit_impulse(rate, rate // 4) * 0.4
    plugin = Plugin(name, rate, **controls)
    response = plugin.run(impulse) - Plugin(name, rate, **controls).run(0 * impulse)

    # The middle of the peak, because at a high rate a band of 200 Hz is flat on top.
    peak = np.flatnonzero(response > 0.9 * response.max())
    assert peak.mean() - rate // 4 == plugin["latency"]


@pytest.mark.parametrize("band", [0, 1, 2, 3, 6])
def test_a_butterworth_band_answers_in_the_same_sample(band):
    plugin = Plugin("filter", 48000, band=band)
    assert np.flatnonzero(plugin.run(signal.unit_impulse(4800, 100)))[0] == 100
    assert plugin["latency"] == 0


def test_hosts_that_compensate_latency_line_the_audio_up(patient, tmp_path):
    source = write_audio(tmp_path / "in.wav", patient, RATE)
    sox(source, tmp_path / "sox.wav", "gate", {"timing": 1}, compensate=True)
    auscult("run", "-i", source, "-o", tmp_path / "ours.wav", "gate", "timing=precise")
    for name in ("sox.wav", "ours.wav"):
        np.testing.assert_allclose(read_audio(tmp_path / name)[0], patient, rtol=0, atol=2**-23)
