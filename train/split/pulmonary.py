# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""The split meter on real recordings, which have no true splits: what can be checked without."""

from collections import Counter
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from scipy import signal

from harness import data
from harness.core import RATE
from harness.split import meter
from train.split import recorded

BIN_EDGES_MS = 1, 20, 30, 40, 60, 101
LEAST_BEATS = 4  # odd ones, and even ones
PLOTTED_BEATS = 5
S2_LENGTH_S = 0.09


def read(recording: data.Recording, use_labels: bool) -> meter.Reading:
    return meter.measure(recording.audio(), labels=recording.labels() if use_labels else None)


def odd_and_even(recording: data.Recording, reading: meter.Reading) -> list[np.ndarray]:
    """The splits of two runs that each see every other S2, so that neither leans on the other."""
    labels = reading.start_s[:, None] * [1, 1, 0] + [0, S2_LENGTH_S, data.S2]
    audio = recording.audio()
    return [meter.measure(audio, labels=labels[half::2]).split_ms for half in (0, 1)]


def agreement(recordings: list[data.Recording], readings: list[meter.Reading]) -> str:
    halves = map(odd_and_even, recordings, readings)
    odd, even = np.array([[np.nanmean(half) for half in pair] for pair in halves
                          if min(np.isfinite(half).sum() for half in pair) >= LEAST_BEATS]).T
    return (f"r = {np.corrcoef(odd, even)[0, 1]:.2f}, median difference "
            f"{np.median(np.abs(odd - even)):.1f} ms, in {len(odd)} recordings")


def figures(recordings: list[data.Recording], use_labels: bool) -> list[tuple[str, str]]:
    readings = [read(recording, use_labels) for recording in recordings]
    labelled = np.concatenate([
        reading.at(labels[labels[:, 2] == data.S2, 0], reading.split_ms)
        for reading, labels in zip(readings, map(data.Recording.labels, recordings))])
    found = np.concatenate([reading.split_ms for reading in readings])
    measured = found[np.isfinite(found)]
    shares = np.histogram(measured, BIN_EDGES_MS)[0] / len(measured)
    patterns = Counter(reading.pattern for reading in readings)
    return [
        ("Recordings", str(len(recordings))),
        ("S2s found that were measured", f"{len(measured) / len(found):.0%} of {len(found)}"),
        ("Labelled S2s that were measured",
         f"{np.isfinite(labelled).mean():.0%} of {len(labelled)}"),
        ("Single", f"{np.mean(measured == 0):.0%}"),
        ("Split by under 20, 20-30, 30-40, 40-60, over 60 ms",
         ", ".join(f"{share:.0%}" for share in shares)),
        ("Mean of odd beats against mean of even beats", agreement(recordings, readings)),
        ("Patterns", ", ".join(f"{name} {count}" for name, count in patterns.most_common()))]


def plot(recordings: list[data.Recording], use_labels: bool, path: Path) -> None:
    """Successive S2s from the middle of twenty evenly chosen recordings, with their marks."""
    figure = Figure(figsize=(17, 12), layout="constrained")
    figure.suptitle("A2 in red, P2 in blue; grey was not measured; ms from the S2's detected start")
    chosen = recordings[::max(len(recordings) // 20, 1)]
    for axes, recording in zip(figure.subplots(4, 5).flat, chosen):
        reading = read(recording, use_labels)
        audio = signal.sosfilt(recorded.RUMBLE, recording.audio())
        axes.set(title=recording.name, yticks=[], xlim=(-50, 160))
        count = len(reading.start_s)
        for row, beat in enumerate(range(count // 2, count)[:PLOTTED_BEATS]):
            start_s = reading.start_s[beat]
            at = (round(start_s * RATE) + np.arange(-100, 320)).clip(0, len(audio) - 1)
            axes.plot(1000 * (at / RATE - start_s), audio[at] / np.abs(audio[at]).max() - 2 * row,
                      "black" if reading.split_ms[beat] >= 0 else "grey", linewidth=0.7)
            marks_ms = 1000 * (np.array([reading.a2_s[beat], reading.p2_s[beat]]) - start_s)
            known = np.isfinite(marks_ms)
            axes.vlines(marks_ms[known], -2 * row - 0.8, -2 * row + 0.8,
                        list(np.array(["red", "blue"])[known]))
    figure.savefig(path, dpi=90)
