# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""The feature meter as a plugin and in `auscult analyze`."""

import json

import numpy as np
import pytest
from scipy import signal
from support import auscult, column, data_folder, read_audio, read_csv, write_audio

from harness.features.examine import FEATURES, TIMINGS
from harness.scoring import auroc
from harness.simulate import simulate

PATIENT = dict(rate=75, systolic="mid", s3=60, variability=0, variety=0)


@pytest.fixture
def analyze(tmp_path):
    def call(samples, rate_hz=2000, window="long"):
        auscult("analyze", "--window", window, "--write", "json,beats", "--out", tmp_path / window,
                write_audio(tmp_path / "in.wav", samples, rate_hz))
        return (json.loads((tmp_path / window / "in.json").read_text()),
                read_csv(tmp_path / window / "in.beats.csv"))
    return call


@pytest.fixture
def meter(tmp_path):
    def call(samples, rate_hz=2000, window="long"):
        """The ports' last values; with `beat`, which shows one beat, their later medians."""
        auscult("run", "-i", write_audio(tmp_path / "in.wav", samples, rate_hz), "-o",
                tmp_path / f"{rate_hz}.wav", "--meters", tmp_path / f"{rate_hz}.csv", "features",
                f"window={window}")
        np.testing.assert_array_equal(read_audio(tmp_path / f"{rate_hz}.wav")[0], samples)
        rows = read_csv(tmp_path / f"{rate_hz}.csv")
        first = len(rows) // 2 if window == "beat" else -1
        return {name.removeprefix("features."): np.median(column(rows, name)[first:])
                for name in rows[0]}
    return call


@pytest.mark.parametrize("window", ["long", "beat"])
def test_the_ports_and_the_summary_agree_on_a_steady_patient(analyze, meter, window):
    audio = simulate(20, **PATIENT).audio
    ports, (summary, _) = meter(audio, window=window), analyze(audio, window=window)
    assert tuple(summary["features"]) == FEATURES and summary["feature_window"] == window
    assert np.isfinite([ports[name] for name in FEATURES]).all()
    for name in ("heart_rate", "time_centroid", "frequency_centroid", "c4", "c5", "c17", "c20"):
        assert ports[name] == pytest.approx(summary["features"][name], rel=0.15), name
    assert summary["murmur"]["timing"] == TIMINGS[int(ports["murmur_timing"]) - 1] == "mid-systolic"
    assert summary["rhythm"]["regularity"] == "regular" and ports["rhythm"] == 1
    for name, value in (("murmur", summary["murmur"]["score"]), ("quality", summary["quality"]),
                        ("s3", summary["s3"]), ("s4", summary["s4"])):
        assert ports[name] == pytest.approx(value, abs=0.1), name
    for name, value in (("systole_ms", summary["rhythm"]["systole_ms"]),
                        ("diastole_ms", summary["rhythm"]["diastole_ms"]),
                        ("systole_db", summary["murmur"]["systole_db"]),
                        ("diastole_db", summary["murmur"]["diastole_db"]),
                        ("s1_s2_db", summary["s1_s2_db"])):
        assert ports[name] == pytest.approx(value, rel=0.03, abs=1.5), name


def test_the_host_rate_does_not_matter(meter):
    audio = simulate(9, **PATIENT).audio
    slow, fast = meter(audio), meter(signal.resample_poly(audio, 24, 1).astype(np.float32), 48000)
    for name in ("heart_rate", "quality", "murmur", "systole_db", "bandwidth", "c3", "c4", "c17"):
        assert fast[name] == pytest.approx(slow[name], rel=0.02), name


def test_the_beat_table_has_each_beats_features(analyze):
    summary, beats = analyze(simulate(10, **PATIENT).audio, window="beat")
    assert column(beats, "c3").mean() == pytest.approx(summary["features"]["c3"], rel=0.01)
    assert np.nanmedian(column(beats, "interval_ms")) == pytest.approx(800, abs=2)


def test_a_clip_of_four_seconds_is_described(analyze):
    summary, _ = analyze(simulate(4, rate=80, systolic="holo").audio)
    assert summary["murmur"]["timing"] == "holosystolic" and summary["quality"] > 0.5
    assert None not in [summary["features"][name] for name in FEATURES if name != "sdnn"]


def test_noise_has_a_spectrum_and_no_findings(analyze):
    summary, _ = analyze(np.random.default_rng(1).normal(0, 0.1, 20000))
    assert summary["features"]["c4"] == pytest.approx(105, abs=5) and summary["quality"] < 0.2
    murmur = summary["murmur"]
    parts = murmur.pop("systolic"), murmur.pop("diastolic"), murmur, summary["rhythm"]
    assert {*(value for part in parts for value in part.values()), summary["s3"],
            summary["features"]["heart_rate"]} == {None}


def test_real_murmurs_outscore_real_normal_hearts(tmp_path):
    folder = data_folder("circor/check")
    rows = read_csv(folder / "index.csv")
    names = [[row["record"] for row in rows if row["murmur"] == kind][::step]
             for kind, step in (("present", 1), ("absent", 4))]
    auscult("analyze", "--write", "json", "--out", tmp_path,
            *(folder / f"{name}.flac" for name in sum(names, [])))
    scores = [json.loads((tmp_path / f"{name}.json").read_text())["murmur"]["score"] or 0
              for name in sum(names, [])]
    assert auroc(np.array(scores), np.arange(len(scores)) < len(names[0])) > 0.9
