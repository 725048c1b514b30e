# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""The split plugin and its part of `auscult analyze`, with the tracker finding the sounds."""

import json

import numpy as np
import pytest

from support import auscult, column, data_folder, read_csv, write_audio
from harness.simulate import simulate
from harness.split import trials

IDLE = -1


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def patient(tmp_path, seconds=20, **controls):
    truth = simulate(seconds, 8000, **controls)
    write_audio(tmp_path / "in.wav", truth.audio, 8000)
    return truth.beats


def last_meters(tmp_path, *chain):
    auscult("run", "-i", "in.wav", "--meters", "m.csv", *chain)
    row = read_csv(tmp_path / "m.csv")[-1]
    return {name.removeprefix("split."): float(value or IDLE) for name, value in row.items()}


def analyze(tmp_path, *options, path="in.wav", stem="in"):
    auscult("analyze", "--out", "out", "--write", "beats,json", *options, path)
    summary = json.loads((tmp_path / "out" / f"{stem}.json").read_text())
    return summary["split"], read_csv(tmp_path / "out" / f"{stem}.beats.csv")


@pytest.mark.parametrize("method", ["best", "wvd", "stft", "cwt"])
def test_the_plugin_and_analyze_agree_with_the_truth(tmp_path, method):
    patient(tmp_path, split_pattern="fixed", split=55, variety=0, p2_level=-2)
    meters = last_meters(tmp_path, "split", f"method={method}")
    summary, _ = analyze(tmp_path, "--split-method", method)
    assert meters["split"] == pytest.approx(55, abs=4)
    assert meters["split_min"] <= meters["split_mean"] <= meters["split_max"]
    assert meters["split_mean"] == pytest.approx(summary["mean_ms"], abs=0.2)
    assert summary["mean_ms"] == pytest.approx(55, abs=3)
    assert summary["pattern"] == "fixed"


def test_a_paradoxical_split_has_p2_first_in_every_row(tmp_path):
    truth = patient(tmp_path, 30, split_pattern="paradoxical", split=50, p2_level=-6)
    summary, rows = analyze(tmp_path)
    assert summary["pattern"] == "paradoxical"
    assert summary["p2_a2_ratio"] == pytest.approx(0.5, abs=0.15)
    rows = [row for row in rows if float(row["split_ms"] or 0) > 30]
    a2_s, p2_s = column(rows, "a2_start"), column(rows, "p2_start")
    beats = truth[np.abs(truth["a2"] - a2_s[:, None]).argmin(axis=1)]
    assert len(rows) > 10
    assert a2_s == pytest.approx(beats["a2"], abs=0.006)
    assert p2_s == pytest.approx(beats["p2"], abs=0.006)


def test_after_a_gate_that_passes_only_s2(tmp_path):
    patient(tmp_path, split_pattern="fixed", split=40)
    meters = last_meters(tmp_path, "filter", "gate", "listen=s2", "split", "input=s2")
    assert meters["beats"] >= 12
    assert [meters["split_min"], meters["split_max"]] == pytest.approx([40, 40], abs=4)


def test_a_clip_of_one_s2(tmp_path):
    s2 = trials.s2_of(trials.model(None), 30)
    write_audio(tmp_path / "in.wav", s2, trials.RATE)
    assert last_meters(tmp_path, "split", "input=s2")["split"] == pytest.approx(30, abs=2)
    assert analyze(tmp_path, "--split-input", "s2")[0]["mean_ms"] == pytest.approx(30, abs=2)


@pytest.mark.parametrize("source", ["heart", "s2"])
def test_noise_has_no_split(tmp_path, source):
    write_audio(tmp_path / "in.wav", np.random.default_rng(1).normal(0, 0.1, 80000), 4000)
    meters = last_meters(tmp_path, "split", f"input={source}")
    assert meters["split"] == meters["split_mean"] == IDLE
    summary, _ = analyze(tmp_path, "--split-input", source)
    assert summary["mean_ms"] is None and summary["pattern"] == "unknown"


def test_most_beats_of_real_recordings_are_measured(tmp_path):
    summaries = [analyze(tmp_path, path=path, stem=path.stem)[0]
                 for path in sorted(data_folder("circor/check").glob("*_PV.flac"))[:12]]
    beats = sum(summary["beats"] for summary in summaries)
    assert sum(summary["beats_measured"] for summary in summaries) > 0.7 * beats > 100
