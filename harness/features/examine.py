# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""The C feature meter on a recording at 2 kHz: its readings, and what its models were given."""

import ctypes
from typing import NamedTuple, Optional

import numpy as np

from harness import core
from harness.data import DIASTOLE, S1
from harness.features.pictures import TYPICAL

INDICES = 10
TIMINGS = ("early-systolic", "mid-systolic", "late-systolic", "holosystolic",
           "early-diastolic", "mid-diastolic", "late-diastolic", "holodiastolic")
REGULAR, IRREGULAR = 1, 2
WINDOWS = {None: -1, "long": 0, "beat": 1}
QUALITY_WORK = 3
DRAIN_FRAMES = 100
SENTENCE_SIZE = 512
TROUBLES = (None, "no-heart", "faint", "overloaded", "noisy", "rubbing", "gated", "narrow")

FEATURES = ("heart_rate", "sdnn", "fundamental", "shimmer_absolute", "shimmer_relative",
            "jitter_absolute", "jitter_relative", "time_centroid", "frequency_centroid",
            "bandwidth", *(f"c{number}" for number in range(1, 28)))
FINDINGS = ("quality", "heart_rate_bpm", "sdnn_ms", "rmssd_ms", "regularity", "systole_ms",
            "diastole_ms", "s1_s2_db", "systole_db", "diastole_db", "murmur", "murmur_timing",
            "s3", "s4", *(f"{murmur}{part}" for murmur in ("systolic", "diastolic")
                          for part in ("", "_timing", "_shape", "_pitch_hz", "_level_db")),
            "continuous", "click", "click_timing", "snap", "s1_split", "s2_absent", "trouble",
            "neighbour_ms")
CHOICES = ("regularity", "timing", "shape", "trouble")
READING = np.dtype([(name, "i4" if name.endswith(CHOICES) else "f4")
                    for name in FINDINGS + FEATURES])
STEP = np.dtype([("reading", READING), ("work", "i4"), ("indices", "f4", (INDICES,))])
OVERALL = np.dtype([("reading", READING), ("typical", TYPICAL)])
SETTINGS = np.dtype([("bandwidth_hz", "f4"), ("rest_s", "f4")])


class Examination(NamedTuple):
    overall: np.void  # a READING
    typical: np.void  # its TYPICAL
    live: np.ndarray  # a READING for each frame of the recording
    indices: np.ndarray  # a row for each time that the quality was judged


def examine(audio: np.ndarray, beats: Optional[np.ndarray] = None, window: Optional[str] = None,
            bandwidth_hz: float = 0, rest_s: float = 0) -> Examination:
    """With `beats`, as whole_beats() gives them, those take the tracker's place. With `window`,
    "long" or "beat", the published features are computed and the indices are not kept."""
    frames = len(audio) // core.FRAME
    steps = np.zeros(frames + DRAIN_FRAMES, STEP)
    overall = np.zeros(1, OVERALL)
    given = None if beats is None else np.ascontiguousarray(beats, float)
    if core.call("aus_examine", core.samples(audio), len(audio), given,
                 0 if given is None else len(given), WINDOWS[window],
                 np.array([(bandwidth_hz, rest_s)], SETTINGS), steps, overall,
                 returns=ctypes.c_int64) < 0:
        raise MemoryError
    return Examination(overall["reading"][0], overall["typical"][0], steps["reading"][:frames],
                       steps["indices"][steps["work"] == QUALITY_WORK])


def sentence(reading: np.void, size: int = SENTENCE_SIZE) -> str:
    """Without the split."""
    text = ctypes.create_string_buffer(size)
    core.call("aus_sentence", np.array([reading], READING), None, text, size)
    return text.value.decode()


def whole_beats(labels: np.ndarray) -> np.ndarray:
    """A row for each labelled beat that an S1 follows: the starts of its phases, and its end."""
    cycle = [*range(S1, DIASTOLE + 1), S1]
    states = labels[:, 2].astype(int).tolist()
    return np.array([labels[i:i + len(cycle), 0] for i in range(len(labels))
                     if states[i:i + len(cycle)] == cycle]).reshape(-1, len(cycle))


def timing_name(reading: np.void, murmur: str = "murmur") -> Optional[str]:
    return (None, *TIMINGS)[reading[f"{murmur}_timing"]]
