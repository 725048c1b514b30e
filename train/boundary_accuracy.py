# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""Prints three ways to a sound's edges, against the labels."""

import ctypes

import numpy as np

from harness import core, data
from train import boundary

TOLERANCE_S = 0.06


def tracked_sounds(audio: np.ndarray) -> np.ndarray:
    rows = np.zeros((len(audio) // core.FRAME + 1, 3))
    count = core.call("aus_train_boundary_track", core.samples(audio), len(audio), rows, len(rows),
                      returns=ctypes.c_int64)
    if count < 0:
        raise MemoryError
    return rows[:count]


def tracked(recording: data.Recording) -> np.ndarray:
    """For each of the tracker's sounds that matches a label, pairs of start and end: the label's,
    the marker twice, the network's and the tracker's."""
    audio, labels = recording.audio(), boundary.labelled_sounds(recording)
    rows = tracked_sounds(audio)
    if len(rows) == 0 or len(labels) == 0:
        return np.zeros((0, 4, 2))
    sounds = boundary.describe(audio, rows)
    distances = np.abs(rows[:, None, :2].mean(axis=2) - labels[None, :, :2].mean(axis=2))
    distances[rows[:, None, 2] != labels[None, :, 2]] = np.inf
    truth = labels[distances.argmin(axis=1), :2] - sounds.middles_s[:, None]
    edges = np.stack([truth, sounds.markers.repeat(2, axis=1), sounds.refined, sounds.given], 1)
    return edges[distances.min(axis=1) <= TOLERANCE_S]


def print_row(title: str, found: np.ndarray, truth: np.ndarray) -> None:
    if len(found) == 0:
        print(f"| {title} | 0 | | | |")
        return
    errors_ms = 1000 * (found - truth)
    print(f"| {title} | {len(found):,} | {np.corrcoef(found.ravel(), truth.ravel())[0, 1]:.4f} |"
          f" {np.abs(errors_ms).mean():.1f} | {np.sqrt(np.mean(errors_ms ** 2)):.1f} |")


def main() -> None:
    learn = boundary.examples(r for folder in boundary.FOLDERS
                              for r in data.recordings(folder)[::8])
    constants = np.median(learn.given - learn.markers, axis=0)
    print(f"The constants are {1000 * constants[0]:+.0f} and {1000 * constants[1]:+.0f} ms.")
    for folder in ("circor/check", "cinc2016/check"):
        recordings = data.recordings(folder)
        print(f"\n| {folder} | Sounds | R | Mean error (ms) | RMS error (ms) |")
        print("|---|--:|--:|--:|--:|")
        sounds = boundary.examples(recordings)
        print_row("Labelled sounds: marker plus a constant", sounds.markers + constants,
                  sounds.given)
        print_row("Labelled sounds: network", sounds.refined, sounds.given)
        truth, markers, network, tracker = np.concatenate(
            [tracked(recording) for recording in recordings]).swapaxes(0, 1)
        print_row("Tracker's sounds: marker plus a constant", markers + constants, truth)
        print_row("Tracker's sounds: network", network, truth)
        print_row("Tracker's sounds: its own edges", tracker, truth)


if __name__ == "__main__":
    main()
