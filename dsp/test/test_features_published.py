# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""The 37 published features against closed forms and against NumPy and SciPy."""

import numpy as np
import pytest
from scipy import linalg, signal

from harness.features.examine import FEATURES, examine, whole_beats
from harness.simulate import simulate

RATE = 2000
NO_BEATS = np.zeros((0, 5))
SPECTRAL = FEATURES[10:]


def tone(hz, seconds=8.0, amplitude=0.5):
    return amplitude * np.sin(2 * np.pi * hz * np.arange(round(seconds * RATE)) / RATE)


def measured(audio, window="long", beats=NO_BEATS):
    return examine(audio, beats, window).overall


def heard(audio):
    """What the listener passes on: the input less its offset."""
    return signal.sosfilt(signal.butter(2, 5, "highpass", fs=RATE, output="sos"), audio)


def heart_band(audio):
    edges = [signal.butter(4, hz, kind, fs=RATE, output="sos")
             for hz, kind in ((25, "highpass"), (400, "lowpass"))]
    return signal.sosfilt(np.vstack(edges), heard(audio))


def power_spectrum(span):
    return np.abs(2 / len(span) * np.fft.rfft(span * signal.get_window("hamming", len(span)))) ** 2


def spectral_features(power):
    hz = np.arange(len(power)) * RATE / (2 * len(power) - 2)
    power, hz = power[(hz >= 10) & (hz <= 200)], hz[(hz >= 10) & (hz <= 200)]
    share = power / power.sum()
    centroid = hz @ share
    bands = np.bincount(np.minimum((hz - 10) // 19, 9).astype(int), power)
    return [power.max(), hz[power.argmax()], power.mean(), centroid,
            np.sqrt((hz - centroid) ** 2 @ share), (hz - centroid) ** 3 @ share, *bands,
            np.log10(power).mean(), *np.log10(bands)]


def first_formant(window):
    correlation = np.correlate(window, window, "full")[511:511 + 13]
    correlation[0] *= 1.0001
    predictor = linalg.solve_toeplitz(correlation[:12], correlation[1:])
    hz, response = signal.freqz(1, np.r_[1, -predictor], 8192, fs=RATE)
    return hz[signal.find_peaks(np.abs(response))[0][0]]


def voice_features(span):
    windows = np.lib.stride_tricks.sliding_window_view(span, 512)[::min(384, len(span) - 512)]
    tapered = windows * signal.get_window("hamming", 512)
    sums = np.abs(windows).sum(axis=1)
    formants = np.array([first_formant(window) for window in tapered])
    power = (np.abs(np.fft.rfft(tapered)) ** 2).sum(axis=0)
    hz = np.fft.rfftfreq(512, 1 / RATE)
    centroid = np.average(hz, weights=power)
    shimmer, jitter = np.abs(np.diff(sums)).mean(), np.abs(np.diff(formants)).mean()
    return dict(shimmer_absolute=shimmer, shimmer_relative=shimmer / sums.mean(),
                jitter_absolute=jitter, jitter_relative=jitter / formants.mean(),
                time_centroid=np.average(np.arange(len(span)), weights=span ** 2) / RATE,
                frequency_centroid=centroid,
                bandwidth=np.sqrt(np.average((hz - centroid) ** 2, weights=power)))


def assert_agrees(reading, audio, spans):
    """Within 0.2%, or 2% for the jitters, whose formants lie between the bins of a spectrum."""
    power = np.mean([power_spectrum(heard(audio)[span]) for span in spans], axis=0)
    for name, expected in zip(SPECTRAL, spectral_features(power)):
        assert reading[name] == pytest.approx(expected, rel=0.002), name
    voices = [voice_features(heart_band(audio)[span]) for span in spans]
    for name in voices[0]:
        expected = np.mean([voice[name] for voice in voices])
        assert reading[name] == pytest.approx(expected, rel=0.02 if "jit" in name else 0.002), name


def patient(seconds):
    """It starts and ends in silence, so that it does not matter what is taken to lie beyond."""
    audio, labels, _ = simulate(seconds, systolic="mid", noise=3, seed=4)
    return audio * signal.windows.tukey(len(audio), 0.03), whole_beats(labels)


def test_long_windows_agree_with_scipy():
    audio, _ = patient(9.5)
    assert_agrees(measured(audio), audio, [slice(at, at + 12000) for at in range(0, 7000, 1920)])


def test_a_recording_shorter_than_the_window_is_taken_whole():
    audio, _ = patient(3.2)
    assert_agrees(measured(audio), audio, [slice(0, 6400)])


def test_beat_windows_agree_with_scipy():
    audio, beats = patient(8)
    beats = beats[beats[:, 0] > 0.2]
    middles = np.rint((beats[:, 0] + beats[:, 3]) / 2 * RATE).astype(int)
    assert_agrees(measured(audio, "beat", beats), audio, [slice(m - 400, m + 400) for m in middles])


@pytest.mark.parametrize("hz", [40, 62.5, 110, 190])
def test_a_tone_gives_the_closed_forms(hz):
    reading = measured(tone(hz))
    assert reading["c1"] == pytest.approx((0.54 * 0.5) ** 2, rel=0.002)
    assert reading["c2"] == pytest.approx(hz, abs=1e-3)
    assert reading["c4"] == pytest.approx(hz, abs=0.01)
    assert reading["c5"] < 0.3
    # The Hamming window spreads a tone over three bins, as 0.23, 0.54 and 0.23.
    in_band = reading[f"c{7 + int((hz - 10) // 19)}"]
    assert in_band == pytest.approx(0.25 * (0.54 ** 2 + 2 * 0.23 ** 2), rel=0.002)
    assert reading["fundamental"] == pytest.approx(hz, rel=0.01)
    assert reading["frequency_centroid"] == pytest.approx(hz, rel=0.005)
    assert reading["time_centroid"] == pytest.approx(3, abs=0.01)
    assert reading["shimmer_relative"] < 0.02 and reading["jitter_relative"] < 0.02


def test_two_tones_give_their_moments():
    reading = measured(tone(60, amplitude=0.4) + tone(160, amplitude=0.2))
    assert list(reading[["c4", "c5", "c6"]]) == pytest.approx([80, 40, 96000], rel=0.002)


def test_the_fundamental_of_harmonics_is_their_spacing():
    audio = tone(100, amplitude=0.2) + tone(150, amplitude=0.2) + tone(50, amplitude=0.15)
    assert measured(audio)["fundamental"] == pytest.approx(50, rel=0.01)


@pytest.mark.parametrize("hz", [450, 540, 600, 750])
def test_nothing_folds_into_the_band(hz):
    assert examine(tone(hz), NO_BEATS, "long").live[-1]["c1"] < 1e-8 * (0.54 * 0.5) ** 2


def test_only_the_absolute_features_follow_the_level():
    audio, _ = patient(7)
    loud, soft = measured(audio), measured(audio / 1000)
    for name in ("fundamental", "shimmer_relative", "jitter_absolute", "bandwidth", "c2", "c6"):
        assert soft[name] == pytest.approx(loud[name], rel=0.001), name
    assert soft["shimmer_absolute"] == pytest.approx(loud["shimmer_absolute"] / 1000, rel=0.001)
    assert soft["c17"] == pytest.approx(loud["c17"] - 6, abs=0.001)


@pytest.mark.parametrize("audio", [np.zeros(8 * RATE), tone(50, 0.2), np.zeros(0)])
def test_silence_and_scraps_have_no_features(audio):
    reading = measured(audio)
    assert all(np.isnan(reading[name]) for name in FEATURES)
