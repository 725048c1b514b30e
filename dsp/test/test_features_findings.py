# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""The findings for a listener. Where a test gives the beats, it does not depend on the tracker."""

import numpy as np
import pytest

from harness import channel, noise
from harness.features.examine import FINDINGS, IRREGULAR, REGULAR, examine, timing_name, whole_beats
from harness.features.sounds import band_noise
from harness.simulate import simulate

RATE = 2000


def bursts(lengths_s, s1=1.0, s2=0.5, systole=0.0, diastole=0.0):
    """Four phases of a 100 Hz tone with these amplitudes, and the beats."""
    starts_s = 0.5 + np.cumsum([0, *lengths_s])
    beats = np.column_stack([starts_s[:-1, None] + [0, 0.1, 0.3, 0.4], starts_s[1:]])
    time_s = np.arange(round((starts_s[-1] + 1) * RATE)) / RATE
    edges_s = np.append(beats[:, :4], [starts_s[-1], starts_s[-1] + 0.1])
    levels = np.array([0, *[s1, systole, s2, diastole] * len(beats), s1, 0])
    envelope = np.convolve(levels[np.searchsorted(edges_s, time_s)], np.hanning(21) / 10, "same")
    return 0.5 * envelope * np.sin(2 * np.pi * 100 * time_s), beats


def heard(seconds=12, **controls):
    return examine(simulate(seconds, **controls).audio).overall


def test_variability_is_that_of_the_sounds_and_not_of_the_boundaries():
    rng = np.random.default_rng(1)
    lengths_s = 0.85 + 0.04 * np.sin(np.arange(25)) + rng.normal(0, 0.005, 25)
    audio, beats = bursts(lengths_s)
    jitter_s = rng.uniform(-0.015, 0.015, 26)
    beats[:, 0] += jitter_s[:-1]
    beats[:, 4] += jitter_s[1:]
    reading = examine(audio, beats).overall
    assert reading["heart_rate_bpm"] == pytest.approx(60 / lengths_s.mean(), abs=0.05)
    assert reading["sdnn_ms"] == pytest.approx(1000 * lengths_s.std(ddof=1), abs=1)
    rmssd_s = np.sqrt(np.mean(np.diff(lengths_s) ** 2))
    assert reading["rmssd_ms"] == pytest.approx(1000 * rmssd_s, abs=1)


@pytest.mark.parametrize("lengths_s, regularity", [
    ([0.8] * 20, REGULAR),
    (0.9 + 0.09 * np.sin(np.arange(20) * 1.3), REGULAR),  # breathing
    ([0.55, 1.05] * 10, IRREGULAR),  # bigeminy
    ([0.8, 0.8, 0.8, 1.6] * 5, IRREGULAR),  # dropped beats
    (np.random.default_rng(1).uniform(0.55, 1.1, 20), IRREGULAR),
    ([0.8] * 3, 0),
])
def test_regularity(lengths_s, regularity):
    assert examine(*bursts(lengths_s)).overall["regularity"] == regularity


def test_lengths_and_loudness():
    reading = examine(*bursts([0.8] * 10, s1=1, s2=0.5, systole=0.1, diastole=0.01)).overall
    sounds_db = 10 * np.log10((1 + 0.25) / 2)
    assert [reading["systole_ms"], reading["diastole_ms"]] == pytest.approx([300, 500])
    assert reading["s1_s2_db"] == pytest.approx(6.02, abs=0.3)
    assert reading["systole_db"] == pytest.approx(-20 - sounds_db, abs=0.7)
    assert reading["diastole_db"] == pytest.approx(-40 - sounds_db, abs=0.7)


@pytest.mark.parametrize("noise", [0, 2])
@pytest.mark.parametrize("controls", [
    {}, dict(click="mid"), dict(click="ejection"), dict(s3=60), dict(s4=60), dict(snap=60),
    dict(split_pattern="fixed", split=60), dict(s1_split=35), dict(hum=8), dict(lungs=8),
], ids=str)
def test_what_is_no_murmur(controls, noise):
    reading = heard(noise=noise, **controls)
    assert reading["murmur"] < 0.5 and timing_name(reading) is None
    assert (reading["s3"] >= 0.5) == ("s3" in controls)
    assert (reading["s4"] >= 0.5) == ("s4" in controls)


@pytest.mark.parametrize("noise", [0, 2])
@pytest.mark.parametrize("gap", ["systolic", "diastolic"])
@pytest.mark.parametrize("time", ["early", "mid", "late", "holo"])
def test_a_murmur_and_its_timing(time, gap, noise):
    reading = heard(noise=noise, **{gap: time})
    assert timing_name(reading) == (f"holo{gap}" if time == "holo" else f"{time}-{gap}")
    louder_db = reading["systole_db"] - reading["diastole_db"]
    assert (louder_db if gap == "systolic" else -louder_db) > 3


@pytest.mark.parametrize("band", channel.BANDS)
def test_the_filter_neither_makes_nor_hides_a_murmur(band):
    for controls in ({}, dict(click="mid"), dict(s3=60), dict(systolic="holo")):
        reading = examine(channel.through_band(simulate(12, **controls).audio, band)).overall
        assert (reading["murmur"] >= 0.5) == ("systolic" in controls), controls
        assert reading["quality"] >= 0.5


def test_the_meter_follows_a_murmur_that_comes_and_goes():
    parts = [simulate(20, systolic=time).audio for time in ("none", "holo", "none")]
    murmur = examine(np.concatenate(parts)).live["murmur"]
    assert [bool(murmur[50 * second] >= 0.5) for second in (19, 32, 52)] == [False, True, False]


def test_quality_falls_with_noise():
    qualities = [heard(noise=noise)["quality"] for noise in (1, 15, 35, 100)]
    assert qualities == sorted(qualities, reverse=True)
    assert qualities[0] > 0.9 and qualities[-1] < 0.3


@pytest.mark.parametrize("seed", range(8))
def test_noise_has_no_findings(seed):
    reading = examine(noise.coloured(np.random.default_rng(seed), 15 * RATE) * (seed > 0)).overall
    assert 0 <= reading["quality"] < 0.3
    assert reading["regularity"] == 0 and timing_name(reading) is None
    assert all(np.isnan(reading[name]) for name in ("heart_rate_bpm", "murmur", "s3", "s1_s2_db"))


def test_the_findings_go_with_the_heart():
    rng = np.random.default_rng(1)
    live = examine(np.concatenate([simulate(12, systolic="holo").audio,
                                   0.003 * band_noise(rng, 8 * RATE, 10, 300)])).live
    assert live[590]["murmur"] > 0.5 and live[590]["quality"] > 0.8
    assert np.isnan(live[-1]["murmur"]) and live[-1]["quality"] < 0.2


@pytest.mark.parametrize("gain", [1e-4, 30])
def test_the_level_does_not_matter(gain):
    audio, labels, _ = simulate(10, systolic="mid", systolic_level=-24, s3=15)
    usual, other = (examine(audio * each, whole_beats(labels)).overall for each in (1, gain))
    for name in FINDINGS:
        assert other[name] == pytest.approx(usual[name], rel=1e-3, abs=2e-3, nan_ok=True), name


def test_a_missed_beat_does_not_swamp_the_variability():
    reading = examine(*bursts([0.79, 0.81] * 6 + [1.6] + [0.79, 0.81] * 6)).overall
    assert [reading["heart_rate_bpm"], reading["sdnn_ms"], reading["rmssd_ms"]] == pytest.approx(
        [75, 10.2, 20], abs=0.5)
    assert reading["regularity"] == REGULAR


def test_a_pause_in_the_recording_does_not_make_it_poor():
    audio = simulate(12).audio
    paused = np.concatenate([audio, np.zeros(40 * RATE), audio, np.zeros(40 * RATE)])
    assert examine(paused).overall["quality"] > 0.8


def test_the_features_are_held_over_a_dropout_and_go_when_the_input_stops():
    audio = simulate(30).audio
    audio[10 * RATE:11 * RATE] = audio[20 * RATE:] = 0
    c3 = examine(audio, window="long").live["c3"]
    assert c3[11 * 50] > 0 and c3[17 * 50] == c3[11 * 50] and c3[19 * 50] != c3[11 * 50]
    assert np.isnan(c3[-1])


def test_rumble_alone_does_not_make_a_clear_heart_poor():
    audio = simulate(15).audio
    rumble = 15 * audio.std() * np.sin(2 * np.pi * 9 / RATE * np.arange(len(audio)))
    assert examine(audio).overall["quality"] > examine(audio + rumble).overall["quality"] > 0.5
