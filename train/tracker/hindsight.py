# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""Prints how well `auscult analyze` finds the beats: in people, in other sounds, and by an ECG."""

from typing import Optional

import numpy as np
from scipy import signal

from harness import core, data
from harness.analyze import Found, analyze, analyze_audio
from harness.data import S1, SYSTOLE
from harness.features.examine import whole_beats
from harness.scoring import Tally
from train.tables import heading, print_tables, row, share

ECG_HZ = 1000
EDGE = 200  # samples
NEAR_MS = 10
NEAR_BPM = 3


def rates(results: list[Found]) -> str:
    return share(found.summary["heart_rate_bpm"] is not None for found in results)


def _has_labelled_rate(recording: data.Recording, found: Found) -> Optional[bool]:
    beats = whole_beats(recording.labels())
    if len(beats) < 2:
        return None
    labelled_bpm = 60 / np.mean(beats[:, 4] - beats[:, 0])
    return bool(abs((found.summary["heart_rate_bpm"] or np.inf) - labelled_bpm) <= NEAR_BPM)


def report_labelled(title: str, recordings: list[data.Recording]) -> None:
    recordings = [r for r in recordings if S1 in r.labels()[:, 2]]
    results = analyze([r.path for r in recordings])
    tally = Tally()
    for recording, found in zip(recordings, results):
        tally.add(recording.labels(), found.labels)
    rows = np.concatenate([found.labels for found in results])
    systoles_s = np.diff(rows[rows[:, 2] == SYSTOLE, :2]).ravel()
    near = map(_has_labelled_rate, recordings, results)
    row(title, f"{tally.f1:.4f}", f"{tally.edge_error_ms:.1f} ms",
        f"{(systoles_s < 0.03).sum()} of {len(systoles_s)}", rates(results),
        share(each for each in near if each is not None))


def labelled(part: str) -> None:
    heading("`analyze`", "F1", "Mean edge error", "Systoles under 30 ms", "A heart rate",
            f"Within {NEAR_BPM} bpm of the labels'")
    for folder in (f"circor/{part}", f"cinc2016/{part}"):
        if (data.DATA / folder).is_dir():
            report_labelled(folder, data.recordings(folder))
    if (data.DATA / "ringing").is_dir():
        report_labelled("ringing", data.ringing(held_out=part == "check"))


def unlabelled(part: str) -> None:
    heading("`analyze`", "A heart rate", "A finding, or an irregular rhythm")
    for name in ("bmd", "noise", "ecg"):
        if (data.DATA / name / part).is_dir():
            results = analyze(sorted((data.DATA / name / part).glob("*.flac")))
            row(f"{name}/{part}", rates(results),
                share(bool(found.heard()) or found.summary["rhythm"]["regularity"] == "irregular"
                      for found in results))


def clean_rmssd_ms(ecg: np.ndarray) -> Optional[float]:
    """By a detector that shares nothing with the product's. An ECG is clean, and has a result,
    if a threshold of a third of its usual QRS finds the same beats as one of two thirds."""
    band = signal.sosfiltfilt(signal.butter(3, (6, 35), "band", fs=ECG_HZ, output="sos"), ecg)
    blocks = band[:len(band) // (2 * ECG_HZ) * 2 * ECG_HZ].reshape(-1, 2 * ECG_HZ)
    up, down = np.median(blocks.max(axis=1)), np.median(-blocks.min(axis=1))
    band = band / (up if up > down else -down)
    band[:EDGE] = band[-EDGE:] = 0  # the records begin and end with a step
    low, high = (signal.find_peaks(band, height=h, distance=250)[0] for h in (1 / 3, 2 / 3))
    if len(high) < 5 or not np.array_equal(low, high) or np.diff(high).max() > 3 * ECG_HZ:
        return None
    return float(np.sqrt(np.mean(np.diff(high, 2) ** 2)))


def _joined(sound: data.Recording, ecg: data.Recording) -> np.ndarray:
    pair = sound.audio(), signal.resample_poly(ecg.audio(), core.RATE, ECG_HZ)
    return np.column_stack([x[:min(map(len, pair))] for x in pair])


def ecg(part: str) -> None:
    ecgs = data.ecgs(part)
    if not ecgs:
        return
    sounds = [data.Recording(data.DATA / "cinc2016" / part / r.path.name, {}) for r in ecgs]
    joined = list(map(_joined, sounds, ecgs))
    truths = [clean_rmssd_ms(r.audio()) for r in ecgs]
    heading(f"ecg/{part} joined to its sounds", "F1 of S1",
            f"RMSSD within {NEAR_MS} ms of a clean ECG's")
    for way, options in (("The sound alone", ()), ("With `--ecg`", ("--ecg", "2"))):
        results = analyze_audio(joined, "--channel", "1", *options)
        tally = Tally()
        for sound, found in zip(sounds, results):
            reference = sound.labels()
            reference[reference[:, 2] == data.S2, 2] = SYSTOLE
            tally.add(reference, found.labels[found.labels[:, 2] == S1])
        row(way, f"{tally.f1:.4f}",
            share(abs((found.summary["rhythm"]["rmssd_ms"] or np.inf) - truth) <= NEAR_MS
                  for found, truth in zip(results, truths) if truth is not None))
    heading("Without options", "The heart's side is chosen")
    for side, order in enumerate((slice(None), slice(None, None, -1)), 1):
        row(f"The heart on channel {side}", share(
            found.summary["channel"] == side
            for found in analyze_audio(pair[:, order] for pair in joined)))


if __name__ == "__main__":
    print_tables(__doc__, labelled, unlabelled, ecg)
