# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""Runs `auscult analyze` as its user does, on files or on audio in memory."""

import json
import subprocess
import tempfile
from pathlib import Path
from typing import Any, Iterable, NamedTuple, Sequence

import numpy as np
import soundfile

from harness import core, data

HEARD = 0.5
SOUNDS = ("s1_split", "click", "snap", "s3", "s4", "s2_absent")
MURMURS = ("systolic", "diastolic")


class Found(NamedTuple):
    summary: dict[str, Any]
    labels: np.ndarray

    def score(self, name: str) -> float:
        """Of one of SOUNDS or MURMURS, or of "murmur"; 0 where it is unknown."""
        murmur = self.summary["murmur"]
        scores = {"murmur": murmur["score"], **{m: murmur[m]["score"] for m in MURMURS}}
        return (scores[name] if name in scores else self.summary[name]) or 0.0

    def heard(self) -> set[str]:
        return {name for name in SOUNDS + MURMURS if self.score(name) >= HEARD}


def analyze(paths: Sequence[Path], *options: str) -> list[Found]:
    with tempfile.TemporaryDirectory() as out:
        subprocess.run([str(core.BUILD / "auscult"), "analyze", "-q", "--write", "tsv,json",
                        "--out", out, *options, *map(str, paths)], check=True, capture_output=True)
        return [Found(json.loads(Path(out, f"{path.stem}.json").read_text()),
                      data.read_labels(Path(out, f"{path.stem}.tsv"))) for path in paths]


def analyze_audio(audios: Iterable[np.ndarray], *options: str,
                  rate_hz: int = core.RATE) -> list[Found]:
    """Each is scaled to half of full scale, and may have a column a channel."""
    with tempfile.TemporaryDirectory() as folder:
        paths = []
        for index, audio in enumerate(audios):
            paths.append(Path(folder, f"{index}.wav"))
            soundfile.write(paths[-1], audio * (0.5 / (np.abs(audio).max() or 1)), rate_hz, "FLOAT")
        return analyze(paths, *options)
