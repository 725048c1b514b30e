# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""The listening aid: its shift, its levelling and its ceiling."""

import numpy as np
import pytest
from scipy import signal

from ladspa_host import Plugin
from signals import click_db, db, patient, tone

RATE = 8000


def peak_db(samples):
    return 20 * np.log10(np.abs(samples).max())


@pytest.mark.parametrize("rate", [1000, 44100, 384000])
def test_with_nothing_to_do_it_is_a_delay_of_1_ms(rate):
    sound = patient(2, rate)
    plugin = Plugin("aid", rate, levelling=0)
    out = plugin.run(sound)
    assert plugin["latency"] == rate // 1000
    assert np.array_equal(out[rate // 1000:], sound[:-(rate // 1000)])


@pytest.mark.parametrize("rate", [2000, 48000])
@pytest.mark.parametrize("hz", [25, 40, 70, 200, 400])
@pytest.mark.parametrize("shift", [10, 150, 500])
def test_a_tone_moves_up_and_leaves_no_mirror_or_carrier(shift, hz, rate):
    out = Plugin("aid", rate, shift=shift, levelling=0).run(tone(hz, 2, rate) + 0.3)
    amplitudes = np.abs(np.fft.rfft(out[rate:])) * 2 / rate
    assert amplitudes[hz + shift] == pytest.approx(0.1, rel=0.01)
    assert np.delete(amplitudes, hz + shift).max() < 0.1 / 100


@pytest.mark.parametrize("hz, most_ms", [(30, 9), (50, 5.8), (60, 5), (100, 3.5), (200, 2.3)])
def test_a_shifted_sound_keeps_its_time_and_length(hz, most_ms):
    time = np.arange(RATE) / RATE
    sound = tone(hz, 1, RATE) * np.exp(-((time - 0.5) / 0.04) ** 2)
    out = Plugin("aid", RATE, shift=300, levelling=0).run(sound)
    energy = out.astype(float) ** 2
    centre = np.average(time, weights=energy)
    assert 1 < 1000 * (centre - 0.5) < most_ms
    assert np.average((time - centre) ** 2, weights=energy) ** 0.5 == pytest.approx(0.02, rel=0.02)


@pytest.mark.parametrize("bpm", [30, 70, 200])
@pytest.mark.parametrize("scale", [0.04, 0.3, 3])
def test_levelling_reaches_the_target_and_then_stands_still(scale, bpm):
    sound = scale * patient(24, RATE, rate=bpm, variety=0)
    out, gains = Plugin("aid", RATE, limiter=0).watch(sound, "gain", RATE // 20)
    assert peak_db(out[12 * RATE:]) == pytest.approx(-12, abs=3)
    assert np.ptp(gains[12 * 20:]) < 1


def test_the_gaps_stay_as_far_below_the_sounds_as_they_were():
    sound = 0.05 * patient(20, RATE, rate=50, noise=3)
    out = Plugin("aid", RATE).run(sound)
    before, after = (np.std(x[-8 * RATE:].reshape(-1, RATE // 10), axis=1)
                     for x in (sound[:-8], out[8:]))
    gains = 20 * np.log10(after / before)
    assert gains.min() > 20 and np.ptp(gains) < 2


def test_the_gain_stops_at_max_gain():
    plugin = Plugin("aid", RATE, max_gain=12)
    plugin.run(0.001 * patient(12, RATE))
    assert plugin["gain"] == pytest.approx(12, abs=0.01)


def test_noise_is_not_raised_before_or_after_a_heart():
    band = signal.butter(4, [25, 400], "band", fs=RATE, output="sos")
    sound = signal.sosfilt(band, np.random.default_rng(1).normal(0, 1e-3, 60 * RATE))
    sound[20 * RATE:35 * RATE] += 0.3 * patient(15, RATE, noise=0)
    gains = Plugin("aid", RATE).watch(sound, "gain", RATE)[1]
    assert gains[19] == 0 and gains[34] > 8 and gains[59] < gains[34] + 3


def test_a_knock_is_limited_and_does_not_duck_the_beats_after_it():
    sound = 0.1 * patient(20, RATE)
    knocked = sound.copy()
    knocked[15 * RATE:15 * RATE + 800] += tone(45, 0.1, RATE, 1) * np.linspace(1, 0, 800)
    plugin = Plugin("aid", RATE)
    out, reductions = plugin.watch(knocked, "reduction", 80)
    assert peak_db(out) == pytest.approx(-6, abs=0.001) and reductions.max() > 20
    assert db(out[16 * RATE:]) == pytest.approx(db(Plugin("aid", RATE).run(sound)[16 * RATE:]),
                                                abs=1)


@pytest.mark.parametrize("rate", [1000, 8000, 96000])
@pytest.mark.parametrize("ceiling", [-24, -6, 0])
@pytest.mark.parametrize("shift", [0, 200])
def test_no_sample_exceeds_the_ceiling(shift, ceiling, rate):
    random = np.random.default_rng(1)
    sound = 0.01 * random.standard_cauchy(4 * rate) * np.repeat(random.lognormal(0, 2, 40),
                                                                rate // 10)
    sound[0] = 1
    out = Plugin("aid", rate, ceiling=ceiling, shift=shift).run(sound)
    assert 0.99 < float(np.abs(out).max()) / 10 ** (ceiling / 20) <= 1


def test_the_limiter_turns_down_and_does_not_clip():
    out = Plugin("aid", 48000, levelling=0).run(tone(25, 2, 48000, 8))
    amplitudes = np.abs(np.fft.rfft(out[48000:]))
    assert np.delete(amplitudes, 25).max() < amplitudes[25] / 1000


def test_with_the_limiter_off_peaks_pass():
    assert np.abs(Plugin("aid", RATE, levelling=0, limiter=0).run(tone(50, 1, RATE, 2))).max() == 2


@pytest.mark.parametrize("before, after", [
    ({}, {"shift": 200}), ({"shift": 200}, {"shift": 0}), ({"shift": 50}, {"shift": 600}),
    ({}, {"levelling": 0}), ({"levelling": 0}, {"levelling": 1}), ({}, {"target": -48}),
    ({}, {"ceiling": -24}), ({"ceiling": -24}, {"ceiling": 0}), ({"ceiling": -24}, {"limiter": 0}),
    ({"ceiling": -24, "limiter": 0}, {"limiter": 1}),
], ids=str)
def test_a_changed_control_makes_no_click(before, after):
    assert click_db("aid", before, after) < -55  # the worst is the limiter's attack
