# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""`auscult score`: its figures, and the label files that it reads."""

import json

import numpy as np
import pytest

from support import auscult

NAMES = ["unlabelled", "S1", "systole", "S2", "diastole"]
REFERENCE = [(0, 1, 0), (1, 1.1, 1), (1.1, 1.3, 2), (1.3, 1.4, 3), (1.4, 2, 4),
             (2, 2.1, 1), (2.1, 2.3, 2), (2.3, 2.4, 3), (2.4, 3, 4)]
FOUND = [(0.4, 0.5, 1),    # in unlabelled time: ignored
         (1.02, 1.14, 1),  # right, its edges 20 and 40 ms out
         (1.3, 1.4, 1),    # an S2 taken for an S1: wrong, missed, and yet detected
         (1.7, 1.8, 3),    # in a gap: wrong
         (2.36, 2.46, 3)]  # right, at the very limit; the S1 before it is missed
FIGURES = {"records": 1, "sensitivity": 0.5, "precision": 0.5, "f1": 0.5, "median_record_f1": 0.5,
           "edge_error_ms": 45.0, "paper_sensitivity": 0.75, "paper_specificity": 0.75,
           "paper_accuracy": 0.75}


def tsv(rows, separator="\t"):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def audacity(rows):
    return "".join(f"{start:f}\t{end:f}\t{NAMES[state]}\n" for start, end, state in rows if state)


@pytest.fixture
def score(tmp_path):
    def compare(files, *words, status=0):
        for name, content in {"found/a.tsv": tsv(FOUND), **files}.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        done = auscult("score", *words, "ref", "found", status=status, cwd=tmp_path)
        return json.loads(done.stdout or "null"), done.stderr
    return compare


@pytest.mark.parametrize("name, content", [
    ("a.tsv", tsv(REFERENCE)),
    ("a.TSV", tsv(REFERENCE).replace("\n", "\r\n")),
    ("a.tsv", tsv(REFERENCE).replace("\n", "\r").rstrip()),
    ("a.tsv", "\ufeff" + tsv(REFERENCE[1:]).replace(".", ",")),
    ("a.tsv", tsv(REFERENCE, ";").replace(".", ",").encode("utf-16")),
    ("a.tsv", tsv(REFERENCE, "  ").replace(".", ",").encode("utf-16-be")),
    ("a.tsv", "Relevé\n\nstart,end,state\n".encode("cp1252") + tsv(REFERENCE, ",").encode()),
    ("a.tsv", tsv([[f'"{float(value):e}"' for value in row] for row in REFERENCE])),
    ("a.labels.txt", audacity(REFERENCE)),
    ("a.txt", audacity(REFERENCE).lower().replace(".", ",") + "\\\t20\t200\n# 2 beats\n"),
], ids=range(10))
def test_figures_in_every_form_of_file(score, name, content):
    assert score({f"ref/{name}": content}) == (FIGURES, "")


def test_labels_of_other_things_are_passed_over_with_a_warning(score):
    figures, said = score({"ref/a.txt": audacity(REFERENCE) + "1.5\t1.5\tcough\n"})
    assert figures == FIGURES and "ref/a.txt, line 9: labels other than" in said


def test_tolerance_and_skip(score):
    files = {"ref/a.tsv": tsv(REFERENCE)}
    assert score(files, "--tolerance", "0.059")[0]["sensitivity"] == 0.25
    assert score(files, "--skip", "1.9")[0]["f1"] == 0.6667


def test_circors_own_layout(score):
    files = {"ref/LICENSE.txt": "Terms", "ref/data/a.tsv": tsv(REFERENCE), "ref/data/a.wav": "",
             "ref/data/7.txt": "7 1 4000\nAV a.hea a.wav a.tsv\n#Age: Child\n"}
    assert score(files) == (FIGURES, "")


def test_results_in_a_subfolder_are_no_references(score):
    assert score({"ref/a.tsv": tsv(REFERENCE), "ref/old/b.tsv": tsv(FOUND)}) == (FIGURES, "")


def test_a_missing_record_is_all_missed(score):
    figures, said = score({"ref/a.tsv": tsv(REFERENCE), "ref/b.tsv": tsv(REFERENCE)})
    assert (figures["records"], figures["sensitivity"], figures["precision"]) == (2, 0.25, 0.5)
    assert "1 of 2 records have no labels" in said


@pytest.mark.parametrize("content, cause", [
    ("0\t1\t1\n1\t2\t7\n", "line 2: the state is '7'"),
    ("0\t1\t1\n\n1\t2\n", "line 3: there is no state"),
    ("0:01\t1\t1\n", "line 1: '0:01' is not a time"),
    ("0\tnan\t1\n", "line 1: 'nan' is not a time"),
    ("#VALUE!\t1\t1\n", "line 1: '#VALUE!' is not a time"),
    ("2\t1\t1\n", "line 1: it ends at 1 s, before its start"),
    ("0,1,0,2,1\n", "line 1: there are more numbers"),
    ("0\t1\tlub\n", "no row has a start, an end and a state"),
    (b"RIFF\0\0\0\0\x81", "is not text"),
])
def test_a_bad_file_is_named_and_the_others_are_scored(score, content, cause):
    figures, said = score({"ref/a.tsv": tsv(REFERENCE), "ref/b.tsv": content}, status=1)
    assert figures == FIGURES and "ref/b.tsv" in said and cause in said


def test_nothing_to_score_is_a_failure(score):
    assert "ref: No such file" in score({}, status=1)[1]
    assert "no label files" in score({"ref/a.wav": ""}, status=1)[1]


def count_directly(reference, found):
    """Right, wrong and missed sounds, by trying every pair."""
    free = {i: (start + end) / 2 for i, (start, end, state) in enumerate(found) if state % 2}
    sounds = [((start + end) / 2, state) for start, end, state in reference if state % 2]
    right = 0
    for centre, state in sounds:
        near = sorted((abs(time - centre), i) for i, time in free.items() if found[i][2] == state)
        if near and near[0][0] <= 0.06 + 1e-9:
            del free[near[0][1]]
            right += 1
    wrong = sum(any(state and start <= time < end for start, end, state in reference)
                for time in free.values())
    return right, wrong, len(sounds) - right


def test_random_labels_against_a_direct_count(score):
    """Rows overlap and are in no order, and their times lie on a grid, so that ties are common."""
    random = np.random.default_rng(2)
    files, counts = {}, []
    for record in range(30):
        reference, found = ([(start / 50, (start + length) / 50, state) for start, length, state
                             in random.integers([0, 1, 0], [150, 8, 5], (40, 3)).tolist()]
                            for _ in range(2))
        files.update({f"ref/{record}.tsv": tsv(reference), f"found/{record}.tsv": tsv(found)})
        counts.append(count_directly(reference, found))
    right, wrong, missed = np.transpose(counts)
    figures = score(files)[0]
    assert figures["sensitivity"] == round(right.sum() / (right + missed).sum(), 4)
    assert figures["precision"] == round(right.sum() / (right + wrong).sum(), 4)
    assert figures["median_record_f1"] == round(
        np.median(2 * right / (2 * right + wrong + missed)), 4)
