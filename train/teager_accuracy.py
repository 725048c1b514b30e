# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""Prints the published detector's scores, through `analyze` and `score`."""

import json
import subprocess
import tempfile
from pathlib import Path

import soundfile
from scipy import signal

from harness import core, data

CASES = (("circor/check", 2000), ("circor/check", 44100), ("circor/check", 48000),
         ("cinc2016/check", 2000))
COLUMNS = {"f1": "F1", "sensitivity": "Sensitivity", "precision": "Precision",
           "paper_sensitivity": "Paper's sensitivity", "paper_specificity": "Paper's specificity",
           "paper_accuracy": "Paper's accuracy"}


def auscult(*words: object) -> str:
    return subprocess.check_output([core.BUILD / "auscult", *map(str, words)], text=True)


def score(folder: str, rate_hz: int) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as found:
        for recording in data.recordings(folder):
            path = Path(found) / f"{recording.name}.wav"
            soundfile.write(path, signal.resample_poly(recording.audio(), rate_hz, core.RATE),
                            rate_hz, "FLOAT")
            auscult("analyze", "--detector", "teager", "--write", "tsv", "--out", found, path)
            path.unlink()
        return json.loads(auscult("score", data.DATA / folder, found))


def main() -> None:
    print(f"| Recordings | {' | '.join(COLUMNS.values())} |\n|---|{'--:|' * len(COLUMNS)}")
    for folder, rate_hz in CASES:
        scores = score(folder, rate_hz)
        cells = " | ".join(f"{scores[key]:.3f}" for key in COLUMNS)
        print(f"| {folder} at {rate_hz / 1000:g} kHz | {cells} |", flush=True)


if __name__ == "__main__":
    main()
