# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""The split meter on sounds of known split. True labels stand in for the tracker."""

import json

import numpy as np
import pytest
from scipy import signal, special

from harness import core, simulate
from harness.split import meter, trials

FAMILIES = [trials.varied_chirps, trials.tone_bursts, trials.damped_tones]


@pytest.fixture
def rng():
    return np.random.default_rng(7)


def read(heart, method="best"):
    reading = meter.measure(heart.audio, trials.RATE, method, labels=heart.labels)
    return reading.at(heart.s2_s, reading.split_ms)


def model_heart(rng, split_ms, snr_db, beats=20):
    return trials.heart(rng, [trials.s2_of(trials.model(rng), split_ms)] * beats, snr_db)


def test_the_network_answers_as_it_did_in_the_trainer():
    reference = json.loads((core.ROOT / "dsp/test/split_reference.json").read_text())
    for i, clip in enumerate(reference["clips"]):
        log_odds, log_ratios = meter.odds(np.array(clip))
        log_odds = np.nan_to_num(log_odds, nan=-np.inf)
        assert special.logsumexp(log_odds, 0) == pytest.approx(reference["by_gap"][i], abs=0.15)
        assert special.logsumexp(log_odds, 1) == pytest.approx(reference["by_onset"][i], abs=0.15)
        assert log_ratios == pytest.approx(reference["log_ratios"][i], abs=0.03)


# For the three transforms: the thesis's Wigner-Ville error plus 1 ms, and plus 2 for the others.
@pytest.mark.parametrize("method, limits_ms", [("best", (1.5, 2.5, 4)), ("wvd", (5.1, 5.4, 8.2)),
                                               ("stft", (6.1, 6.4, 9.2)), ("cwt", (6.1, 6.4, 9.2))])
def test_rms_error_on_the_published_chirps(rng, method, limits_ms):
    for snr_db, limit_ms in zip((15, 10, 5), limits_ms):
        errors = np.array([read(model_heart(rng, ms, snr_db), method) - ms
                           for ms in range(10, 61, 10)])
        assert np.isfinite(errors).mean() >= 0.9
        assert np.sqrt(np.nanmean(errors ** 2)) <= limit_ms


@pytest.mark.parametrize("family", FAMILIES)
def test_other_sounds_are_measured_too(rng, family):
    true_ms = rng.uniform(20, 90, 200)
    heart = trials.heart(rng, [trials.s2_of(family(rng), ms) for ms in true_ms], 15)
    errors = np.nan_to_num(np.abs(read(heart) - true_ms), nan=np.inf)
    assert np.median(errors) <= 2
    assert np.mean(errors <= 6) >= 0.9


@pytest.mark.parametrize("beside", ["nothing", "s3", "murmur", "ringing"])
def test_a_single_s2_reads_as_single(rng, beside):
    s2s = [family(rng)[0] for family in FAMILIES for _ in range(60)]
    spoil = {"s3": trials.with_s3, "ringing": trials.with_ringing}.get(beside)
    heart = trials.heart(rng, [spoil(rng, s2) for s2 in s2s] if spoil else s2s, 15)
    if beside == "murmur":
        trials.add_murmur(rng, heart)
    assert np.mean(read(heart) == 0) >= (0.9 if beside == "ringing" else 0.95)


@pytest.mark.parametrize("method", meter.METHODS)
def test_a_beat_lost_in_noise_has_no_value(rng, method):
    assert np.isnan(read(model_heart(rng, 40, -15, beats=60), method)).mean() >= 0.95


@pytest.mark.parametrize("method", meter.METHODS)
def test_silence_has_no_value(rng, method):
    heart = model_heart(rng, 40, 20)
    heart.audio[:] = 0
    assert np.isnan(read(heart, method)).all()


def test_a_clear_beat_overrules_those_before_it(rng):
    true_ms = np.array([0] * 15 + [40] + [70] * 15 + [0, 25])
    heart = trials.heart(rng, [trials.s2_of(trials.model(rng), ms) for ms in true_ms], 15)
    assert read(heart) == pytest.approx(true_ms, abs=4)


@pytest.mark.parametrize("method", meter.METHODS)
def test_a_knock_has_no_value(rng, method):
    s2 = trials.s2_of(trials.model(rng), 50)
    found = read(trials.heart(rng, [s2, s2, 20 * s2, s2, s2], 60), method)
    assert list(np.isnan(found)) == [False, False, True, False, False]


def test_an_s2_that_the_recording_cuts_off_is_not_called_single(rng):
    heart = model_heart(rng, 70, 25, beats=3)
    heart.audio = heart.audio[:round((heart.s2_s[-1] + 0.06) * trials.RATE)]
    assert read(heart) == pytest.approx([70, 70, np.nan], abs=3, nan_ok=True)


@pytest.mark.parametrize("ratio", [0.4, 1.4])
def test_the_marks_and_the_ratio(rng, ratio):
    a2, p2 = (sound / np.abs(sound).max() for sound in trials.model(rng))
    heart = trials.heart(rng, [trials.s2_of((a2, ratio * p2), 50)] * 10, 25)
    reading = meter.measure(heart.audio, trials.RATE, labels=heart.labels)
    assert reading.a2_s == pytest.approx(heart.s2_s, abs=0.003)
    assert reading.p2_s == pytest.approx(heart.s2_s + 0.05, abs=0.003)
    assert reading.ratio == pytest.approx(ratio, rel=0.15)


@pytest.mark.parametrize("start_s, end_s", [(-0.04, 0.04), (0.02, 0.06), (0.075, 0.14)])
def test_a_detector_may_mark_only_one_component(rng, start_s, end_s):
    heart = model_heart(rng, 80, 15)
    heart.labels[1::2, :2] = heart.s2_s[:, None] + [start_s, end_s]
    assert read(heart) == pytest.approx(80, abs=4)


@pytest.mark.parametrize("gain, rate_hz", [(-1, 4000), (1e-4, 4000), (1, 1000), (1, 44100)])
def test_polarity_level_and_rate_do_not_matter(rng, gain, rate_hz):
    heart = model_heart(rng, 35, 20, beats=6)
    audio = gain * signal.resample_poly(heart.audio, rate_hz, trials.RATE)
    assert meter.measure(audio, rate_hz, labels=heart.labels).split_ms == pytest.approx(
        read(heart), abs=0.5)


@pytest.mark.parametrize("before_s, after_s", [(0, 0), (0, 0.5), (0.013, 0.02), (2, 0)])
@pytest.mark.parametrize("split_ms", [0, 25, 80])
def test_a_cut_out_s2(rng, before_s, after_s, split_ms):
    s2 = trials.s2_of(trials.model(rng), split_ms)
    clip = np.pad(s2, (round(before_s * trials.RATE), round(after_s * trials.RATE)))
    reading = meter.measure(clip + trials.noise(rng, len(clip), np.mean(s2 ** 2), 20), trials.RATE,
                            s2_only=True)
    assert reading.split_ms[np.isfinite(reading.split_ms)] == pytest.approx([split_ms], abs=3)


@pytest.mark.parametrize("rate", [55, 130])
@pytest.mark.parametrize("pattern", simulate.PATTERNS)
def test_patterns_of_simulated_patients(pattern, rate):
    audio, labels, _ = simulate.simulate(30, rate=rate, split_pattern=pattern, split=40)
    assert meter.measure(audio, labels=labels).pattern == pattern


@pytest.mark.parametrize("pattern", ["physiological", "paradoxical"])
def test_without_a_sign_of_breathing_the_pattern_is_unknown(pattern):
    audio, labels, _ = simulate.simulate(30, split_pattern=pattern, variability=0, variety=0)
    assert meter.measure(audio, labels=labels).pattern == "unknown"
