# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""The labelled recordings: folders of RECORD.flac at 2 kHz, RECORD.tsv and index.csv."""

import csv
import os
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import soundfile

from harness.core import ROOT

DATA = Path(os.environ.get("AUSCULT_DATA", ROOT.parent / "shared" / "data"))
NONE, S1, SYSTOLE, S2, DIASTOLE = range(5)


@dataclass(frozen=True)
class Recording:
    path: Path
    facts: dict[str, str]  # its row of index.csv

    @property
    def name(self) -> str:
        return self.path.stem

    @property
    def patient(self) -> str:
        return self.facts.get("patient", self.name)

    def audio(self) -> np.ndarray:
        return soundfile.read(self.path, dtype="float32")[0]

    def labels(self) -> np.ndarray:
        return read_labels(self.path.with_suffix(".tsv"))


def read_labels(path: Path) -> np.ndarray:
    """Rows of start (s), end (s) and state; none if there is no such file."""
    return np.array(path.read_text().split() if path.exists() else [], float).reshape(-1, 3)


def recordings(folder: str) -> list[Recording]:
    """The recordings of a folder such as "circor/train"."""
    index = DATA / folder / "index.csv"
    if not index.exists():
        raise SystemExit(f"{index} is missing: see docs/how/data.md")
    with index.open(newline="") as table:
        return [Recording(DATA / folder / f"{row['record']}.flac", row)
                for row in csv.DictReader(table)]


def ringing(held_out: bool) -> list[Recording]:
    """The `ringing` set has no check part, so every third record is kept out of all training."""
    ordered = sorted(recordings("ringing/train"), key=lambda recording: recording.name)
    return [r for i, r in enumerate(ordered) if (i % 3 == 2) == held_out]


def everyday(part: str) -> list[Recording]:
    """The everyday sounds of "train" or "check", which hold no heart."""
    return recordings(f"noise/{part}")


def ecgs(part: str) -> list[Recording]:
    """The ECGs of "train" or "check", at 1 kHz, each named as its 2016 recording is."""
    return [Recording(path, {}) for path in sorted((DATA / "ecg" / part).glob("*.flac"))]
