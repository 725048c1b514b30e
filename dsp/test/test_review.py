# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""Finding the beats of a whole recording: with hindsight, and by an ECG."""

import numpy as np
import pytest
from scipy import signal

from support import data_folder
from harness import data
from harness.analyze import analyze, analyze_audio
from harness.core import RATE
from harness.data import S1, S2
from harness.review import review
from harness.scoring import Tally
from harness.simulate import ecg_of, simulate
from harness.tracker.patients import FINDINGS


def f1(labels, audio, **options):
    return Tally().add(labels, review(audio, **options)[:, :3]).f1


def between(patient, start_s, end_s):
    """The audio and the labels from one time to another."""
    labels = patient.labels[(patient.labels[:, 1] > start_s) & (patient.labels[:, 0] < end_s)]
    return patient.audio[round(start_s * RATE):round(end_s * RATE)], labels - [start_s, start_s, 0]


def whole(patient):
    """Without a last sound that the end cuts."""
    return between(patient, 0, patient.beats["s2_end"][-1] + 0.05)


@pytest.mark.parametrize("finding", FINDINGS)
def test_follows_a_simulated_finding_from_its_first_sound(finding):
    audio, labels = whole(simulate(20, seed=7, **FINDINGS[finding]))
    assert f1(labels, audio) >= 0.98


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("early_s", [0, 0.03])
def test_no_sound_is_invented_at_either_end(early_s, seed):
    patient = simulate(10, seed=seed, rate=35 + seed)
    due_s = patient.labels[patient.labels[:, 2] == S2][-1, 0]
    audio, labels = between(patient, 0, due_s - early_s)
    assert f1(labels, audio) == 1


@pytest.mark.parametrize("seed", range(4))
def test_the_step_out_of_a_coders_lead_in_is_no_beat(seed):
    patient = simulate(15, seed=seed, noise=4, variability=5)
    audio, _ = between(patient, patient.beats["s2_end"][0] + 0.05, patient.beats["s2_end"][-1])
    found, = analyze_audio([np.r_[1e-6 * np.random.default_rng(seed).normal(size=300), audio]])
    intervals_ms = 1000 * np.diff(patient.beats["s1_start"][1:])
    assert found.summary["beats"] == len(intervals_ms) + 1
    assert found.summary["rhythm"]["sdnn_ms"] == pytest.approx(intervals_ms.std(ddof=1), abs=3)


@pytest.mark.parametrize("bpm", [55, 72, 95])
@pytest.mark.parametrize("count", [1, 2, 3])
def test_a_clip_of_a_few_beats_is_labelled_and_has_no_murmur(count, bpm):
    patient = simulate(8, rate=bpm, seed=bpm)
    starts_s = patient.beats["s1_start"]
    audio, labels = between(patient, starts_s[1] - 0.05, starts_s[1 + count] - 0.05)
    found, = analyze_audio([audio])
    assert Tally().add(labels, found.labels).f1 == 1 and not found.heard()
    assert (found.summary["heart_rate_bpm"] is None) == (count == 1)


@pytest.mark.parametrize("controls", [dict(rhythm="fibrillation", rate=90), dict(extra_beats=25)],
                         ids=["fibrillation", "extra beats"])
def test_an_irregular_rhythm_comes_through_as_it_is(controls):
    patient = simulate(40, seed=3, **controls)
    found, = analyze_audio([whole(patient)[0]])
    intervals_ms = 1000 * np.diff(patient.beats["s1_start"])
    assert found.summary["beats"] == len(patient.beats)
    assert found.summary["rhythm"]["regularity"] == "irregular"
    assert found.summary["rhythm"]["sdnn_ms"] == pytest.approx(intervals_ms.std(ddof=1), rel=0.15)


def test_no_beat_is_put_into_a_pause():
    patient = simulate(16, seed=2, noise=0)
    audio, labels = whole(patient)
    start_s, end_s = patient.beats["s1_start"][8] - 0.02, patient.beats["s2_end"][8] + 0.1
    audio[round(start_s * RATE):round(end_s * RATE)] = 0
    labels[(labels[:, 0] > start_s) & (labels[:, 0] < end_s), 2] = data.DIASTOLE
    assert f1(labels, audio + 0.002 * np.random.default_rng(0).normal(size=len(audio))) == 1


def test_the_seams_between_passages_lose_and_double_nothing():
    audio, labels = whole(simulate(150, seed=4, rate=83))
    sounds = review(audio)
    assert Tally().add(labels, sounds[:, :3]).f1 == 1 and (np.diff(sounds[:, 0]) > 0.1).all()


def test_blocks_and_silence_at_the_ends_change_nothing():
    audio = simulate(50, seed=1).audio
    usual = review(audio)
    np.testing.assert_array_equal(review(audio, block=37), usual)
    padded = review(np.r_[np.zeros(3 * RATE), audio, np.zeros(777)])
    np.testing.assert_allclose(padded - [3, 3, 0, 0], usual, atol=1e-9)


@pytest.mark.parametrize("hz", [50, 60])
def test_hum_louder_than_the_heart_hides_no_finding(hz):
    audio = simulate(15, systolic="mid").audio
    angle = 2 * np.pi * hz / RATE * np.arange(len(audio))
    found, = analyze_audio([audio + 5 * audio.std() * (np.sin(angle) + 0.3 * np.sin(3 * angle))])
    assert found.heard() == {"systolic"}


@pytest.mark.parametrize("polarity", [1, -1])
def test_an_ecg_gives_the_beats_of_a_drowned_heart(polarity):
    patient = simulate(30, seed=5, rhythm="fibrillation", noise=100)
    audio, _ = whole(patient)
    sounds = review(audio, polarity * ecg_of(patient)[:len(audio)])
    s1s = sounds[sounds[:, 2] == S1]
    np.testing.assert_allclose(s1s[:, 0], patient.beats["s1_start"], atol=0.09)
    np.testing.assert_allclose(s1s[1:, 3], np.diff(patient.beats["s1_start"]), atol=0.002)


def test_the_variability_is_the_ecgs():
    steady, varying = (simulate(30, seed=5, variability=each, noise=100) for each in (0, 8))
    pair = np.column_stack([steady.audio, ecg_of(varying)])
    found, = analyze_audio([pair], "--channel", "1", "--ecg", "2")
    rmssd_ms = 1000 * np.sqrt(np.mean(np.diff(varying.beats["s1_start"], 2) ** 2))
    assert found.summary["rhythm"]["rmssd_ms"] == pytest.approx(rmssd_ms, abs=2)


@pytest.mark.parametrize("level", [0, 0.3], ids=["flat", "noisy"])
def test_a_bad_stretch_of_ecg_falls_back_on_the_sound(level):
    patient = simulate(30, seed=6)
    audio, labels = whole(patient)
    ecg = ecg_of(patient)[:len(audio)]
    ecg[10 * RATE:18 * RATE] = level * np.random.default_rng(1).normal(size=8 * RATE)
    sounds = review(audio, ecg)
    s1s = sounds[sounds[:, 2] == S1]
    assert Tally().add(labels, sounds[:, :3]).f1 == 1
    assert not s1s[(s1s[:, 0] > 11) & (s1s[:, 0] < 17), 3].any() and s1s[s1s[:, 0] > 22, 3].all()


@pytest.mark.parametrize("rate_hz", [RATE, 8000])
def test_an_ecg_is_no_heart_sound(rate_hz):
    ecgs = [signal.resample_poly(ecg_of(simulate(15, rate=bpm)), rate_hz, RATE)
            for bpm in (55, 75, 110)]
    assert [found.summary["beats"] for found in analyze_audio(ecgs, rate_hz=rate_hz)] == [0, 0, 0]


@pytest.mark.parametrize("folder, least", [("circor/check", 0.975), ("cinc2016/check", 0.965)])
def test_real_recordings(folder, least):
    data_folder(folder)
    tally = Tally()
    for recording in data.recordings(folder):
        sounds = review(recording.audio())
        tally.add(recording.labels(), sounds[:, :3])
        assert (sounds[1:, 0] - sounds[:-1, 1] >= 0.03).all(), recording.name
    assert tally.f1 >= least


@pytest.mark.parametrize("folder", ["noise/check", pytest.param(
    "ecg/check", marks=pytest.mark.xfail(
        strict=True, raises=AssertionError,
        reason="A known limit: 3 of these 44 ECGs get a rate (docs/how/accuracy.md)"))])
def test_real_sounds_without_a_heart_seldom_get_a_rate(folder):
    found = analyze(sorted(data_folder(folder).glob("*.flac")))
    assert sum(each.summary["heart_rate_bpm"] is not None for each in found) <= 2


def test_a_real_ecg_that_half_convinces_the_network_is_known_by_its_look():
    folder = data_folder("ecg/train")
    found = analyze([folder / f"{name}.flac" for name in ("a0244", "a0263", "a0287")])
    assert [each.summary["beats"] for each in found] == [0, 0, 0]
