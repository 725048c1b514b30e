# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""F1 of found sounds as `auscult score` defines it, on label rows in memory."""

from dataclasses import dataclass

import numpy as np
from scipy import stats

from harness.data import S1, S2

TOLERANCE_S = 0.06


@dataclass
class Tally:
    right: int = 0
    wrong: int = 0
    missed: int = 0
    edge_error_s: float = 0.0  # summed over the starts and ends of the right ones

    def add(self, reference: np.ndarray, found: np.ndarray, from_s: float = 0.0,
            to_s: float = np.inf) -> "Tally":
        """Counts the sounds whose centres lie between two times."""
        known = reference[reference[:, 2] > 0]
        for state in (S1, S2):
            candidates = found[found[:, 2] == state, :2]
            centres = np.append(candidates.mean(axis=1), np.inf)
            for sound in reference[reference[:, 2] == state, :2]:
                centre = (sound[0] + sound[1]) / 2
                nearest = np.abs(centres - centre).argmin()
                hit = bool(abs(centres[nearest] - centre) <= TOLERANCE_S + 1e-9)
                if hit:
                    centres[nearest] = np.inf
                if from_s <= centre < to_s:
                    self.right += hit
                    self.missed += not hit
                    self.edge_error_s += np.abs(candidates[nearest] - sound).sum() if hit else 0
            left = centres[(from_s <= centres) & (centres < to_s), None]
            self.wrong += int(((known[:, 0] <= left) & (left < known[:, 1])).any(axis=1).sum())
        return self

    @property
    def f1(self) -> float:
        return 2 * self.right / max(2 * self.right + self.wrong + self.missed, 1)

    @property
    def edge_error_ms(self) -> float:
        return 500 * self.edge_error_s / max(self.right, 1)


def auroc(scores: np.ndarray, truth: np.ndarray) -> float:
    """A recording in which no heart was found scores 0."""
    scores = np.nan_to_num(scores)
    wins = stats.mannwhitneyu(scores[truth], scores[~truth]).statistic
    return wins / truth.sum() / (~truth).sum()
