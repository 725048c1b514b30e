# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later

"""The random draws and the measure of level that all made sounds share."""

from typing import Any, Mapping, Optional

import numpy as np

Random = np.random.Generator


def log_uniform(rng: Random, low: float, high: float,
                shape: Optional[tuple[int, ...]] = None) -> Any:
    """A number, or with `shape` an array."""
    return low * (high / low) ** rng.random(shape)


def decibels(rng: Random, low: float, high: float) -> float:
    """A gain between two levels."""
    return 10 ** (rng.uniform(low, high) / 20)


def pick(rng: Random, shares: Mapping[str, float]) -> str:
    """One of the names, each as often as its share of the total."""
    bounds = np.cumsum(list(shares.values()))
    return list(shares)[int(np.searchsorted(bounds, rng.random() * bounds[-1]))]


def rms(audio: np.ndarray) -> float:
    return float(np.sqrt(np.mean(np.square(audio, dtype=np.float64)))) + 1e-12
