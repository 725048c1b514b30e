# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""The filter's bands against SciPy and PyWavelets, its gain and its meters."""

import itertools

import numpy as np
import pytest
import pywt
from scipy import signal

from ladspa_host import Plugin
from signals import click_db, db, patient, tone

HEART, BELL, DIAPHRAGM, EXTENDED, WAVELET, LINEAR, CUSTOM = range(7)
RATES = [1000, 2000, 11025, 44100, 48000, 384000]


def impulse_response(rate, **controls):
    return Plugin("filter", rate, **controls).run(signal.unit_impulse(rate))


def gains_db(rate, **controls):
    """At each whole number of hertz."""
    return 20 * np.log10(np.abs(np.fft.rfft(impulse_response(rate, **controls))) + 1e-12)


@pytest.mark.parametrize("rate", RATES)
@pytest.mark.parametrize("controls, edges", [
    ({"band": HEART}, (25, 400)), ({"band": BELL}, (20, 200)), ({"band": DIAPHRAGM}, (100, 500)),
    ({"band": EXTENDED}, (20, 1000)), ({"band": CUSTOM}, (25, 400)),
    ({"band": CUSTOM, "low": 5, "high": 8000}, (5, 8000)),
    ({"band": CUSTOM, "low": 300, "high": 60}, (60, 300)),
    ({"band": CUSTOM, "low": 110, "high": 110}, (100, 110)),
], ids=str)
def test_butterworth_bands_equal_scipy(controls, edges, rate):
    noise = np.random.default_rng(1).normal(0, 0.1, rate).astype(np.float32)
    band = signal.butter(4, np.minimum(edges, 0.49 * rate), "band", fs=rate, output="sos")
    offset = signal.butter(2, 5, "high", fs=rate, output="sos")
    expected = signal.sosfilt(band, signal.sosfilt(offset, noise))
    assert db(Plugin("filter", rate, **controls).run(noise) - expected) < db(expected) - 100


def dmey_round_trip(samples):
    parts = pywt.wavedec(samples, "dmey", "zero", level=7)
    return pywt.waverec([parts[0], *map(np.zeros_like, parts[1:])], "dmey", "zero")[:len(samples)]


def test_the_wavelet_band_equals_pywavelets_averaged_over_its_shifts():
    """The transform's false tones differ with the shift, and cancel in the mean."""
    rate = 44100
    sound = sum(tone(hz, 1, rate) for hz in (30, 75, 140, 172, 190, 260, 900)) * np.hanning(rate)
    sound = np.pad(sound, rate // 4)
    expected = np.mean([np.roll(dmey_round_trip(np.roll(sound, shift)), -shift)
                        for shift in range(0, 128, 32)], axis=0)
    plugin = Plugin("filter", rate, band=WAVELET)
    found = np.roll(plugin.run(sound), -int(plugin["latency"]))
    assert db(found - expected) < db(expected) - 55


@pytest.mark.parametrize("rate", RATES)
def test_the_wavelet_band_is_the_same_at_any_rate(rate):
    gains = gains_db(rate, band=WAVELET)
    assert gains[[5, 172]] == pytest.approx([-3.0, -5.8], abs=0.2)
    assert np.abs(gains[8:145]).max() < 0.3
    assert gains[220:].max() < -70


@pytest.mark.parametrize("rate", RATES)
def test_the_linear_band_passes_10_to_200_hz(rate):
    gains = gains_db(rate, band=LINEAR)
    assert gains[[10, 200]] == pytest.approx([-3, -3], abs=0.2)
    assert np.abs(gains[14:183]).max() < 0.12
    assert gains[:4].max() < -35 and gains[235:].max() < -40 and gains[330:].max() < -70


@pytest.mark.parametrize("rate", RATES)
@pytest.mark.parametrize("band", [WAVELET, LINEAR])
def test_linear_phase_is_a_symmetric_response(band, rate):
    plugin = Plugin("filter", rate, band=band)
    response = plugin.run(signal.unit_impulse(rate, 7))[7:7 + 2 * int(plugin["latency"]) + 1]
    assert db(response - response[::-1]) < db(response) - 65


@pytest.mark.parametrize("band", range(7))
def test_every_band_removes_an_offset(band):
    assert np.abs(Plugin("filter", 48000, band=band).run(np.ones(96000))[48000:]).max() < 1e-5


@pytest.mark.parametrize("before, after", [
    *(({"band": a}, {"band": b}) for a, b in itertools.permutations([0, 2, 4, 5], 2)),
    ({"gain": -40}, {"gain": 6}), ({"band": CUSTOM}, {"low": 150}),
    ({"band": CUSTOM}, {"high": 50}), ({}, {"enabled": 0}),
], ids=str)
def test_a_changed_control_makes_no_click(before, after):
    assert click_db("filter", before, after) < -70


@pytest.mark.parametrize("band", range(1, 7))
def test_the_last_of_many_quick_changes_holds(band):
    sound = patient(3, 8000)
    plugin = Plugin("filter", 8000)
    for start, plugin["band"] in zip(range(0, 800, 100), (4, 5, 2, 4, 6, 1, 5, band)):
        plugin.run(sound[start:start + 100])
    found = plugin.run(sound[800:])[-8000:]
    expected = Plugin("filter", 8000, band=band).run(sound)[-8000:]
    assert db(found - expected) < db(expected) - 70


def test_gain_and_level_meters():
    plugin = Plugin("filter", 48000, gain=12)
    plugin.run(tone(130, 3, 48000, 0.1))
    assert [plugin["level"], plugin["output_level"]] == pytest.approx([-20, -8], abs=0.01)
    assert plugin["clipping"] == 0


def test_one_clipped_sample_shows_for_two_seconds():
    sound = tone(130, 4, 8000)
    sound[8010] = -1
    lamp = Plugin("filter", 8000).watch(sound, "clipping", 800)[1]
    assert list(np.flatnonzero(lamp)) == list(range(10, 30))
