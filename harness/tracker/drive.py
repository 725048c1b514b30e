# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""The tracker's parts in the C core, run over whole recordings."""

import ctypes
from typing import Any

import numpy as np

from harness import core

CUES, MOMENT_COUNT = 96, 16
DETECTORS = {"tracker": 0, "teager": 1}
LISTENS = ("all", "s1", "s2", "sounds", "systole", "diastole", "gaps")


def _call(name: str, *arguments: Any) -> None:
    if not core.call(name, *arguments, returns=ctypes.c_bool):
        raise MemoryError(name)


def cues(audio: np.ndarray) -> np.ndarray:
    """The network's input for audio at 2 kHz, a row a frame."""
    values = np.zeros((len(audio) // core.FRAME, CUES), np.float32)
    _call("aus_train_cues", core.samples(audio), len(audio), values)
    return values


def beliefs(values: np.ndarray) -> np.ndarray:
    """The network's probabilities for rows of cues: each phase at each moment, then "a heart"."""
    result = np.zeros((len(values), 4 * MOMENT_COUNT + 1), np.float32)
    core.call("aus_train_network", core.samples(values), len(values), result)
    return result


def listen(audio: np.ndarray, rate_hz: float = core.RATE,
           detector: str = "tracker") -> tuple[np.ndarray, np.ndarray]:
    """The sounds as `analyze` finds them (start, end, state), and each frame's heart rate."""
    frames = int(len(audio) / rate_hz * core.RATE) // core.FRAME
    rows, rates = np.zeros((frames + 100, 4)), np.zeros(frames + 100, np.float32)
    _call("aus_train_sounds", core.samples(audio), len(audio), float(rate_hz), DETECTORS[detector],
          rows, rates)
    return rows[rows[:, 2] > 0, :3], rates[:frames]


def gate(audio: np.ndarray, timing: str, hear: str = "all", output: str = "audio",
         rate_hz: float = core.RATE, detector: str = "tracker") -> np.ndarray:
    """The gate's output at full depth, with its latency taken off."""
    padded = core.samples(np.pad(audio, (0, int(rate_hz)), "edge"))
    latency = np.zeros(1, np.uint32)
    _call("aus_train_gate", padded, len(padded), float(rate_hz), DETECTORS[detector],
          LISTENS.index(hear), timing == "precise", output == "phase", latency)
    return padded[latency[0]:][:len(audio)]


def gate_labels(audio: np.ndarray, timing: str, rate_hz: float = core.RATE,
                detector: str = "tracker") -> np.ndarray:
    """The gate's phase output as label rows."""
    states = np.rint(4 * gate(audio, timing, output="phase", rate_hz=rate_hz, detector=detector))
    edges = np.r_[0, np.flatnonzero(np.diff(states)) + 1, len(states)]
    return np.column_stack([edges[:-1] / rate_hz, edges[1:] / rate_hz, states[edges[:-1]]])
