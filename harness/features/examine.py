# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""The C feature meter on a recording at 2 kHz: its readings, and what its models were given."""

import ctypes
from typing import NamedTuple, Optional

import numpy as np

from harness import core
from harness.data import DIASTOLE, S1

SLOTS, BANDS, INDICES = 26, 8, 9
TIMINGS = ("early-systolic", "mid-systolic", "late-systolic", "holosystolic",
           "early-diastolic", "mid-diastolic", "late-diastolic", "holodiastolic")
REGULAR, IRREGULAR = 1, 2
WINDOWS = {None: -1, "long": 0, "beat": 1}
MURMUR_WORK, QUALITY_WORK = 2, 3
DRAIN_FRAMES = 100
PROBE_ANSWERS = core.ROOT / "dsp/test/murmur_answers.txt"

FEATURES = ("heart_rate", "sdnn", "fundamental", "shimmer_absolute", "shimmer_relative",
            "jitter_absolute", "jitter_relative", "time_centroid", "frequency_centroid",
            "bandwidth", *(f"c{number}" for number in range(1, 28)))
FINDINGS = ("quality", "heart_rate_bpm", "sdnn_ms", "rmssd_ms", "regularity", "systole_ms",
            "diastole_ms", "s1_s2_db", "systole_db", "diastole_db", "murmur", "murmur_timing",
            "s3", "s4")
READING = np.dtype([(name, "i4" if name in ("regularity", "murmur_timing") else "f4")
                    for name in FINDINGS + FEATURES])
PROFILE = np.dtype([("levels", "f4", (SLOTS, BANDS)), ("systole_s", "f4"), ("diastole_s", "f4"),
                    ("beats", "f4")])
STEP = np.dtype([("reading", READING), ("work", "i4"), ("profile", PROFILE),
                 ("indices", "f4", (INDICES,))])


class Examination(NamedTuple):
    overall: np.void  # a READING
    live: np.ndarray  # a READING for each frame of the recording
    profiles: np.ndarray  # each PROFILE that the murmur network judged
    indices: np.ndarray  # a row for each time that the quality was judged


def examine(audio: np.ndarray, beats: Optional[np.ndarray] = None,
            window: Optional[str] = None) -> Examination:
    """With `beats`, as whole_beats() gives them, those take the tracker's place. With `window`,
    "long" or "beat", the published features are computed and the models' inputs are not kept."""
    frames = len(audio) // core.FRAME
    steps = np.zeros(frames + DRAIN_FRAMES, STEP)
    overall = np.zeros(1, READING)
    given = None if beats is None else np.ascontiguousarray(beats, float)
    if core.call("aus_examine", core.samples(audio), len(audio), given,
                 0 if given is None else len(given), WINDOWS[window], steps, overall,
                 returns=ctypes.c_int64) < 0:
        raise MemoryError
    return Examination(overall[0], steps["reading"][:frames],
                       steps["profile"][steps["work"] == MURMUR_WORK],
                       steps["indices"][steps["work"] == QUALITY_WORK])


def whole_beats(labels: np.ndarray) -> np.ndarray:
    """A row for each labelled beat that an S1 follows: the starts of its phases, and its end."""
    cycle = [*range(S1, DIASTOLE + 1), S1]
    states = labels[:, 2].astype(int).tolist()
    return np.array([labels[i:i + len(cycle), 0] for i in range(len(labels))
                     if states[i:i + len(cycle)] == cycle]).reshape(-1, len(cycle))


def probe_profiles() -> np.ndarray:
    """Arbitrary profiles, always the same. The trainer leaves its network's answers to them in
    PROBE_ANSWERS, so that a test can hold the C network to those without PyTorch."""
    random = np.random.RandomState(1)
    profiles = np.zeros(8, PROFILE)
    profiles["levels"] = (random.normal(0, 0.6, (8, SLOTS, BANDS)).cumsum(1)
                          - random.uniform(0, 1.2, (8, 1, BANDS)).cumsum(2))
    profiles["systole_s"], profiles["diastole_s"] = random.uniform(0.2, 0.6, (2, 8))
    profiles["beats"] = random.randint(1, 13, 8)
    return profiles


def timing_name(reading: np.void) -> Optional[str]:
    return (None, *TIMINGS)[reading["murmur_timing"]]
