# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""`analyze` with beats from an ECG or from corrected labels, and its warnings."""

import os

import numpy as np
import pytest

from harness.simulate import simulate
from signals import ecg, tone
from support import auscult, column, read_csv, summarize, write_audio

RATE = 2000
MADE = simulate(20, RATE, rate=70, variability=6)
HEART = 0.5 * MADE.audio / np.abs(MADE.audio).max()
SOUNDS = MADE.labels[MADE.labels[:, 2] % 2 == 1]
PEAKS_S = SOUNDS[SOUNDS[:, 2] == 1, 0] - 0.03
ECG = ecg(PEAKS_S, len(HEART), RATE)
NOISE = np.random.default_rng(1).normal(0, 0.2, len(HEART))


def recording(folder, *channels, subtype="FLOAT"):
    return write_audio(folder / "a.wav", np.column_stack(channels), RATE, subtype)


@pytest.mark.parametrize("polarity, silence_s", [(1, 0), (-1, 2.5)])
def test_the_beat_table_has_the_r_waves(tmp_path, polarity, silence_s):
    lead = (round(silence_s * RATE), 0)
    path = recording(tmp_path, np.pad(polarity * ECG, lead), np.pad(HEART, lead))
    summary = summarize(path, "--ecg", "left", "--out", tmp_path)
    beats = read_csv(tmp_path / "a.beats.csv")
    assert list(beats[0])[-4:] == ["r_peak", "rr_ms", "r_to_s1_ms", "r_to_s2_ms"]
    assert len(beats) >= len(PEAKS_S) - 1 and summary["warnings"] == []
    peaks_s = column(beats, "r_peak")
    assert peaks_s == pytest.approx(PEAKS_S[:len(beats)] + silence_s, abs=0.003)
    assert column(beats, "rr_ms")[:-1] == pytest.approx(1000 * np.diff(peaks_s), abs=0.01)
    for sound in ("s1", "s2"):
        delays_ms = 1000 * (column(beats, f"{sound}_start") - peaks_s)
        assert column(beats, f"r_to_{sound}_ms") == pytest.approx(delays_ms, abs=0.01)
        assert summary["ecg"][f"r_to_{sound}_ms"] == pytest.approx(np.median(delays_ms), abs=0.01)


@pytest.mark.parametrize("lead, warning", [
    (0 * ECG, "flat or too noisy"), (NOISE, "flat or too noisy"),
    (ECG * (np.arange(len(ECG)) < 10 * RATE), "flat or noisy for 1")],
    ids=["flat", "noise", "half"])
def test_a_bad_ecg_leaves_the_beats_to_the_sound(tmp_path, lead, warning):
    summary = summarize(recording(tmp_path, HEART, lead), "--ecg", 2)
    assert warning in summary["warning"] and summary["beats"] >= len(PEAKS_S) - 1
    assert summary["heart_rate_bpm"] == pytest.approx(60 / np.diff(PEAKS_S).mean(), abs=1)


@pytest.mark.parametrize("side", [1, 2])
def test_an_ecg_that_was_not_named_gets_a_hint(tmp_path, side):
    path = recording(tmp_path, *[ECG, HEART][::1 if side == 1 else -1])
    summary = summarize(path)
    assert summary["channel"] == 3 - side and f"--ecg {side} takes" in summary["warning"]
    assert summarize(path, "--ecg", "none")["warnings"] == []


@pytest.mark.parametrize("words, status, cause", [
    (["--ecg", 3], 1, "no channel 3; it has 2"), (["--ecg", 1, "-c", 1], 1, "cannot be both"),
    (["--ecg", 0], 2, "from 1 to 64"),
    (["--ecg", 2, "--detector", "teager"], 2, "does not go with"),
    (["--labels", "x.txt", "b.wav"], 2, "needs a folder"),
    (["--labels", "."], 1, "no labels for it"), (["--labels", "x.txt"], 1, "x.txt: No such file")])
def test_a_wrong_reference_is_explained(tmp_path, words, status, cause):
    recording(tmp_path, HEART, ECG)
    assert cause in auscult("analyze", "a.wav", *words, status=status, cwd=tmp_path).stderr


def label(path, rows, names=("", "S1", "systole", "S2", "diastole")):
    path.write_text("".join(f"{start:.6f}\t{end:.6f}\t{names[int(state)]}\n"
                            for start, end, state in rows if names[int(state)]))
    return path


@pytest.mark.parametrize("names", [("", "S1", "systole", "S2", "diastole"), "01234",
                                   ("", "s1", "", "s2", "")], ids=["Audacity", "CirCor", "sounds"])
@pytest.mark.parametrize("silence_s", [0, 3.2])
def test_everything_is_measured_on_the_labels(tmp_path, names, silence_s):
    path = recording(tmp_path, np.pad(HEART, (round(silence_s * RATE), 0)))
    shift = [silence_s, silence_s, 0]
    true = summarize(path, "--labels", label(tmp_path / "x.txt", MADE.labels + shift, names),
                     "--out", tmp_path)
    rows = np.loadtxt(tmp_path / "a.tsv")
    assert rows[rows[:, 2] % 2 == 1] == pytest.approx(SOUNDS + shift, abs=1e-5)
    assert (true["detector"], true["labels"]) == ("labels", str(tmp_path / "x.txt"))

    exchanged = MADE.labels + shift
    exchanged[:, 2] = np.array([0, 3, 4, 1, 2])[MADE.labels[:, 2].astype(int)]
    wrong = summarize(path, "--labels", label(tmp_path / "y.txt", exchanged, names))
    assert wrong["rhythm"]["systole_ms"] == pytest.approx(true["rhythm"]["diastole_ms"], abs=15)
    assert wrong["s1_s2_db"] == pytest.approx(-true["s1_s2_db"], abs=1)


def test_labels_are_mended_among_the_results_and_the_report_made_again(tmp_path):
    path, out = recording(tmp_path, HEART), tmp_path / "out"
    before = summarize(path, "--out", out)
    edited = "".join((out / "a.labels.txt").read_text().splitlines(True)[8:])
    (out / "a.labels.txt").write_text(edited)
    os.utime(out / "a.tsv", (0, 0))
    after = summarize(path, "--labels", out, "--out", out, "--write", "all")
    assert after["beats"] == before["beats"] - 2 == len(read_csv(out / "a.beats.csv"))
    assert "newer than" in after["warning"] and (out / "a.html").is_file()
    assert (out / "a.labels.txt").read_text() == edited and not list(out.glob("*~"))


@pytest.mark.parametrize("rows, cause", [
    ([(1, 1.1, 1), (1.3, 1.4, 3), (1.35, 1.45, 1)], "line 3: S1 at 1.350 s overlaps S2 on line 2"),
    ([(1, 1.1, 1), (20.3, 20.4, 3)], "line 2: S2 from 20.3 to 20.4 s runs past the end"),
    (SOUNDS * [RATE, RATE, 1], "line 1: the times cannot be seconds"),
    ([(1, 1.1, 1), (1.3, 1.3, 3)], "line 2: S2 has no length"),
    ([(1, 1.1, 2)], "no row labels an S1 or an S2")], ids=range(5))
def test_a_fault_in_the_labels_is_named_with_its_line(tmp_path, rows, cause):
    done = auscult("analyze", recording(tmp_path, HEART), "--labels",
                   label(tmp_path / "x.txt", rows), status=1)
    assert "x.txt" in done.stderr and cause in done.stderr


@pytest.mark.parametrize("ceiling", [1, 0.3])
def test_clipping_is_told(tmp_path, ceiling):
    loud = np.clip(8 * HEART, -1, 1)
    summary = summarize(recording(tmp_path, ceiling * loud, subtype="PCM_16"))
    assert summary["clipped_share"] == pytest.approx(np.mean(abs(loud) == 1), abs=0.002)
    assert "it is clipped" in summary["warning"]


def test_a_recording_that_touches_full_scale_is_not_clipped(tmp_path):
    assert summarize(recording(tmp_path, 2 * HEART, subtype="PCM_16"))["warnings"] == []


@pytest.mark.parametrize("mains_hz", [50, 60])
def test_hum_is_told_and_taken_out(tmp_path, mains_hz):
    clean = summarize(recording(tmp_path, HEART))
    hum = tone(mains_hz, 20, RATE, 0.2) + tone(3 * mains_hz, 20, RATE, 0.1)
    summary = summarize(recording(tmp_path, HEART + hum))
    assert f"mains hum at {mains_hz} Hz" in summary["warning"] and clean["warnings"] == []
    assert summary["hum"]["share"] == pytest.approx(hum.var() / (HEART + hum).var(), abs=0.05)
    assert summary["beats"] == clean["beats"] and summary["murmur"]["score"] < 0.5
