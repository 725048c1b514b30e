# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""Lays the data sets out as harness/data.py reads them, from the folders their publishers ship.

Everything is looked for anywhere below the given folder: CirCor's PATIENT_SITE.wav and .tsv with
training_data.csv; the 2016 challenge's a0001.wav with REFERENCE.csv and the hand-corrected
a0001_StateAns.mat; and HLS-CMDS's recordings. What is not there is left out.
"""

import argparse
import csv
import os
from pathlib import Path
from typing import Iterator

import numpy as np
import soundfile
from scipy import io, signal

from harness.core import RATE
from harness.data import NONE, S1, read_labels

RECORDS = Path(__file__).with_name("records.txt")
STATES = {"S1": 1, "systole": 2, "S2": 3, "diastole": 4}
MANIKIN_FINDINGS = {
    "N": "normal", "AF": "atrial fibrillation", "AVB": "av block", "T": "tachycardia", "S3": "s3",
    "S4": "s4", "ESM": "early systolic murmur", "MSM": "mid systolic murmur",
    "LSM": "late systolic murmur", "LDM": "late diastolic murmur", "PR": "pleural rub",
    "R": "rhonchi", "W": "wheezing"}

Entry = tuple[Path, dict[str, str], np.ndarray]  # the audio, its row of index.csv, its labels


def state_rows(path: Path, seconds: float) -> np.ndarray:
    """A StateAns file lists the sample (from 1) where each state starts; "(N" to "N)" is noise."""
    starts, states, noisy = [0.0], [NONE], False
    for sample, name in io.loadmat(path, squeeze_me=True)["state_ans"].reshape(-1, 2):
        noisy = str(name) == "(N" or (noisy and str(name) != "N)")
        starts.append(min((int(sample) - 1) / RATE, seconds))
        states.append(NONE if noisy else STATES.get(str(name), NONE))
    rows = np.column_stack([starts, starts[1:] + [seconds], states])
    return rows[rows[:, 1] > rows[:, 0]]


def _circor(files: list[Path], patients: set[str]) -> Iterator[Entry]:
    table = {row["Patient ID"]: {key: "" if value == "nan" else value for key, value in row.items()}
             for path in files if path.name == "training_data.csv"
             for row in csv.DictReader(path.read_text("utf-8-sig").splitlines())}
    for path in files:
        patient, site = (path.stem.split("_") + [""])[:2]
        if path.suffix != ".wav" or patient not in patients:
            continue
        row = table.get(patient, {})
        murmur = row.get("Murmur", "unknown").lower()
        if murmur == "present" and site not in row["Murmur locations"].split("+"):
            murmur = "elsewhere"
        facts = dict(record=path.stem, patient=patient, site=site, age=row.get("Age", "").lower(),
                     murmur=murmur)
        for key, column in (("systolic_timing", "Systolic murmur timing"),
                            ("systolic_grade", "Systolic murmur grading"),
                            ("diastolic_timing", "Diastolic murmur timing")):
            facts[key] = row[column].lower() if murmur == "present" else ""
        yield path, facts, read_labels(path.with_suffix(".tsv"))


def _cinc2016(files: list[Path], records: set[str]) -> Iterator[Entry]:
    verdicts = {row[0]: "abnormal" if row[1] == "1" else "normal"
                for path in files if path.name == "REFERENCE.csv"
                for row in csv.reader(path.read_text().split())}
    named = {path.name: path for path in files}
    for record in sorted(records):
        audio, states = named.get(f"{record}.wav"), named.get(f"{record}_StateAns.mat")
        if audio and states:
            labels = state_rows(states, soundfile.info(audio).duration)
            yield audio, dict(record=record, database=record[0], verdict=verdicts.get(record, ""),
                              quality="good" if S1 in labels[:, 2] else "poor"), labels


def _manikin(files: list[Path], records: set[str]) -> Iterator[Entry]:
    for path in files:
        record = f"{path.parent.name}_{path.stem}"  # HS/F_N_RC.wav
        if path.suffix == ".wav" and record in records:
            yield path, dict(record=record, organ="heart" if record.startswith("HS") else "lung",
                             finding=MANIKIN_FINDINGS[record.split("_")[2]]), np.zeros((0, 3))


def _write(folder: Path, entries: list[Entry]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for path, facts, labels in entries:
        audio, rate_hz = soundfile.read(path, always_2d=True)
        audio = signal.resample_poly(audio[:, 0], RATE, rate_hz)
        soundfile.write(folder / f"{facts['record']}.flac", audio / max(np.abs(audio).max(), 1),
                        RATE, "PCM_24")
        if len(labels):
            np.savetxt(folder / f"{facts['record']}.tsv", labels, "%.6f\t%.6f\t%d")
    with (folder / "index.csv").open("w", newline="") as index:
        writer = csv.DictWriter(index, list(entries[0][1]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(facts for _, facts, _ in entries)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("published", type=Path)
    parser.add_argument("out", type=Path)
    options = parser.parse_args()

    names: dict[str, set[str]] = {}
    for folder, *items in map(str.split, RECORDS.read_text().splitlines()):
        if folder != "#":
            names.setdefault(folder, set()).update(items)
    files = sorted(Path(top, name) for top, _, found in os.walk(options.published, followlinks=True)
                   for name in found)
    readers = {"circor": _circor, "cinc2016": _cinc2016, "manikin": _manikin}
    total = 0
    for folder, wanted in names.items():
        entries = list(readers[folder.split("/")[0]](files, wanted))
        print(f"{folder}: {len(entries)} recordings")
        if entries:
            _write(options.out / folder, entries)
        total += len(entries)
    if total == 0:
        raise SystemExit(f"{options.published}: none of the data sets is in this folder")


if __name__ == "__main__":
    main()
