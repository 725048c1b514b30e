# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""Prints a fingerprint of each simulated patient, as 0.1.0/patients.txt holds them."""

import hashlib
import re
import tempfile
from pathlib import Path

import numpy as np

from support import auscult, read_audio

PROJECTIONS = 6
SETTINGS = ["seed=1", "hum=30 mains=60 lungs=40 noise=30", "shape=tone noise_kind=1 level=-30",
            "rhythm=fibrillation extra_beats=30 variety=30 seed=99"]


def fingerprint(folder: Path, rate_hz: int, settings: list[str]) -> np.ndarray:
    """The sum of the true labels' times, the RMS, and the samples summed with fixed random signs.
    A change to the sound moves each such sum by about the RMS of the change."""
    recording = folder / "patient.wav"
    auscult("synth", "-o", recording, "--seconds", 6, "--sample-rate", rate_hz, *settings)
    samples = read_audio(recording)[0].astype(float)
    noise = hashlib.shake_128(b"auscult").digest(PROJECTIONS * len(samples))
    signs = np.frombuffer(noise, np.uint8).reshape(PROJECTIONS, -1) % 2 * 2.0 - 1
    times_s = np.loadtxt(recording.with_suffix(".tsv"))[:, :2]
    return np.r_[times_s.sum(), np.sqrt(np.mean(samples**2)), signs @ samples / len(samples)**0.5]


def main() -> None:
    presets = re.findall(r"^  (preset=\S+)", auscult("synth", "--help").stdout, re.M)
    cases = [(4000, preset) for preset in presets] + [(44100, words) for words in SETTINGS]
    with tempfile.TemporaryDirectory() as folder:
        for rate_hz, words in cases:
            found = fingerprint(Path(folder), rate_hz, words.split())
            print(rate_hz, words, "|", *(f"{number:.7g}" for number in found))


if __name__ == "__main__":
    main()
