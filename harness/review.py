# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""The sounds of a whole recording, as `auscult analyze` finds them."""

import ctypes
from typing import Optional

import numpy as np

from harness import core
from harness.data import S1, S2

LONGEST_BEAT_S = 2.5


def review(audio: np.ndarray, ecg: Optional[np.ndarray] = None, rate_hz: float = core.RATE,
           block: int = 4096) -> np.ndarray:
    """A row a sound: start, end, state, and for an S1 the ECG's interval that it ends, or 0."""
    rows = np.zeros((int(len(audio) / rate_hz * 10) + 10, 4))
    count = core.call("aus_harness_review", core.samples(audio),
                      None if ecg is None else core.samples(ecg), len(audio), block,
                      float(rate_hz), rows, returns=ctypes.c_int64)
    if count < 0:
        raise MemoryError("review")
    return rows[:count]


def reviewed_beats(audio: np.ndarray) -> np.ndarray:
    """A row for each S1 that an S2 and an S1 follow: the starts of its phases, and its end."""
    sounds = review(audio)
    beats = np.array([(*s1[:2], *s2[:2], after[0])
                      for s1, s2, after in zip(sounds, sounds[1:], sounds[2:])
                      if (s1[2], s2[2], after[2]) == (S1, S2, S1)]).reshape(-1, 5)
    return beats[beats[:, 4] - beats[:, 0] < LONGEST_BEAT_S]
