# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""A fixed signal on which the C network is compared with the trainer's. A change to the cues that
is not followed by training shows here too."""

import numpy as np

from harness.core import RATE, ROOT

EXPECTED = ROOT / "dsp" / "test" / "tracker_probe.txt"
FRAMES = slice(3, None, 13)


def audio() -> np.ndarray:
    """Eight seconds of beeps at 75 bpm, in noise that ends by drowning them."""
    t = np.arange(8 * RATE) / RATE
    beeps = sum(np.sin(2 * np.pi * hz * t) * np.exp(-((t % 0.8 - at) / width) ** 2)
                for hz, at, width in ((50, 0.1, 0.03), (90, 0.4, 0.02)))
    return beeps + 0.01 * 2 ** t * np.random.RandomState(0).standard_normal(len(t))
