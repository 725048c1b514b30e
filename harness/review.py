# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""The sounds of a whole recording, as `auscult analyze` finds them."""

import ctypes
from typing import Optional

import numpy as np

from harness import core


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
