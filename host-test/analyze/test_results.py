# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""The table, the lines of JSON and the cuts of `analyze`."""

import json
import re
import shutil
import sys
import wave

import numpy as np
import pytest

from support import (ROOT, auscult, column, need_program, patient, read_audio, read_csv, run,
                     summarize, write_audio)

HOSTILE = '=cmd("a;b"),é.wav'


@pytest.fixture(scope="module")
def place(tmp_path_factory):
    place = tmp_path_factory.mktemp("results")
    (place / "recordings").mkdir()
    patient(place / "recordings/a.wav", "rate=60", rate_hz=4000)
    patient(place / "recordings/c.wav", "rate=90", "systolic=holo", rate_hz=4000)
    (place / "recordings/b.wav").write_text("no sound")
    shutil.copy(place / "recordings/a.wav", place / HOSTILE)
    return place


def flatten(tree, prefix=""):
    for key, value in tree.items():
        if isinstance(value, dict):
            yield from flatten(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value


def test_the_table_and_the_lines_hold_the_summaries(place, tmp_path):
    done = auscult("analyze", "--json", "--table", tmp_path / "t.csv", "--out", tmp_path, "-j", 2,
                   "recordings", cwd=place, status=1)
    lines, rows = list(map(json.loads, done.stdout.splitlines())), read_csv(tmp_path / "t.csv")
    assert [row["file"] for row in rows] == [f"recordings/{name}.wav" for name in "abc"]
    assert "not audio" in lines[1]["error"] and lines[1]["error"] in done.stderr
    assert {key: value for key, value in rows[1].items() if value} == lines[1]
    assert lines[2] == json.loads((tmp_path / "c.json").read_text())
    values = dict(flatten(lines[2]), error=None)
    values["events"] = "; ".join(event["name"] for event in values["events"])
    del values["warnings"]
    assert values.keys() == rows[2].keys()
    for key, value in values.items():
        if isinstance(value, (int, float)):
            assert float(rows[2][key]) == pytest.approx(value, rel=1e-6), key
        else:
            assert rows[2][key] == (value or ""), key


def test_the_table_has_every_finding_whatever_is_written(place, tmp_path):
    done = auscult("analyze", "--table", "-", "--out", tmp_path, "-w", "tsv", HOSTILE, cwd=place)
    (tmp_path / "t.csv").write_text(done.stdout)
    row, = read_csv(tmp_path / "t.csv")
    assert row["file"] == f"'{HOSTILE}" and row["features.c1"] and row["split.mean_ms"]


def test_a_table_replaces_no_other_file(place, tmp_path):
    recording = place / "recordings/a.wav"
    assert "name of a CSV" in auscult("analyze", "--table", recording, recording, status=2).stderr
    assert not auscult("analyze", "--table", tmp_path / "no/t.csv", recording, status=1).stdout
    auscult("analyze", "--table", "-", "--json", recording, status=2)


@pytest.mark.parametrize("language", ["python", "r"])
def test_the_manuals_code_loads_both(place, language):
    auscult("analyze", "--table", "results.csv", "recordings", cwd=place, status=1)
    (place / "results.jsonl").write_text(
        auscult("analyze", "--json", "recordings", cwd=place, status=1).stdout)
    manual = (ROOT / "docs/research/analyze.md").read_text()
    (place / "load").write_text(re.search(f"```{language}\n(.*?)```", manual, re.S)[1])
    if language == "python":
        pytest.importorskip("pandas")
    shown = run(sys.executable if language == "python" else need_program("Rscript"), "load",
                cwd=place).stdout
    rates = re.findall(r"recordings/[ac]\.wav +([\d.]+)", shown)
    assert list(map(float, rates)) == pytest.approx([60, 90, 60, 90], abs=2)


def cuts(folder):
    return [read_audio(path) for path in sorted(folder.glob("*.wav"))]


@pytest.mark.parametrize("subtype, rate_hz, bpm", [("PCM_16", 44100, 70), ("PCM_24", 4000, 160),
                                                   ("PCM_16", 500, 70)])
def test_the_cuts_are_the_recordings_own_samples(tmp_path, subtype, rate_hz, bpm):
    made = patient(tmp_path / "made.wav", f"rate={bpm}", seconds=8, rate_hz=max(rate_hz, 2000))
    path = write_audio(tmp_path / "a.wav", read_audio(made)[0][::max(1, 2000 // rate_hz)], rate_hz,
                       subtype)
    auscult("analyze", "--out", tmp_path / "out", "--write", "cuts,beats", path)
    beats, pieces = read_csv(tmp_path / "out/a.beats.csv"), cuts(tmp_path / "out/a.cuts")
    assert len(pieces) == len(beats) >= 8 and {rate for _, rate in pieces} == {rate_hz}

    whole = read_audio(path)[0]
    joined = np.concatenate([piece for piece, _ in pieces])
    first = whole.tobytes().index(joined.tobytes()) // 4
    edges = first + np.cumsum([0] + [len(piece) for piece, _ in pieces])
    assert all(edges[:-1] / rate_hz < column(beats, "s1_start") - 0.01)
    assert all(edges[1:] / rate_hz >= column(beats, "s2_end") - 1e-3)
    assert np.abs(whole[edges[:-1]]).max() < 0.05 * np.abs(whole).max()
    if subtype == "PCM_16":
        with wave.open(str(tmp_path / "out/a.cuts/0001.wav")) as plain:
            assert plain.getnframes() == len(pieces[0][0])


def test_a_cut_keeps_the_s4_with_its_beat(tmp_path):
    for name, settings in [("with", ["s4=80"]), ("without", [])]:
        patient(tmp_path / f"{name}.wav", "noise=0", *settings, seconds=6)
    auscult("analyze", "--out", tmp_path / "out", "-w", "cuts", "--labels", tmp_path, tmp_path)
    for (piece, _), (plain, _) in zip(cuts(tmp_path / "out/with.cuts")[1:-1],
                                      cuts(tmp_path / "out/without.cuts")[1:-1]):
        assert piece[:1000].std() > 3 * plain[:1000].std()
        assert piece[-400:].std() < 0.1 * piece[:1000].std()


def test_cuts_are_written_only_when_named_and_none_stays_behind(tmp_path):
    patient(tmp_path / "a.wav", "rate=120", seconds=6)
    auscult("analyze", "--out", tmp_path / "all", "--write", "all", tmp_path / "a.wav")
    assert not (tmp_path / "all/a.cuts").exists()
    auscult("analyze", "--out", tmp_path, "--write", "cuts", tmp_path)
    assert len(cuts(tmp_path / "a.cuts")) > 10
    patient(tmp_path / "a.wav", "rate=60", seconds=6)
    summary = summarize("--out", tmp_path, "--write", "cuts", tmp_path)
    assert len(cuts(tmp_path / "a.cuts")) == summary["beats"] < 8


def test_standard_input_can_be_cut(place, tmp_path):
    with open(place / "recordings/a.wav") as stream:
        auscult("analyze", "--out", tmp_path, "--write", "cuts", "-", stdin=stream)
    assert len(cuts(tmp_path / "stdin.cuts")) >= 11
