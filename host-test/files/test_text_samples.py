# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""A text column of samples, as a microcontroller prints it or a spreadsheet saves it."""

from datetime import datetime, timedelta

import numpy as np
import pytest

from harness.simulate import simulate
from signals import ecg
from support import auscult, read_csv, summarize

RATE = 1000
MADE = simulate(8, RATE, rate=75, variability=0)
HEART = MADE.audio / np.abs(MADE.audio).max()
COUNTS = np.round(2048 + 1500 * HEART).astype(int)


def lines(pattern, head="", end="\n", rate_hz=RATE, keep=lambda i: True):
    return head + "".join(
        pattern.format(i=i, s=i / rate_hz, us=round(1e6 * i / rate_hz) + 5000, n=n, x=x) + end
        for i, (n, x) in enumerate(zip(COUNTS, HEART)) if keep(i))


def saved(folder, text, name="dump.txt"):
    (folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return folder / name


def assert_is_the_heart(summary, rate_hz=RATE):
    assert summary["sample_rate_hz"] == pytest.approx(rate_hz, 1e-4)
    assert summary["duration_s"] == pytest.approx(len(HEART) / rate_hz, abs=0.003)
    assert summary["heart_rate_bpm"] == pytest.approx(75 * rate_hz / RATE, abs=0.5)


UNTIMED = {
    "unsigned": lines("{n}"),
    "floats under a header": lines("{x:.4e}", "pcg\n"),
    "decimal commas": lines("{x:.4f}").replace(".", ","),
    "a boot message and half a line": lines("{n}", "rst:0x1 boot\nReady\n", "\r\n") + "-",
    "numbered rows": lines("{i},{n}", "sample,adc\n"),
    "Arduino's plotter": lines("mic:{n}"),
    "words before each": lines("ADC value: {n}"),
    "Arduino's monitor": lines("10:00:01.250 -> {n}"),
    "UTF-16": lines("{n}", end="\r\n").encode("utf-16"),
}
TIMED = {
    "seconds": lines("{s:.3f},{n}", "time,value\n"),
    "no header": lines("{s:.3f} {x:.4f}"),
    "milliseconds": lines("{i}\t{n}", "millis\tA0\n"),
    "microseconds, last": lines("{n},{us}", "adc,t_us\n"),
    "semicolons": lines("{s:.3f};{x:.4f}", "Bed 4\n\nZeit (s);Signal\n").replace(".", ","),
    "a column of notes": lines("{s:.3f},ok,{n}", "time,state,value\n"),
    "a clock": lines("2024-03-01 10:00:{s:06.3f},{n}", "when,mic\n"),
    "a clock that passes the hour": "".join(
        f"{datetime(2024, 3, 1, 10, 59, 56) + timedelta(seconds=i / RATE):%T.%f},{n}\n"
        for i, n in enumerate(COUNTS)),
}


@pytest.mark.parametrize("form", UNTIMED)
def test_without_times_the_rate_is_asked_for(tmp_path, form):
    path = saved(tmp_path, UNTIMED[form])
    assert "--sample-rate HZ" in auscult("analyze", path, status=1).stderr
    summary = summarize(path, "--sample-rate", RATE)
    assert_is_the_heart(summary)
    assert summary["warnings"] == []


@pytest.mark.parametrize("form", TIMED)
def test_a_time_column_gives_the_rate(tmp_path, form):
    summary = summarize(saved(tmp_path, TIMED[form]))
    assert_is_the_heart(summary)
    assert summary["warnings"] == []


def test_a_rate_need_not_be_whole(tmp_path):
    assert_is_the_heart(summarize(saved(tmp_path, lines("{us},{n}", rate_hz=976.5625))), 976.5625)


def test_lost_lines_do_not_shorten_the_beats(tmp_path):
    summary = summarize(saved(tmp_path, lines("{s:.3f},{n}", keep=lambda i: not 3100 <= i < 3200)))
    assert_is_the_heart(summary)
    assert "unevenly spaced" in summary["warning"] and summary["rhythm"]["sdnn_ms"] < 10


def test_a_given_rate_wins_over_the_times_with_a_warning(tmp_path):
    summary = summarize(saved(tmp_path, TIMED["seconds"]), "--sample-rate", 1100)
    assert_is_the_heart(summary, 1100)
    assert "suggest 1000 Hz" in summary["warning"]


def test_a_column_headed_ecg_leads(tmp_path):
    leads = ecg(MADE.labels[MADE.labels[:, 2] == 1, 0] - 0.03, len(HEART), RATE)
    text = "ECG,mic\n" + "".join(f"{lead:.4f},{n}\n" for lead, n in zip(leads, COUNTS))
    summary = summarize(saved(tmp_path, text), "--sample-rate", RATE)
    assert (summary["channel"], summary["ecg"]["channel"]) == (2, 1)


def test_a_folder_of_dumps_is_analysed_without_its_results(tmp_path):
    for name in ["a.csv", "b.txt"]:
        saved(tmp_path, TIMED["seconds"], name)
    for _ in range(2):
        auscult("analyze", "--out", tmp_path, "--table", tmp_path / "all.csv", tmp_path)
        assert [row["file"][-5:] for row in read_csv(tmp_path / "all.csv")] == ["a.csv", "b.txt"]


@pytest.mark.parametrize("text, cause", [
    (lines("{s:.3f},{n}").replace("\n1.000,", "\n1.000,x"), "line 1001: 'x"),
    (lines("{s:.3f},{n}").replace("\n1.000,", "\n1.000,7,"), "line 1001 has 3 values"),
    (2 * lines("{s:.3f},{n}"), "line 8001: the time is missing or goes backwards"),
    (lines("{s:.3f},{n}", "t (s),x\n") + "900,5\n", "over half of the samples are missing"),
    (lines("{i}"), "only count upwards"), (",".join(map(str, COUNTS)), "over the limit of 64")],
    ids=range(6))
def test_a_fault_is_named_with_its_line(tmp_path, text, cause):
    assert cause in auscult("analyze", saved(tmp_path, text), status=1).stderr
