# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""The tracker and the listener around it."""

import numpy as np
import pytest
from scipy import signal

from support import data_folder
from harness import data, noise
from harness.core import RATE
from harness.scoring import Tally
from harness.simulate import simulate
from harness.tracker import drive, probe
from harness.tracker.patients import FINDINGS


def f1(labels, found, from_s=0.0):
    return Tally().add(labels, found, from_s).f1


def test_c_network_gives_the_trainers_output():
    found = drive.beliefs(drive.cues(probe.audio()))[probe.FRAMES]
    expected = np.loadtxt(probe.EXPECTED)
    assert ((expected > 0.1) & (expected < 0.9)).sum() > 100  # not all saturated
    assert np.abs(found - expected).max() < 0.02  # the inputs of each layer have 8 bits


@pytest.mark.parametrize("finding", FINDINGS)
def test_follows_a_simulated_finding(finding):
    audio, labels, _ = simulate(30, seed=7, **FINDINGS[finding])
    assert f1(labels, drive.listen(audio)[0], 3) >= 0.97
    assert f1(labels, drive.gate_labels(audio, "live"), 3) >= 0.93


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("early_s", [0, 0.03])
def test_no_sound_is_invented_at_either_end(early_s, seed):
    audio, labels, _ = simulate(10, seed=seed, rate=35 + seed)
    end_s = labels[labels[:, 2] == data.S2][-1, 0] - early_s  # an S2 is due
    labels = labels[labels[:, 0] < end_s]
    assert f1(labels, drive.listen(audio[:round(end_s * RATE)])[0]) == 1


@pytest.mark.parametrize("bpm", [60, 72, 100])
def test_a_split_s2_in_digital_silence_does_not_double_the_rate(bpm):
    t = np.arange(15 * RATE) / RATE % (60 / bpm)
    audio = sum(np.sin(2 * np.pi * hz * t) * np.sin(np.pi * np.clip((t - at) / length, 0, 1)) ** 2
                for hz, at, length in ((60, 0, 0.1), (110, 0.27, 0.04), (100, 0.35, 0.04)))
    assert drive.listen(audio)[1][-1] == pytest.approx(bpm, abs=1)


@pytest.mark.parametrize("gain, offset, rate_hz", [
    (0.001, 0, RATE), (-1, 0, RATE), (1, 0.3, RATE), (1, 0, 11025), (1, 0, 44100), (1, 0, 96000)])
def test_level_polarity_offset_and_rate_do_not_move_the_sounds(gain, offset, rate_hz):
    audio = simulate(10, seed=3).audio
    changed = signal.resample_poly(audio, rate_hz, RATE) * gain + offset
    np.testing.assert_allclose(drive.listen(changed, rate_hz)[0], drive.listen(audio)[0],
                               atol=0.002)


def test_digital_silence_before_a_recording_only_delays_its_sounds():
    audio = simulate(10, seed=3).audio
    audio[:40] *= np.linspace(0, 1, 40)
    late = drive.listen(np.r_[np.zeros(30 * RATE), audio])[0]
    np.testing.assert_allclose(late - [30, 30, 0], drive.listen(audio)[0], atol=0.002)


@pytest.mark.parametrize("kind", ["noise", "hum", "breath", "rubbing"])
def test_finds_no_heart_in(kind):
    rng = np.random.default_rng(2)
    for _ in range(5):
        sounds, rates = drive.listen(noise.make(rng, kind, 10 * RATE))
        assert len(sounds) == 0 and np.isnan(rates).all()


@pytest.mark.parametrize("after", [0, 0.01])
def test_forgets_a_heart_that_is_gone(after):
    hiss = after * np.random.default_rng(0).standard_normal(5 * RATE)
    audio = np.r_[simulate(8, rate=80).audio, hiss]
    rates = drive.listen(audio)[1]
    assert rates[390] == pytest.approx(80, abs=3)
    assert np.isnan(rates[-1])
    assert drive.gate(audio, "live", output="phase")[-1] == 0


def test_locks_on_within_three_seconds_of_a_knock_and_another_patient():
    rng = np.random.default_rng(1)
    for seed in range(6):
        audio, labels, _ = simulate(10, seed=seed, rate=55 + 15 * seed)
        lead = np.r_[simulate(6, seed=99, rate=110).audio, noise.make(rng, "knocks", RATE)]
        found = drive.gate_labels(np.r_[lead, audio], "live") - [7, 7, 0]
        assert f1(labels, found, 3) >= 0.95


def test_precise_gate_and_listener_find_the_same_sounds():
    audio = simulate(10, seed=5, extra_beats=20).audio
    sounds, phases = drive.listen(audio)[0], drive.gate_labels(audio, "precise")
    np.testing.assert_allclose(phases[np.isin(phases[:, 2], (1, 3))][1:15], sounds[1:15],
                               atol=0.002)


@pytest.mark.parametrize("folder, least", [("circor/check", 0.97), ("cinc2016/check", 0.955)])
def test_real_recordings(folder, least):
    data_folder(folder)
    tally = Tally()
    for recording in data.recordings(folder):
        tally.add(recording.labels(), drive.listen(recording.audio())[0])
    assert tally.f1 >= least
