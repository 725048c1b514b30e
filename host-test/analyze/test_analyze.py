# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""`auscult analyze`: what it writes, that it agrees with the plugins, and what it may replace."""

import json
import os
import shutil

import numpy as np
import pytest
import soundfile

from support import (COMMAND, COMMANDS, auscult, column, need_program, patient, read_audio,
                     read_csv, run, write_audio)

ENDINGS = {"tsv": ".tsv", "labels": ".labels.txt", "beats": ".beats.csv", "json": ".json",
           "html": ".html"}


@pytest.fixture(scope="module")
def recording(tmp_path_factory):
    return patient(tmp_path_factory.mktemp("analyze") / "p.wav", "rate=80", "split_pattern=fixed",
                   "split=45", "systolic=holo", "systolic_level=-12", seconds=20)


@pytest.fixture(scope="module")
def results(recording):
    auscult("analyze", "--out", recording.parent / "new" / "folder", "--write", "all", recording)
    return recording.parent / "new" / "folder"


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def summary_of(path):
    return json.loads(path.read_text())


def test_writes_nothing_unasked(recording, tmp_path):
    before = set(recording.parent.iterdir())
    assert "80 bpm" in auscult("analyze", recording, cwd=tmp_path).stdout
    assert not contents(tmp_path) and set(recording.parent.iterdir()) == before


@pytest.mark.parametrize("kind", ENDINGS)
def test_a_kind_alone_is_the_same(recording, results, tmp_path, kind):
    auscult("analyze", "--write", kind, recording, cwd=tmp_path)
    name = "p" + ENDINGS[kind]
    assert contents(tmp_path) == {name: (results / name).read_bytes()}


def test_the_summary_gives_the_truth(results):
    summary = summary_of(results / "p.json")
    assert summary["heart_rate_bpm"] == pytest.approx(80, abs=1)
    assert summary["split"]["mean_ms"] == pytest.approx(45, abs=5)
    assert summary["split"]["pattern"] == "fixed"
    assert summary["murmur"]["score"] > 0.5 and "systolic" in summary["murmur"]["timing"]
    assert 0.5 < summary["quality"] <= 1 and summary["features"]["c27"] is not None
    assert (summary["duration_s"], summary["sample_rate_hz"]) == (20, 8000)


def test_the_printed_summary_names_rhythm_and_extra_sounds(recording, tmp_path):
    assert "also heard" not in auscult("analyze", recording).stdout
    printed = auscult("analyze", patient(tmp_path / "a.wav", "preset=s3", seconds=20)).stdout
    assert "regular, SDNN" in printed and "also heard  S3\n" in printed


def test_labels_cover_the_recording_and_agree_in_every_form(recording, results):
    rows = np.loadtxt(results / "p.tsv")
    assert rows[0, 0] == 0 and rows[-1, 1] == 20 and np.array_equal(rows[1:, 0], rows[:-1, 1])
    assert json.loads(auscult("score", recording.parent, results).stdout)["f1"] > 0.97
    names = [None, "S1", "systole", "S2", "diastole"]
    assert (results / "p.labels.txt").read_text().splitlines() == [
        f"{start:.6f}\t{end:.6f}\t{names[int(state)]}" for start, end, state in rows if state]
    beats = read_csv(results / "p.beats.csv")
    assert len(beats) == summary_of(results / "p.json")["beats"] >= 25
    for state, sound in [(1, "s1"), (3, "s2")]:
        edges = set(zip(column(beats, sound + "_start"), column(beats, sound + "_end")))
        assert edges <= {(start, end) for start, end, _ in rows[rows[:, 2] == state]}


def test_network_edges_move_labels_and_beats_alike(recording, results, tmp_path):
    auscult("analyze", "--out", tmp_path, "--edges", "network", recording)
    agreement = json.loads(auscult("score", results, tmp_path).stdout)
    assert agreement["f1"] > 0.97 and 1 < agreement["edge_error_ms"] < 40
    beats, before = (read_csv(folder / "p.beats.csv") for folder in [tmp_path, results])
    assert [row["split_ms"] for row in beats] == [row["split_ms"] for row in before]
    assert set(column(beats, "s2_start")) <= set(np.loadtxt(tmp_path / "p.tsv")[:, 0])


@pytest.mark.parametrize("detector", ["tracker", "teager"])
def test_labels_agree_with_the_gate(recording, tmp_path, detector):
    auscult("analyze", "--out", tmp_path, "--write", "tsv", "--detector", detector, recording)
    auscult("run", "-i", recording, "-o", tmp_path / "phase.wav", "gate", "output=phase",
            "timing=precise", f"detector={detector}")
    phase, rate = read_audio(tmp_path / "phase.wav")
    rows = np.loadtxt(tmp_path / "p.tsv")
    labelled = rows[np.searchsorted(rows[:, 1], np.arange(len(phase)) / rate, "right"), 2]
    locked_on = slice(5 * rate, 19 * rate)
    assert np.mean(np.round(4 * phase[locked_on]) == labelled[locked_on]) > 0.995


@pytest.mark.parametrize("method", ["best", "wvd"])
def test_readings_agree_with_the_meters(recording, tmp_path, method):
    auscult("analyze", "--out", tmp_path, "--split-method", method, "--window", "beat", recording)
    auscult("run", "-i", recording, "--meters", tmp_path / "m.csv", "--tail", 1.2,
            "split", f"method={method}", "features", "window=beat")
    meters, beats = read_csv(tmp_path / "m.csv"), read_csv(tmp_path / "p.beats.csv")
    written = [row["split_ms"] for row in beats[5:-2]]
    assert all(written) and set(written) <= {row["split.split"] for row in meters}
    # Hindsight can move a beat's window by a sample (docs/research/analyze.md).
    shown = list(dict.fromkeys(float(row["features.c4"]) for row in meters if row["features.c4"]))
    assert column(beats, "c4")[5:-2] == pytest.approx(shown[5:len(beats) - 2], rel=0.002)
    summary, last = summary_of(tmp_path / "p.json"), meters[990]
    ended = column(beats, "s2_end") < 19.4
    assert np.nanmean(column(beats, "split_ms")[ended]) == pytest.approx(
        float(last["split.split_mean"]), abs=0.5)
    assert summary["heart_rate_bpm"] == pytest.approx(float(last["features.heart_rate"]), abs=2)


@pytest.mark.parametrize("level", [0, 0.1])
def test_no_heart_is_a_result(tmp_path, level):
    noise = write_audio(tmp_path / "n.wav", np.random.default_rng(1).normal(0, level, 40000), 4000)
    assert "no heart" in auscult("analyze", "--out", tmp_path / "r", "--write=all", noise).stdout
    summary = summary_of(tmp_path / "r" / "n.json")
    assert summary["heart_rate_bpm"] is summary["split"]["mean_ms"] is None
    assert summary["murmur"]["score"] is None
    assert (tmp_path / "r" / "n.tsv").read_text() == "0.000000\t10.000000\t0\n"
    assert read_csv(tmp_path / "r" / "n.beats.csv") == []


def test_folders_and_threads_and_a_failure_among_them(tmp_path):
    (tmp_path / "in" / "deeper").mkdir(parents=True)
    for i, name in enumerate(["a.wav", "B.WAV", "c.Flac", "deeper/d.wav", "e.wav"]):
        patient(tmp_path / "in" / name, f"rate={60 + 10 * i}", seconds=8 - i)
    (tmp_path / "in" / "b0.wav").write_text("not audio at all")
    (tmp_path / "in" / "._a.wav").write_text("a resource fork")
    one, three = (auscult("analyze", "--out", f"j{jobs}", f"-j{jobs}", "in", status=1, cwd=tmp_path)
                  for jobs in [1, 3])
    assert (one.stdout, one.stderr) == (three.stdout, three.stderr)
    assert one.stderr.count("\n") == 1 and "b0.wav: not audio" in one.stderr
    assert contents(tmp_path / "j1") == contents(tmp_path / "j3")
    assert sorted(path.stem for path in (tmp_path / "j1").glob("*.json")) == list("Bacde")


def test_recordings_of_one_name_keep_their_own_results(tmp_path):
    names = {"x/a.wav": "a", "y/a.wav": "a-3", "x/A.flac": "A-4", "x/a-2.wav": "a-2"}
    for i, name in enumerate(names):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        write_audio(tmp_path / name, np.zeros(2000 * (i + 1)), 2000, "PCM_16")
    done = auscult("analyze", "--out", "r", "--write", "json", "-j2", *names, "./y/a.wav",
                   cwd=tmp_path)
    assert "y/a.wav: another recording has the same name" in done.stderr
    assert {summary_of(path)["file"]: path.stem for path in (tmp_path / "r").iterdir()} == names


def test_reference_labels_and_inputs_are_never_replaced(recording, tmp_path):
    for path in recording.parent.glob("p.*"):
        shutil.copy(path, tmp_path)
    (tmp_path / "p.labels.txt").write_text("0.1\t0.2\tS1\n")
    shutil.copy(recording, tmp_path / "q.json")
    before = contents(tmp_path)
    for source, kind in [("p.wav", "tsv"), ("p.wav", "labels"), ("p.wav", "beats"),
                         (recording, "tsv"), ("q.json", "json")]:
        done = auscult("analyze", "--write", kind, source, status=1, cwd=tmp_path)
        assert "will not" in done.stderr and ENDINGS[kind] in done.stderr
    assert contents(tmp_path) == before


@pytest.fixture
def stamping(tmp_path):
    try:
        os.setxattr(tmp_path, "user.test", b"1")
    except OSError:
        pytest.skip("this file system has no extended attributes")
    return tmp_path


def test_its_own_results_are_replaced_even_beside_the_recording(recording, stamping):
    shutil.copy(recording, stamping)
    auscult("analyze", "--out", ".", "p.wav", cwd=stamping)
    before = contents(stamping)
    assert not auscult("analyze", "--out", ".", "--detector=teager", "p.wav", cwd=stamping).stderr
    assert contents(stamping).keys() == before.keys()
    assert contents(stamping)["p.tsv"] != before["p.tsv"]
    with (stamping / "p.tsv").open("a") as corrected:
        corrected.write("20\t21\t1\n")
    auscult("analyze", "--write", "tsv", "p.wav", status=1, cwd=stamping)


def test_anothers_result_and_an_edited_one_are_kept(recording, stamping):
    out = stamping / "r"
    auscult("analyze", "--out", out, "--write", "tsv", patient(stamping / "p.wav", seconds=3))
    first = (out / "p.tsv").read_bytes()
    assert "kept as" in auscult("analyze", "--out", out, "--write", "tsv", recording).stderr
    second = (out / "p.tsv").read_bytes()
    (out / "p.tsv").write_bytes(b"edited")
    auscult("analyze", "--out", out, "--write", "tsv", recording)
    assert contents(out) == {"p.tsv": second, "p.tsv.~1~": first, "p.tsv.~2~": b"edited"}


def peak_memory_kb(path, out):
    return int(run(need_program("time"), "-f", "%M", COMMAND, "analyze", "--out", out,
                   "--write", "tsv", path).stderr)


def test_memory_does_not_grow_with_the_audio(recording, tmp_path):
    samples, rate = read_audio(recording)
    with soundfile.SoundFile(tmp_path / "long.wav", "w", rate, 1, "PCM_16") as long:
        for _ in range(60):
            long.write(samples)
    short_kb, long_kb = (peak_memory_kb(p, tmp_path / "r") for p in [recording, long.name])
    # Twenty minutes at the analysis rate alone would take 9,600 kB.
    assert long_kb < short_kb + 3000 and long_kb < 50000


@pytest.mark.parametrize("words", [
    ["analyze"], ["analyze", "--write", "pdf", "a.wav"], ["analyze", "--write", "tsv,", "a.wav"],
    ["analyze", "--detector", "ear", "a.wav"], ["analyze", "-j", "-1", "a.wav"], ["listen"], [],
    ["score", "one"], ["run", "gate"],
])
def test_wrong_usage(words):
    done = auscult(*words, status=2)
    assert "--help" in done.stderr and not done.stdout


@pytest.mark.parametrize("command", COMMANDS)
def test_help_has_an_example(command):
    assert f"\n  {command} " in auscult("--help").stdout
    assert f"auscult {command}" in auscult(command, "--help").stdout.split("\nExample:\n")[1]
