# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""A stretch of training sound with the truth about each of its samples."""

from dataclasses import dataclass

import numpy as np

from harness.core import RATE
from harness.data import NONE

# Beside the four phases and NONE, which is "unlabelled":
NO_HEART, SOME_HEART = 5, 6


@dataclass
class Scene:
    audio: np.ndarray
    states: np.ndarray

    def __len__(self) -> int:
        return len(self.audio)

    def cut(self, start: int, length: int) -> "Scene":
        return Scene(self.audio[start:start + length].copy(), self.states[start:start + length])

    def runs(self) -> list[tuple[int, int, int]]:
        """Start, end and state of each run of one state."""
        edges = [0, *(np.flatnonzero(np.diff(self.states)) + 1), len(self)]
        return [(a, b, int(self.states[a])) for a, b in zip(edges, edges[1:])]


def labelled(audio: np.ndarray, labels: np.ndarray) -> Scene:
    states = np.full(len(audio), NONE, np.int8)
    for start, end, state in labels:
        states[max(round(start * RATE), 0):max(round(end * RATE), 0)] = state
    return Scene(audio, states)


def uniform(audio: np.ndarray, state: int) -> Scene:
    return Scene(audio, np.full(len(audio), state, np.int8))


def joined(scenes: list[Scene]) -> Scene:
    return Scene(np.concatenate([s.audio for s in scenes]),
                 np.concatenate([s.states for s in scenes]))
