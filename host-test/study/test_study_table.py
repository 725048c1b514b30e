# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""The group table of `auscult study`, as people type it and spreadsheets save it."""

import shutil

import pytest

from support import auscult, read_csv

NAMES = ["a1", "a2", "a3", "b 1", "b.2", "Zoë"]
ROWS = [[name, "abnormal" if index >= 3 else "normal"] for index, name in enumerate(NAMES)]
HEADER = ["record", "verdict"]


def table(rows=(HEADER, *ROWS), separator=",", end="\n", cell="{}"):
    return "".join(separator.join(map(cell.format, row)) + end for row in rows)


PLAIN = table()


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("recordings")
    for index, name in enumerate(NAMES):
        auscult("synth", "-o", folder / f"{name}.wav", "-s", 7, "-r", 2000,
                f"rate={60 + 7 * index}")
    return folder


@pytest.fixture
def study(folder, tmp_path):
    def run(text, *options, status=0, recordings=folder):
        path = tmp_path / "table.csv"
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return auscult("study", recordings, path, "--out", tmp_path, *options, status=status)
    return run


def positives(out):
    return {row["recording"]: row["positive"] == "1" for row in read_csv(out / "features.csv")}


EXPECTED = {f"{name}.wav": group == "abnormal" for name, group in ROWS}

SAME = {
    "plain": PLAIN,
    "byte-order mark": PLAIN.encode("utf-8-sig"),
    "UTF-16 with tabs": table(separator="\t", end="\r\n").encode("utf-16"),
    "Windows-1252": PLAIN.encode("cp1252"),
    "a separate accent": PLAIN.replace("ë", "e\u0308"),
    "old Mac line ends": table(end="\r"),
    "semicolons": "sep=;\n" + table([row + ["1,5"] for row in [HEADER, *ROWS]], ";"),
    "upper case": PLAIN.upper(),
    "mixed case": PLAIN.replace("a2,normal", "A2,Normal"),
    "stray spaces": table(cell="\t {}\u00a0 "),
    "quotes": table(cell=' "{}" '),
    "blank rows": "\n,\n" + table(end="\n , \n\n"),
    "title": "Heart sounds\n\n" + PLAIN,
    "title with a comma": "Heart sounds, March\n" + PLAIN,
    "title padded by a spreadsheet": "Heart sounds,\n" + table(ROWS),
    "extensions": table([HEADER] + [[f"{name}.WAV", group] for name, group in ROWS]),
    "another extension and folder": table([[f"C:\\x\\{name}.flac", group] for name, group in ROWS]),
    "no header": table(ROWS),
    "unusual headings": table([["id", "what"], *ROWS]),
    "columns exchanged": table([row[::-1] for row in [HEADER, *ROWS]]),
    "rows reversed": table([HEADER, *ROWS[::-1]]),
    "joined to itself": PLAIN + PLAIN,
    "a note on two lines": PLAIN.replace("a2,normal", 'a2,normal,"one, ""two""\nthree"'),
    "PhysioNet": table(ROWS).replace("abnormal", "1").replace("normal", "-1"),
    "numbers": PLAIN.replace("2,abnormal", "2,1.0").replace("abnormal", "+1")
                    .replace("normal", "0"),
}


@pytest.mark.parametrize("form", SAME)
def test_gives_the_same_result(study, tmp_path, form):
    study(SAME[form])
    assert positives(tmp_path) == EXPECTED
    assert read_csv(tmp_path / "left-out.csv") == []


REFUSED = {
    "typing error": (PLAIN.replace("a3,normal", "a3,nromal"), 2, "'nromal' (row 4)"),
    "two groups for one": (PLAIN + "\nA1.wav,abnormal\n", 1, "row 9 gives a1.wav the group"),
    "open quote": (PLAIN.replace("a3,", 'a3,"'), 1, "row 4: a quotation mark"),
    "one column": (table(separator=" "), 1, "put a comma"),
    "other names": ("x,1\ny,0\n", 1, "row 2 starts with 'y'"),
    "empty": ("\n", 1, "is empty"),
    "one group": (PLAIN.replace("abnormal", "normal"), 2, "does not hold two groups"),
    "no clue to the group": (table([["id", "x", "y"]] + [row + ["0"] for row in ROWS]), 2,
                             "--group COLUMN which column holds the groups. Its columns are 1"),
    "too few": (PLAIN.replace("a3,normal", "a3,"), 1, "'normal' is left with 2 patients"),
}


@pytest.mark.parametrize("fault", REFUSED)
def test_names_the_row_and_the_cause(study, fault):
    text, status, message = REFUSED[fault]
    assert message in study(text, status=status).stderr


@pytest.mark.parametrize("options, message", [
    (["--group", "site"], "no column 'site'"), (["--name", "2"], "names no recording"),
    (["--positive", "ill"], "no recording is in the group 'ill'"),
    (["--positive", "normal", "--negative", "normal"], "cannot be both"),
    (["--where", "verdict=x"], "has verdict=x"), (["--where", "x"], "COLUMN=VALUE"),
    (["--features", "c28"], "no feature or set 'c28'")])
def test_explains_a_wrong_option(study, options, message):
    assert message in study(PLAIN, *options, status=2).stderr


def test_the_user_names_columns_and_groups(study, tmp_path):
    sites = ["AV", "PV", "av", "MV", "MV", "TV"]
    study(table([["Take", "Heard At", "class"]] + [[n, s, "x"] for n, s in zip(NAMES, sites)]),
          "--name", "1", "--group", "heard_at", "--negative", "AV, PV")
    assert positives(tmp_path) == EXPECTED


def test_lists_what_has_no_partner(study, folder, tmp_path):
    more = shutil.copytree(folder, tmp_path / "more")
    for name in ["stray", "blank", "unsure", "other"]:
        shutil.copy(folder / "a1.wav", more / f"{name}.wav")
    (more / "broken.wav").write_text("not audio")
    rows = [["lost", "normal"], *ROWS, ["blank", "n/a"], ["unsure", "unknown"],
            ["broken", "normal"]]
    done = study(table([row + ["a"] for row in rows]) + "other,normal,b\n", "--where", "3=A",
                 recordings=more, status=1)
    assert "broken.wav" in done.stderr
    assert "Recordings without a row: 1. stray.wav" in done.stdout
    assert "Rows without a recording: 1. lost (row 1)" in done.stdout
    assert positives(tmp_path) == EXPECTED
    assert {row["recording"]: row["reason"] for row in read_csv(tmp_path / "left-out.csv")} == {
        "stray.wav": "no_row", "lost": "no_recording", "blank.wav": "no_group",
        "unsure.wav": "other_group", "broken.wav": "unreadable", "other.wav": "where"}


def test_a_folder_tells_namesakes_apart(study, folder, tmp_path):
    sites = tmp_path / "sites"
    for site in ["left", "right"]:
        shutil.copytree(folder, sites / site)
    assert "row 2: 'a1' could be" in study(PLAIN, recordings=sites, status=1).stderr
    study(table([[f"Right/{name}", group] for name, group in ROWS]), recordings=sites)
    assert positives(tmp_path) == {f"right/{name}": value for name, value in EXPECTED.items()}


def test_an_accent_may_be_one_character_or_two(study, tmp_path):
    study(PLAIN.replace("abnormal", "l\u00e9sion", 1).replace("abnormal", "le\u0301sion"))
    assert positives(tmp_path) == EXPECTED


IDS = ["1", "10", "011", "20", "21", "22"]


def clinic(folder, place, pattern):
    """Two recordings of each patient. Returns what features.csv should say of each."""
    expected = {}
    for index, patient in enumerate(IDS):
        for site in ("AV", "MV"):
            name = pattern.format(patient, site)
            (place / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(folder / f"{NAMES[index]}.wav", place / name)
            expected[name] = (index, index >= 3)
    return expected


def patients(out):
    rows = read_csv(out / "features.csv")
    order = sorted({row["patient"] for row in rows}, key=lambda key: int(key.split()[-1]))
    return {row["recording"]: (order.index(row["patient"]), row["positive"] == "1") for row in rows}


def murmurs():
    return [(patient, "Present" if index >= 3 else "Absent") for index, patient in enumerate(IDS)]


@pytest.mark.parametrize("pattern", ["{}_{}.wav", "{}{}.wav", "{} {}_2.wav", "day/{}/{}.wav"])
@pytest.mark.parametrize("header", [[], [["Patient ID", "Murmur"]], [["no", "heard"]]])
def test_a_row_stands_for_the_recordings_named_after_it(study, folder, tmp_path, pattern, header):
    expected = clinic(folder, tmp_path / "clinic", pattern)
    rows = [[patient.lstrip("0"), group] for patient, group in murmurs()] + [["99", "Absent"]]
    study(table(header + rows), recordings=tmp_path / "clinic")
    assert patients(tmp_path) == expected
    assert [row["recording"] for row in read_csv(tmp_path / "left-out.csv")] == ["99"]


def test_a_patient_with_two_numbers_is_one(study, folder, tmp_path):
    expected = clinic(folder, tmp_path / "clinic", "{}_{}.wav")
    shutil.copy(folder / "a1.wav", tmp_path / "clinic/77_AV.wav")
    rows = [[*row, "77.0" if row[0] == "1" else "nan"] for row in murmurs()] + [[77, "Absent", 1]]
    study(table([["Patient ID", "Murmur", "Additional ID"], *rows]), recordings=tmp_path / "clinic")
    assert patients(tmp_path) == {**expected, "77_AV.wav": (0, False)}


@pytest.mark.parametrize("columns", [slice(0, 4), slice(1, 4)], ids=["patients", "no patients"])
def test_several_columns_may_name_a_rows_recordings(study, folder, tmp_path, columns):
    expected = clinic(folder, tmp_path / "clinic", "x{}{}.wav")
    rows = [[patient, group, f"x{patient}AV", f"x{patient}MV"] for patient, group in murmurs()]
    rows[0][2], rows[4][3] = "", "NA"
    del expected["x1AV.wav"], expected["x21MV.wav"]
    study(table([row[columns] for row in [["patient_id", "N", "aortic", "mitral"], *rows]]),
          recordings=tmp_path / "clinic")
    assert patients(tmp_path) == expected
    assert {row["reason"] for row in read_csv(tmp_path / "left-out.csv")} == {"no_row"}


def test_numbers_in_other_columns_are_not_taken_for_recordings(study, folder, tmp_path):
    (tmp_path / "clinic").mkdir()
    for number in range(1, 9):
        shutil.copy(folder / "a1.wav", tmp_path / f"clinic/{number}.wav")
    rows = [[number, 9 - number, "ab"[number % 2]] for number in range(1, 7)]
    study(table([["id", "age", "group"], *rows]), recordings=tmp_path / "clinic")
    assert positives(tmp_path) == {f"{number}.wav": number % 2 == 1 for number in range(1, 7)}


def test_a_group_that_begins_the_names_is_not_taken_for_a_patient(study, folder, tmp_path):
    (tmp_path / "clinic").mkdir()
    rows = [[f"{group}_{number}", group] for number in range(9) for group in ("normal", "abnormal")]
    for name, _ in rows[:6]:
        shutil.copy(folder / "a1.wav", tmp_path / f"clinic/{name}.wav")
    study(table(rows), recordings=tmp_path / "clinic")
    assert positives(tmp_path) == {f"{name}.wav": group == "abnormal" for name, group in rows[:6]}
