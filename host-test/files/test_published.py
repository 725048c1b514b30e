# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""harness/published.py on miniature copies of the publishers' folders."""

import sys

import numpy as np
from scipy import io

from support import ROOT, read_audio, read_csv, run, write_audio
from harness.data import read_labels


def test_lays_out_circor_and_the_2016_set(tmp_path):
    source, out = tmp_path / "downloads", tmp_path / "out"
    for folder in ("training_data", "training-a", "annotations/training-a_StateAns"):
        (source / folder).mkdir(parents=True)
    tone = 0.5 * np.sin(np.arange(8000) / 10)
    for name in ("38337_AV", "38337_MV", "1_AV"):
        write_audio(source / "training_data" / f"{name}.wav", tone, 4000, "PCM_16")
        (source / "training_data" / f"{name}.tsv").write_text("0\t0.5\t0\n0.5\t0.6\t1\n")
    (source / "training_data.csv").write_text(
        "Patient ID,Age,Murmur,Murmur locations,Systolic murmur timing,Systolic murmur grading,"
        "Diastolic murmur timing\n38337,Child,Present,MV+TV,Holosystolic,II/VI,nan\n")
    write_audio(source / "training-a" / "a0004.wav", tone, 2000, "PCM_16")
    (source / "training-a" / "REFERENCE.csv").write_text("a0004,-1\n")
    states = [(1, "diastole"), (1001, "S1"), (2001, "(N"), (3001, "S2"), (4001, "N)"), (5001, "S2")]
    cells = np.array(states, object)
    for row in cells:
        row[1] = np.array([row[1]], object)  # each name is a cell of its own
    io.savemat(source / "annotations/training-a_StateAns/a0004_StateAns.mat", {"state_ans": cells})

    run(sys.executable, "-m", "harness.published", source, out, cwd=ROOT)

    rows = read_csv(out / "circor/check/index.csv")
    assert [(r["record"], r["murmur"], r["systolic_timing"]) for r in rows] == [
        ("38337_AV", "elsewhere", ""), ("38337_MV", "present", "holosystolic")]
    audio, rate_hz = read_audio(out / "circor/check/38337_AV.flac")
    assert (len(audio), rate_hz) == (4000, 2000)
    assert read_csv(out / "cinc2016/check/index.csv") == [
        dict(record="a0004", database="a", verdict="normal", quality="good")]
    assert read_labels(out / "cinc2016/check/a0004.tsv").tolist() == [
        [0, 0.5, 4], [0.5, 1, 1], [1, 1.5, 0], [1.5, 2, 0], [2, 2.5, 0], [2.5, 4, 3]]


def test_names_a_folder_without_data(tmp_path):
    done = run(sys.executable, "-m", "harness.published", tmp_path, tmp_path / "out", cwd=ROOT,
               status=1)
    assert "none of the data sets" in done.stderr
