# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""The simulated patient: its sound against its own truth, and both against physiology."""

import numpy as np
import pytest
from scipy import signal

from harness.core import RATE
from harness.simulate import random_patient, simulate

RINGING_S = 0.0045  # half the resampling kernel at 2 kHz


def cut(audio, start_s, end_s, rate_hz=RATE):
    return audio[round(start_s * rate_hz):round(end_s * rate_hz)]


def added(seconds=20, base=None, **finding):
    """What a finding adds to a patient who is otherwise the same, and that patient's beats."""
    base = {"rate": 60, "noise": 0, "split_pattern": "single", **(base or {})}
    with_it = simulate(seconds, **base, **finding)
    return with_it.audio - simulate(seconds, **base).audio, with_it.beats[:-1]


def centre(values, along):
    return np.sum(along * values ** 2) / np.sum(values ** 2)


def centre_hz(audio):
    return centre(np.abs(np.fft.rfft(audio)), np.fft.rfftfreq(len(audio), 1 / RATE))


def published_chirp(t_ms, floor_hz, sweep_hz):
    def amplitude(t):
        return (1 - np.exp(-t / 8)) * np.exp(-t / 16) * np.sin(np.pi * t / 60)

    t = np.clip(t_ms, 0, 60)
    turns = (floor_hz * t + 2 * sweep_hz * (np.sqrt(t + 1) - 1)) / 1000
    return amplitude(t) / amplitude(np.linspace(0, 60, 601)).max() * np.sin(2 * np.pi * turns)


def test_s2_is_the_published_model():
    audio, _, beats = simulate(5, 48000, split_pattern="fixed", split=40, variety=0, noise=0,
                               variability=0, p2_level=0, level=0)
    t_s = np.arange(len(audio)) / 48000
    for beat in beats:
        model = (published_chirp(1000 * (t_s - beat["a2"]), 24.3, 225.7)
                 + published_chirp(1000 * (t_s - beat["a2"]) - 40, 21.83, 178.17))
        assert np.abs(cut(audio - model, beat["s2_start"], beat["s2_end"], 48000)).max() < 0.005


@pytest.mark.parametrize("shape", ["tone", "damped"])
def test_plain_shapes_have_their_pitch(shape):
    audio, _, beats = simulate(3, shape=shape, s2_pitch=140, variety=0, split_pattern="single")
    spectrum = np.abs(np.fft.rfft(cut(audio, beats[0]["s2_start"], beats[0]["s2_end"]), RATE))
    assert spectrum.argmax() == pytest.approx(140, abs=3)


@pytest.mark.parametrize("shape", ["chirp", "tone", "damped"])
@pytest.mark.parametrize("rate", [30, 90, 220])
def test_sound_is_where_the_labels_say_and_silence_elsewhere(shape, rate):
    audio, labels, _ = simulate(8, rate=rate, shape=shape, noise=0, split_pattern="wide")
    for start, end, state in labels[:-1]:
        if state in (1, 3):
            assert np.abs(cut(audio, start, end)).max() > 0.1
            assert np.abs(cut(audio, start, start + 0.015)).max() > 0.002
        else:
            assert not cut(audio, start + RINGING_S, max(end - RINGING_S, 0)).any()


@pytest.mark.parametrize("rate, systole_s", [(30, 0.38), (60, 0.32), (150, 0.2), (220, 0.136)])
def test_rate_and_systole(rate, systole_s):
    beats = simulate(120, rate=rate).beats
    assert 60 / np.diff(beats["s1_start"]).mean() == pytest.approx(rate, rel=0.01)
    assert np.mean(beats["s2_start"] - beats["s1_start"]) == pytest.approx(systole_s, abs=0.005)


@pytest.mark.parametrize("pattern, narrowest, widest, with_rate", [
    ("single", 0, 0, 0), ("fixed", 40, 40, 0), ("physiological", 10, 40, 1), ("wide", 40, 60, 1),
    ("paradoxical", 10, 40, -1)])
def test_split_follows_breathing(pattern, narrowest, widest, with_rate):
    beats = simulate(60, split_pattern=pattern, split=40).beats
    split = beats["split_ms"]
    assert (split.min(), split.max()) == pytest.approx((narrowest, widest), abs=0.5)
    assert np.all(beats["p2"] < beats["a2"]) == (pattern == "paradoxical")
    rate = 1 / (beats["end"] - beats["s1_start"])
    assert np.corrcoef(rate, beats["inspiration"])[0, 1] > 0.9
    if with_rate:
        assert with_rate * np.corrcoef(rate, split)[0, 1] > 0.9


def test_fibrillation_is_irregular_and_has_no_s4():
    s4, beats = added(240, base={"rhythm": "fibrillation", "rate": 90}, s4=80)
    cycles = np.diff(beats["s1_start"])
    assert 60 / cycles.mean() == pytest.approx(90, rel=0.04)
    assert 0.15 < cycles.std() / cycles.mean() < 0.3
    assert abs(np.corrcoef(cycles[1:], cycles[:-1])[0, 1]) < 0.15
    assert not s4.any()


def test_an_extra_beat_is_early_and_its_pause_compensates():
    beats = simulate(60, rate=60, variability=0, extra_beats=30).beats
    extra = np.flatnonzero(beats["premature"][1:-1]) + 1
    starts = beats["s1_start"]
    assert len(extra) > 5
    assert np.all(starts[extra] - starts[extra - 1] < 0.75)
    assert starts[extra + 1] - starts[extra - 1] == pytest.approx(2)


@pytest.mark.parametrize("finding, origin, after_s, band_hz", [
    ({"s3": 60}, "a2", (0.14, 0.2), (30, 60)), ({"s4": 60}, "end", (-0.1, -0.05), (30, 60)),
    ({"snap": 60}, "a2", (0.06, 0.11), (120, 250)),
    ({"click": "ejection"}, "s1_start", (0.08, 0.13), (150, 300)),
    ({"click": "mid"}, "s1_start", (0.17, 0.23), (150, 300)),
    ({"click": "late"}, "s2_start", (-0.08, -0.04), (150, 300))])
def test_extra_sounds_have_their_time_and_pitch(finding, origin, after_s, band_hz):
    audio, beats = added(**finding)
    for beat in beats:
        part = cut(audio, beat["s1_start"], beat["end"])
        time_s = beat["s1_start"] + centre(part, np.arange(len(part)) / RATE)
        assert after_s[0] < time_s - beat[origin] < after_s[1]
    assert band_hz[0] < centre_hz(audio) < band_hz[1]


def test_s1_splits():
    audio, _, beats = simulate(3, shape="tone", s1_length=40, s1_split=50, noise=0)
    envelope = np.abs(signal.hilbert(cut(audio, beats[0]["s1_start"], beats[0]["s1_end"])))
    peaks = signal.find_peaks(envelope, prominence=0.05)[0]
    assert np.diff(peaks) / RATE == pytest.approx([0.05], abs=0.004)


@pytest.mark.parametrize("murmur, gap", [("systolic", ("s1_end", "s2_start")),
                                         ("diastolic", ("s2_end", "end"))])
@pytest.mark.parametrize("time, shape, where", [
    ("early", "typical", (0, 0.25)), ("mid", "typical", (0.35, 0.6)), ("late", "typical", (0.8, 1)),
    ("holo", "typical", (0.42, 0.55)), ("holo", "crescendo", (0.65, 0.8)),
    ("holo", "decrescendo", (0.15, 0.3))])
def test_murmurs_have_their_timing_and_shape(murmur, gap, time, shape, where):
    audio, beats = added(**{murmur: time, f"{murmur}_shape": shape})
    parts = [cut(audio, beat[gap[0]], beat[gap[1]]) for beat in beats]
    assert where[0] < np.mean([centre(p, np.linspace(0, 1, len(p))) for p in parts]) < where[1]


def test_a_presystolic_murmur_waits_for_the_atria_however_long_diastole_is():
    audio, beats = added(base=dict(rate=40), diastolic="late")
    early = [cut(audio, beat["s2_end"], beat["end"] - 0.25).std() for beat in beats]
    late = [cut(audio, beat["end"] - 0.1, beat["end"]).std() for beat in beats]
    assert max(early) < 0.01 * min(late)


def test_murmurs_add_up_and_have_their_pitch_and_level():
    low = added(systolic="holo", systolic_pitch=80)[0]
    high = added(diastolic="holo", diastolic_pitch=300)[0]
    both = added(systolic="holo", systolic_pitch=80, diastolic="holo", diastolic_pitch=300)[0]
    assert np.allclose(both, low + high, atol=1e-6)
    assert (centre_hz(low), centre_hz(high)) == pytest.approx((80, 300), rel=0.15)
    softer = added(systolic="holo", systolic_pitch=80, systolic_level=-26)[0]
    assert softer.std() / low.std() == pytest.approx(0.1, rel=0.01)


def test_a_right_sided_murmur_grows_on_breathing_in():
    audio, beats = added(systolic="holo", systolic_breathing=8)
    loudness = [cut(audio, beat["s1_end"], beat["s2_start"]).std() for beat in beats]
    assert np.corrcoef(loudness, beats["inspiration"])[0, 1] > 0.8


def test_background_has_its_level():
    def background(**controls):
        return simulate(20, level=0, **{"noise": 0, **controls}).audio - heart

    heart = simulate(20, level=0, noise=0).audio
    assert background(noise=10).std() == pytest.approx(0.1, rel=0.06)
    hz, density = signal.welch(background(noise=10, noise_kind="white"), RATE)
    assert np.sqrt(500 * density[hz < 500].mean()) == pytest.approx(0.1, rel=0.03)
    assert 0.03 < background(lungs=10).std() < 0.06
    for mains in (50, 60):
        hum = background(hum=10, mains=str(mains))
        assert hum.std() == pytest.approx(0.1, rel=0.02)
        assert np.abs(np.fft.rfft(hum)).argmax() == 20 * mains


@pytest.mark.parametrize("rate_hz", [1000, 2000, 44100, 384000])
def test_same_patient_at_any_rate(rate_hz):
    def low_band(audio):
        return np.fft.rfft(audio * signal.get_window("hann", len(audio)))[:3 * 300] / len(audio)

    patient = dict(systolic="holo", s3=50, noise=5, hum=5, lungs=5, rhythm="fibrillation")
    here, usual = simulate(3, rate_hz, **patient), simulate(3, 48000, **patient)
    assert np.array_equal(here.labels, usual.labels)
    error = low_band(here.audio) - low_band(usual.audio)
    assert np.linalg.norm(error) < 1e-3 * np.linalg.norm(low_band(usual.audio))


def test_a_seed_is_a_patient():
    def first_s2(seed):
        audio, _, beats = simulate(2, seed=seed, noise=0, split_pattern="single")
        return cut(audio, beats[0]["a2"], beats[0]["a2"] + 0.07)[:120]

    assert np.array_equal(simulate(5, seed=7).audio, simulate(5, seed=7).audio)
    assert np.std(first_s2(7) - first_s2(8)) > 0.2 * np.std(first_s2(7))


def test_random_and_extreme_patients_are_well_formed():
    rng = np.random.default_rng(0)
    extremes = dict(rate=220, split=160, s1_split=60, s1_length=170, s2_length=100, systole=125,
                    extra_beats=100, variability=20, variety=40, rhythm="fibrillation")
    for _ in range(200):
        patient = random_patient(rng) | {k: v for k, v in extremes.items() if rng.random() < 0.4}
        audio, labels, _ = simulate(4, **patient)
        assert 0.01 < np.abs(audio).max() < 1.5, patient
        assert np.array_equal(labels[1:, 0], labels[:-1, 1]) and labels[-1, 1] == 4, patient
        assert np.all(np.diff(labels[:, 2]) % 4 == 1), patient


@pytest.mark.parametrize("control", [{"pulse": 60}, {"rate": 500}, {"split_pattern": "narrow"}])
def test_unknown_controls_are_refused(control):
    with pytest.raises(ValueError, match=next(iter(control))):
        simulate(1, **control)
