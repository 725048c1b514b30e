# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""`auscult synth`, and the heart plugin that it plays."""

import numpy as np
import pytest

from support import auscult, column, read_audio, read_csv, write_audio
from harness.data import read_labels
from harness.simulate import simulate


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_writes_the_patient_and_its_truth(tmp_path):
    auscult("synth", "-o", "p.wav", "--seconds", 5, "rate=80", "split_pattern=fixed", "split=40")
    truth = simulate(5, 48000, rate=80, split_pattern="fixed", split=40)
    audio, rate_hz = read_audio(tmp_path / "p.wav")
    assert rate_hz == 48000 and np.array_equal(audio, truth.audio)
    assert read_labels(tmp_path / "p.tsv") == pytest.approx(truth.labels, abs=1e-5)
    beats = read_csv(tmp_path / "p.beats.csv")
    for name in ("s1_start", "s1_end", "s2_start", "s2_end"):
        assert column(beats, name) == pytest.approx(truth.beats[name], abs=1e-5)
    assert list(column(beats, "split_ms")) == [40] * 6
    assert column(beats, "p2_start") - column(beats, "a2_start") == pytest.approx(0.04, abs=2e-5)


@pytest.mark.parametrize("block", [1, 1152])
def test_the_plugin_adds_the_same_patient_to_its_input(tmp_path, block):
    noise = np.random.default_rng(1).normal(0, 0.1, 3 * 8000).astype(np.float32)
    write_audio(tmp_path / "in.wav", noise, 8000)
    settings = ["preset=Mitral stenosis", "hum=5", "lungs=5"]
    auscult("synth", "-o", "p.wav", "-s", 3, "-r", 8000, *settings)
    auscult("run", "-i", "in.wav", "-o", "out.wav", "--block", block, "heart", *settings)
    assert np.array_equal(read_audio(tmp_path / "out.wav")[0],
                          noise + read_audio(tmp_path / "p.wav")[0])


@pytest.mark.parametrize("words, cause", [
    ([], "-o"), (["-o", "p.wav", "rate=900"], "rate"), (["-o", "p.wav", "pulse=60"], "pulse"),
    (["-o", "p.wav", "preset=nobody"], "normal-adult"), (["-o", "p.wav", "-s", "-1"], "seconds"),
    (["-o", "p.wav", "enabled=off"], "enabled"), (["-o", "p.tsv"], "tsv")])
def test_wrong_usage_is_named_and_writes_nothing(tmp_path, words, cause):
    assert cause in auscult("synth", *words, status=2).stderr
    assert not list(tmp_path.iterdir())


def test_a_failure_leaves_no_half_of_the_files(tmp_path):
    (tmp_path / "p.beats.csv").mkdir()
    assert "p.beats.csv" in auscult("synth", "-o", "p.wav", "-s", 1, "--force", status=1).stderr
    assert [path.name for path in tmp_path.iterdir()] == ["p.beats.csv"]


def test_another_recordings_labels_are_kept(tmp_path):
    labels = tmp_path / "p.tsv"
    labels.write_text("0\t9\t1\n")
    assert "--force" in auscult("synth", "-o", "p.wav", "-s", 1, status=1).stderr
    assert labels.read_text() == "0\t9\t1\n"
    auscult("synth", "-o", "p.wav", "-s", 1, "--force")
    auscult("synth", "-o", "p.flac", "-s", 2)
    assert read_labels(labels)[-1, 1] == 2


def test_a_stream_gets_the_audio_alone(tmp_path):
    assert auscult("synth", "-o", "-", "-s", 0.1).stdout.startswith("RIFF")
    assert not list(tmp_path.iterdir())
