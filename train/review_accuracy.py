# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""Prints how well `auscult analyze` finds the beats: in people, in other sounds, and by an ECG."""

import argparse
import json
import subprocess
import tempfile
from pathlib import Path
from typing import Any, NamedTuple, Optional, Sequence

import numpy as np
import soundfile
from scipy import signal

from harness import core, data
from harness.data import S1, SYSTOLE
from harness.scoring import Tally

ECG_HZ = 1000
NEAR_MS = 10


class Found(NamedTuple):
    summary: dict[str, Any]
    labels: np.ndarray


def analyze(paths: Sequence[Path], *options: str) -> list[Found]:
    with tempfile.TemporaryDirectory() as out:
        subprocess.run([str(core.BUILD / "auscult"), "analyze", "-q", "--write", "tsv,json",
                        "--out", out, *options, *map(str, paths)], check=True, capture_output=True)
        return [Found(json.loads(Path(out, f"{path.stem}.json").read_text()),
                      data.read_labels(Path(out, f"{path.stem}.tsv"))) for path in paths]


def count(flags: Sequence[bool]) -> str:
    return f"{sum(flags)} of {len(flags)} ({np.mean(flags):.1%})"


def rates(results: list[Found]) -> str:
    return count([found.summary["heart_rate_bpm"] is not None for found in results])


def row(measure: str, result: str) -> None:
    print(f"| {measure} | {result} |", flush=True)


def report_labelled(title: str, recordings: list[data.Recording]) -> None:
    recordings = [r for r in recordings if S1 in r.labels()[:, 2]]
    results = analyze([r.path for r in recordings])
    tally = Tally()
    for recording, found in zip(recordings, results):
        tally.add(recording.labels(), found.labels)
    rows = np.concatenate([found.labels for found in results])
    systoles_s = np.diff(rows[rows[:, 2] == SYSTOLE, :2]).ravel()
    row(f"F1, {title}", f"{tally.f1:.4f}")
    row(f"Mean edge error, {title}", f"{tally.edge_error_ms:.1f} ms")
    row(f"Systoles under 30 ms, {title}", count(list(systoles_s < 0.03)))
    row(f"A heart rate, {title}", rates(results))


def clean_rmssd_ms(ecg: np.ndarray) -> Optional[float]:
    """By a detector that shares nothing with the product's. An ECG is clean, and has a result,
    if a threshold of a third of its usual QRS finds the same beats as one of two thirds."""
    band = signal.sosfiltfilt(signal.butter(3, (6, 35), "band", fs=ECG_HZ, output="sos"), ecg)
    blocks = band[:len(band) // (2 * ECG_HZ) * 2 * ECG_HZ].reshape(-1, 2 * ECG_HZ)
    up, down = np.median(blocks.max(axis=1)), np.median(-blocks.min(axis=1))
    band = band / (up if up > down else -down)
    low, high = (signal.find_peaks(band, height=h, distance=250)[0] for h in (1 / 3, 2 / 3))
    if len(high) < 5 or not np.array_equal(low, high) or np.diff(high).max() > 3 * ECG_HZ:
        return None
    return float(np.sqrt(np.mean(np.diff(high, 2) ** 2)))


def report_ecg(part: str) -> None:
    ecgs = data.ecgs(part)
    row(f"A heart rate, ecg/{part} taken as a sound", rates(analyze([r.path for r in ecgs])))
    sounds = [data.Recording(data.DATA / "cinc2016" / part / r.path.name, {}) for r in ecgs]
    with tempfile.TemporaryDirectory() as folder:
        joined = [Path(folder, f"{r.name}.wav") for r in ecgs]
        for path, sound, ecg in zip(joined, sounds, ecgs):
            pair = sound.audio(), signal.resample_poly(ecg.audio(), core.RATE, ECG_HZ)
            length = min(map(len, pair))
            soundfile.write(path, np.column_stack([x[:length] for x in pair]), core.RATE, "FLOAT")
        ways = {"the sound alone": analyze(joined, "--channel", "1"),
                "--ecg": analyze(joined, "--channel", "1", "--ecg", "2")}
    truths = [clean_rmssd_ms(r.audio()) for r in ecgs]
    for way, results in ways.items():
        tally = Tally()
        for sound, found in zip(sounds, results):
            reference = sound.labels()
            reference[reference[:, 2] == data.S2, 2] = SYSTOLE
            tally.add(reference, found.labels[found.labels[:, 2] == S1])
        row(f"F1 of S1, ecg/{part} by {way}", f"{tally.f1:.4f}")
        row(f"RMSSD within {NEAR_MS} ms of a clean ECG's, by {way}", count([
            abs((found.summary["rhythm"]["rmssd_ms"] or np.inf) - truth) <= NEAR_MS
            for found, truth in zip(results, truths) if truth is not None]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--part", choices=("check", "train"), default="check")
    part = parser.parse_args().part
    print("| Measure | Result |\n|---|--:|")
    for folder in (f"circor/{part}", f"cinc2016/{part}"):
        if (data.DATA / folder).is_dir():
            report_labelled(folder, data.recordings(folder))
    if (data.DATA / "ringing").is_dir():
        report_labelled("ringing", data.ringing(held_out=part == "check"))
    for folder in (f"bmd/{part}", f"noise/{part}"):
        if (data.DATA / folder).is_dir():
            row(f"A heart rate, {folder}", rates(analyze([r.path for r in data.recordings(folder)])))
    if data.ecgs(part):
        report_ecg(part)


if __name__ == "__main__":
    main()
