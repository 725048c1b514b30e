# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""The C split meter and its parts, called on arrays."""

import ctypes
from dataclasses import dataclass

import numpy as np

from harness import core, data

CLIP = 256
STEP_MS = 4  # between two possible onsets
ONSETS = 64
GAPS = 27  # steps from the first onset to the second; 0 is a single sound
METHODS = "best", "wvd", "stft", "cwt"
PATTERNS = "unknown", "single", "physiological", "wide", "fixed", "paradoxical"


@dataclass
class Reading:
    """The pattern of a recording, and a value for each S2 in it."""

    pattern: str
    start_s: np.ndarray
    a2_s: np.ndarray
    p2_s: np.ndarray
    split_ms: np.ndarray
    ratio: np.ndarray
    confidence: np.ndarray

    def at(self, onsets_s: np.ndarray, values: np.ndarray) -> np.ndarray:
        """`values` of the S2s found within 120 ms of each onset, and NaN where there is none."""
        if not len(self.start_s):
            return np.full(len(onsets_s), np.nan)
        distance_s = np.abs(self.start_s - onsets_s[:, None])
        return np.where(distance_s.min(axis=1) < 0.12, values[distance_s.argmin(axis=1)], np.nan)


def measure(audio: np.ndarray, rate_hz: float = core.RATE, method: str = "best",
            s2_only: bool = False, labels: np.ndarray | None = None) -> Reading:
    """Runs the meter as the plugin does; `labels`, if given, stand in for the tracker."""
    if labels is not None:
        labels = np.ascontiguousarray(labels[np.isin(labels[:, 2], (data.S1, data.S2))])
    rows = np.empty((int(len(audio) / rate_hz * 50) + 100, 6))  # a row a frame at most
    count = np.zeros(1, np.uint64)
    pattern = core.call("aus_drive_split_meter", core.samples(audio), len(audio), float(rate_hz),
                        METHODS.index(method), int(s2_only), labels,
                        0 if labels is None else len(labels), rows, count, returns=ctypes.c_int)
    if pattern < 0:
        raise MemoryError
    return Reading(PATTERNS[pattern], *rows[:int(count[0])].T)


def cut(scenes: np.ndarray, edges_s: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The clip around each row's start and end, and where it begins (s)."""
    clips, starts_s = np.empty((len(scenes), CLIP), np.float32), np.empty(len(scenes))
    core.call("aus_drive_split_cut", core.samples(scenes), *scenes.shape,
              np.ascontiguousarray(edges_s, float), clips, starts_s)
    return clips, starts_s


def odds(clip: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The network's log odds by first onset and gap (NaN past the clip), and its log ratios."""
    log_odds, log_ratios = np.full((ONSETS, GAPS), np.nan, np.float32), np.empty(ONSETS, np.float32)
    core.call("aus_drive_split_odds", core.samples(clip), log_odds, log_ratios)
    return log_odds, log_ratios
