# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""The envelope plugin and the Teager detector, against closed forms and PyWavelets."""

import json

import numpy as np
import pytest
import pywt
from scipy import signal
from support import HOST_ENV, auscult, column, need_program, read_audio, read_csv, run, write_audio

from harness.data import read_labels
from harness.simulate import simulate

BAND_HZ = 44100 / 128


def tone(hz, seconds, rate_hz):
    return np.sin(2 * np.pi * hz * np.arange(int(seconds * rate_hz)) / rate_hz)


def bursts(centres_s, amplitudes, seconds, rate_hz, hz=60):
    time_s = np.arange(int(seconds * rate_hz)) / rate_hz
    shape = sum(a * np.exp(-0.5 * ((time_s - c) / 0.015) ** 2)
                for c, a in zip(centres_s, amplitudes))
    return shape * tone(hz, seconds, rate_hz)


@pytest.fixture
def envelope(tmp_path):
    def call(samples, rate_hz, *words):
        auscult("run", "-i", write_audio(tmp_path / "in.wav", samples, rate_hz), "-o",
                tmp_path / "out.wav", "--meters", tmp_path / "m.csv", "envelope", *words)
        return read_audio(tmp_path / "out.wav")[0], read_csv(tmp_path / "m.csv")
    return call


@pytest.fixture
def detect(tmp_path):
    def call(samples, rate_hz=2000):
        auscult("analyze", "--detector", "teager", "--write", "tsv,json", "--out", tmp_path / "out",
                write_audio(tmp_path / "in.wav", samples, rate_hz))
        rows = read_labels(tmp_path / "out" / "in.tsv")
        return (rows[np.isin(rows[:, 2], (1, 3))],
                json.loads((tmp_path / "out" / "in.json").read_text()))
    return call


@pytest.mark.parametrize("rate_hz, hz", [(1000, 40), (8000, 100), (44100, 60), (192000, 86)])
def test_a_tone_gives_the_closed_form_within_2_percent(envelope, rate_hz, hz):
    out, meters = envelope(0.5 * tone(hz, 1.5, rate_hz), rate_hz, "output=envelope")
    expected = 0.5 * np.sin(2 * np.pi * hz / BAND_HZ)
    np.testing.assert_allclose(out[rate_hz // 2:rate_hz], expected, rtol=0.02)
    np.testing.assert_allclose(column(meters, "envelope.level")[25:50], 20 * np.log10(expected),
                               atol=0.2)


def test_tones_above_the_band_are_40_db_down(envelope):
    out, _ = envelope(tone(300, 1, 8000), 8000, "output=envelope")
    assert out[2000:6000].max() < 0.01


def test_noise_gives_the_envelope_of_pywavelets_within_1_percent(envelope):
    noise = signal.sosfilt(signal.butter(4, (20, 600), "bandpass", fs=44100, output="sos"),
                           np.random.default_rng(1).normal(size=2 * 44100))
    out, _ = envelope(noise, 44100, "output=envelope")

    # Each level delays by 30 of its samples. A lead-in of 30 makes the sum 30 whole coefficients.
    clean = signal.sosfilt(signal.butter(2, 5, "highpass", fs=44100, output="sos"), noise)
    band = pywt.downcoef("a", np.pad(clean, (30, 0)), "dmey", "zero", level=7)[30:] / 2 ** 3.5
    energy = np.pad(band[1:-1] ** 2 - band[2:] * band[:-2], 1)
    expected = np.sqrt(np.maximum(np.convolve(energy, np.hanning(9) / 4, "same"), 0))
    np.testing.assert_allclose(out[::128][50:600], expected[50:600], atol=0.01 * expected.max())


def test_default_output_is_the_input_even_where_latency_is_not_compensated(tmp_path):
    noise = np.random.default_rng(2).uniform(-1, 1, 24000).astype(np.float32)
    run(need_program("lv2apply"), "-i", write_audio(tmp_path / "in.wav", noise, 48000), "-o",
        tmp_path / "out.wav", "urn:auscult:envelope", env=HOST_ENV)
    assert np.array_equal(read_audio(tmp_path / "out.wav")[0], noise)


@pytest.mark.parametrize("rate_hz", [1000, 22050, 48000])
def test_the_envelope_peaks_within_1_ms_of_its_sound(envelope, rate_hz):
    out, _ = envelope(bursts([0.5], [0.5], 1, rate_hz), rate_hz, "output=envelope")
    centre_s = np.average(np.arange(len(out)), weights=out ** 2) / rate_hz
    assert centre_s == pytest.approx(0.5, abs=1e-3)


@pytest.mark.parametrize("words, below_db, drop_db, held_s", [
    ((), 10, 2, 10), (("fraction=1",), 20, 2, 10), ((), 10, 20, 4)])
def test_the_threshold_holds_a_maximum_for_10_s_and_a_knock_for_4(envelope, words, below_db,
                                                                  drop_db, held_s):
    centres_s = np.arange(0.5, 12)
    amplitudes = np.where(centres_s < 1, 0.5, 0.5 * 10 ** (-drop_db / 20))
    _, meters = envelope(bursts(centres_s, amplitudes, 12, 2000), 2000, *words)
    age_s, threshold_db = column(meters, "time") - 0.5, column(meters, "envelope.threshold")
    expected_db = column(meters, "envelope.level").max() - below_db
    np.testing.assert_allclose(threshold_db[(age_s > 0.2) & (age_s < held_s - 0.1)], expected_db,
                               atol=0.01)
    np.testing.assert_allclose(threshold_db[age_s > held_s + 0.3], expected_db - drop_db, atol=0.2)


def test_enhancing_keeps_the_sounds_and_lowers_the_rest_by_the_depth(envelope):
    heard = bursts([0.3, 0.9], [0.5, 0.4], 1.2, 8000) + 0.002 * tone(90, 1.2, 8000)
    out, _ = envelope(heard, 8000, "output=enhanced", "depth=15")
    np.testing.assert_allclose(out[7100:7300], heard[7100:7300], atol=1e-6)
    np.testing.assert_allclose(out[4000:6000], heard[4000:6000] * 10 ** (-15 / 20), atol=1e-6)


@pytest.mark.parametrize("output", ["envelope", "enhanced"])
def test_block_size_changes_no_bit(envelope, output):
    noise = np.random.default_rng(3).uniform(-1, 1, 22050)
    outs = [envelope(noise, 44100, f"output={output}", "--block", block)[0] for block in (1, 8192)]
    assert outs[0].any() and np.array_equal(*outs)


@pytest.mark.parametrize("bpm", [40, 70, 110])
def test_the_detector_finds_and_names_simulated_sounds(detect, bpm):
    audio, labels, _ = simulate(20, rate=bpm)
    sounds, summary = detect(audio)
    truth = labels[np.isin(labels[:, 2], (1, 3)) & (labels[:, 0] > 3) & (labels[:, 1] < 19.5)]
    distances = np.abs(truth[:, :2].mean(axis=1)[:, None] - sounds[:, :2].mean(axis=1))
    assert distances.min(axis=1).max() < 0.06
    assert np.array_equal(sounds[distances.argmin(axis=1), 2], truth[:, 2])
    assert summary["heart_rate_bpm"] == pytest.approx(bpm, rel=0.04)


@pytest.mark.parametrize("share, found", [(0.13, 16), (0.07, 8)])
def test_the_detector_takes_what_exceeds_a_tenth_of_the_energy(detect, share, found):
    s1_s = 0.5 + 0.8 * np.arange(8)
    heard = bursts([*s1_s, *(s1_s + 0.3)], [0.5] * 8 + [0.5 * share ** 0.5] * 8, 7, 2000)
    assert len(detect(heard)[0]) == found


@pytest.mark.parametrize("listen, kept, removed", [("s1", 1, 3), ("s2", 3, 1)])
def test_the_live_gate_opens_before_the_sounds_it_predicts(tmp_path, listen, kept, removed):
    audio, labels, _ = simulate(15, rate=75, variability=0)
    auscult("run", "-i", write_audio(tmp_path / "in.wav", audio, 2000), "-o", tmp_path / "out.wav",
            "gate", "detector=teager", f"listen={listen}")
    out = read_audio(tmp_path / "out.wav")[0]

    def share(state):
        spans = (2000 * labels[(labels[:, 2] == state) & (labels[:, 0] > 3), :2]).astype(int)
        inside = np.concatenate([np.arange(*span) for span in spans])
        return np.sum(out[inside] ** 2) / np.sum(audio[inside] ** 2)

    assert share(kept) > 0.9 and share(removed) < 0.01


def test_a_knock_blinds_the_detector_for_10_s_as_published(detect):
    s1_s = 0.5 + 0.8 * np.arange(20)
    sounds, _ = detect(bursts([*s1_s, *(s1_s + 0.3), 3.4], [0.05] * 40 + [0.9], 17, 2000))
    assert sounds[sounds[:, 0] > 3.6][0, 0] == pytest.approx(13.4, abs=0.4)


def test_the_detector_does_not_depend_on_level_or_rate(detect):
    audio = simulate(8, rate=80)[0]
    sounds = detect(audio)[0]
    assert len(sounds) >= 20
    np.testing.assert_allclose(detect(signal.resample_poly(audio, 24, 1) * 1e-3, 48000)[0], sounds,
                               atol=0.004)


@pytest.mark.parametrize("kind", ["silence", "white", "brown", "hum", "knock", "switched on"])
def test_the_detector_finds_no_heart_in(detect, kind):
    noise = 0.05 * np.random.default_rng(4).normal(size=60000)
    sounds, summary = detect({
        "silence": 0 * noise,
        "white": noise,
        "brown": signal.lfilter([0.1], [1, -0.99], noise),
        "hum": 0.3 * tone(50, 30, 2000) + 0.01 * noise,
        "knock": 0.01 * noise + bursts([5], [0.9], 30, 2000),
        "switched on": noise * (np.arange(len(noise)) > 10000),
    }[kind])
    assert len(sounds) == 0 and summary["heart_rate_bpm"] is None
