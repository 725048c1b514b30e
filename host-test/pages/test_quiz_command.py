# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""What `auscult quiz` puts into a page, and what it says of a teacher's table."""

import json
import re
import shutil
from collections import Counter

import numpy as np
import pytest

from support import auscult, patient, read_audio, write_audio

TOPICS = ["s1-s2", "pitch", "timing", "splits", "extra-sounds", "murmurs", "cases"]
TABLE = "file,answer,explanation\nbed1.wav,Normal,\nbed2.wav,Murmur,\"Harsh, and long\"\n"


def data_of(page):
    return json.loads(re.search(r'id="data">([^<]*)', page.read_text()).group(1))


def made(folder, *words):
    auscult("quiz", "-o", folder / "quiz.html", *words)
    return data_of(folder / "quiz.html")


def cases_of(data, use):
    return [(topic["name"], finding["title"], case) for topic in data["topics"]
            for finding in topic["findings"] if finding.get("asked")
            for case in finding["cases"] if case.get(use)]


def key_of(data):
    return [(title, case["explanation"]) for _, title, case in cases_of(data, "practice")]


@pytest.fixture(scope="module")
def ward(tmp_path_factory):
    ward = tmp_path_factory.mktemp("ward")
    patient(ward / "bed1.wav", seconds=6, rate_hz=2000)
    patient(ward / "bed2.wav", "preset=aortic-stenosis", seconds=4, rate_hz=2000)
    for number in (3, 4, 5):
        shutil.copy(ward / "bed1.wav", ward / f"bed{number}.wav")
    (ward / "broken.wav").write_text("not audio")
    write_audio(ward / "silent.wav", np.zeros(4000), 2000)
    return ward


def table(folder, text, encoding="utf-8"):
    (folder / "key.csv").write_bytes(text.encode(encoding))
    return folder / "key.csv"


def test_the_largest_quiz_is_small_enough_to_mail(tmp_path):
    data = made(tmp_path, "--count", 100)
    assert (tmp_path / "quiz.html").stat().st_size < 15e6
    assert [topic["name"] for topic in data["topics"]] == TOPICS
    tested = Counter((name, title) for name, title, _ in cases_of(data, "test"))
    assert sum(tested.values()) == 100
    for name in TOPICS:
        counts = [count for (topic, _), count in tested.items() if topic == name]
        assert sum(counts) in (14, 15) and max(counts) - min(counts) <= 1
    practised = {case["clips"][0]["samples"] for _, _, case in cases_of(data, "practice")}
    assert not practised & {case["clips"][0]["samples"] for _, _, case in cases_of(data, "test")}
    made(tmp_path, "--count", 100, "--topics", "cases")
    assert (tmp_path / "quiz.html").stat().st_size < 15e6


def test_the_options_choose_the_cases(tmp_path):
    words = ["--topics", "pitch, S1-S2", "--count", 5]
    data = made(tmp_path, *words)
    assert [topic["name"] for topic in data["topics"]] == ["s1-s2", "pitch"]
    assert len(cases_of(data, "test")) == 5
    assert made(tmp_path, *words) == data
    assert made(tmp_path, *words, "--seed", 2)["topics"] != data["topics"]


@pytest.mark.parametrize("words, cause", [
    ([], "name the page with -o"),
    (["-o", "q.html", "--topics", "splits,gallop"], "no topic 'gallop'; choose from s1-s2, pitch"),
    (["-o", "q.html", "--count", "0"], "from 1 to 100"),
    (["-o", "q.html", "."], "a folder of recordings and a table"),
    (["-o", "q.html", "nowhere", "key.csv"], "nowhere is not a folder"),
    (["-o", "key.csv"], "-o names the page"),
])
def test_wrong_usage_is_explained(tmp_path, words, cause):
    assert cause in auscult("quiz", *words, status=2, cwd=tmp_path).stderr
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("text, encoding", [
    (TABLE, "utf-8-sig"),
    ("bed1,Normal\r\nBED2.WAV,Murmur,Harsh, and long\r\n", "cp1252"),
    ("Week 3;;\n\nExplanation;File name;Answer\n;bed1.wav;Normal\n"
     "Harsh, and long;C:\\ward\\bed2.wav; Murmur \n;;\n", "utf-8"),
    ("Datei\tAntwort\tErklärung\nbed1.wav\tNormal\nbed2.wav\tMurmur\tHarsh, and long", "utf-16"),
    (",bed1.wav,Normal,\n,bed2.wav,Murmur,\"Harsh,\nand long\"\n", "utf-8"),
    (TABLE + TABLE, "utf-8"),
])
def test_a_table_is_read_as_any_spreadsheet_saves_it(ward, tmp_path, text, encoding):
    data = made(tmp_path, ward, table(tmp_path, text, encoding))
    assert key_of(data) == [("Normal", ""), ("Murmur", "Harsh, and long")]
    assert not re.search(r"bed\d\.wav|ward\d|key\.csv", (tmp_path / "quiz.html").read_text())


def test_every_row_at_fault_is_named_and_the_old_page_is_kept(ward, tmp_path):
    key = table(tmp_path, TABLE + "\nbed9.wav,Normal\nbed3.wav, \n,S3\nbed1.wav,S4\n"
                                  "broken.wav,S3\nsilent.wav,S3\n")
    (tmp_path / "quiz.html").write_text("old")
    said = auscult("quiz", "-o", tmp_path / "quiz.html", ward, key, status=1).stderr
    for cause in ["row 5: there is no recording 'bed9.wav'", "row 6 has no answer",
                  "row 7 names no file", "row 8 gives bed1.wav the answer 'S4', but row 2",
                  "row 9: .*broken.wav", "row 10: .*silent.wav: holds only silence", "mend 6 rows"]:
        assert re.search(cause, said), cause
    assert (tmp_path / "quiz.html").read_text() == "old"


@pytest.mark.parametrize("text, cause", [
    ("", "has no rows"),
    ("file,answer\n", "has no rows"),
    ("bed0.wav,S3\nbed1.wav,S3\nbed2.wav,S4\n", "row 1: there is no recording 'bed0.wav'"),
    ("bed1.wav,Normal\nbed2.wav,normal\n", "every row has the answer 'Normal'"),
    ("bed1.wav,\"Normal\nbed2.wav,S3\n", "row 1 opens a quotation mark"),
])
def test_a_table_that_makes_no_quiz_is_refused(ward, tmp_path, text, cause):
    assert cause in auscult("quiz", "-o", tmp_path / "q.html", ward, table(tmp_path, text),
                            status=1).stderr


def test_one_answer_in_several_spellings_is_one_answer(ward, tmp_path):
    key = table(tmp_path, "bed1,Sténose,,a\nbed2,S3,,b\nbed3,stenose.,,c\nbed4,S3+,Why,d\n")
    said = auscult("quiz", "-o", tmp_path / "quiz.html", ward, key).stdout
    assert re.findall(r"(?m)^ +(\d)  (.*)", said) == [("2", "Sténose"), ("1", "S3"), ("1", "S3+")]
    assert key_of(data_of(tmp_path / "quiz.html"))[-1] == ("S3+", "Why")


def test_the_table_is_never_replaced(ward, tmp_path):
    key = tmp_path / "key.txt"
    key.write_text(TABLE)
    auscult("quiz", "-o", key, ward, key, status=1)
    assert key.read_text() == TABLE


def test_the_options_choose_among_a_teachers_rows(ward, tmp_path):
    key = table(tmp_path, "file,answer,topic\nbed1,A,One\nbed2,B,One\nbed3,A,One\nbed4,A,One\n"
                          "bed1,C,Two\nbed2,D,Two\n")
    tests = set()
    for seed in range(5):
        data = made(tmp_path, ward, key, "--topics", "one", "--count", 2, "--seed", seed)
        assert [title for _, title, _ in cases_of(data, "test")] == ["A", "B"]
        assert len(cases_of(data, "practice")) == 4
        tests.add(cases_of(data, "test")[0][2]["row"])
    assert len(tests) > 1
    command = ["quiz", "-o", tmp_path / "q.html", ward, key]
    assert "the test has 6 cases, not 9" in auscult(*command, "--count", 9).stderr
    assert "no row has 'three'" in auscult(*command, "--topics", "one,three", status=2).stderr


def test_the_answer_is_the_teachers_whatever_the_meters_hear(ward, tmp_path):
    data = made(tmp_path, ward, table(tmp_path, "bed1,Loud murmur\nbed2,Normal\n"))
    assert [(title, case["row"]) for _, title, case in cases_of(data, "practice")] == [
        ("Normal", 2), ("Loud murmur", 1)]


def test_a_long_recording_is_cut_to_its_beats_and_the_teacher_is_told(ward, tmp_path):
    audio, rate = read_audio(patient(tmp_path / "long.wav", "rate=60", seconds=40, rate_hz=2000))
    write_audio(tmp_path / "long.wav", np.concatenate([np.zeros(10 * rate), audio]), rate)
    shutil.copy(ward / "bed2.wav", tmp_path)
    said = auscult("quiz", "-o", tmp_path / "quiz.html", tmp_path,
                   table(tmp_path, "long,Normal\nbed2,Murmur\n")).stderr
    start, end = map(float, re.search(r"row 1: .* from (\S+) to (\S+) s", said).groups())
    assert start > 10 and 29 < round(end - start, 1) <= 30
    starts = cases_of(data_of(tmp_path / "quiz.html"), "practice")[0][2]["clips"][0]["starts"]
    assert starts[0] == 0 and np.diff(starts) == pytest.approx(1, abs=0.1)
