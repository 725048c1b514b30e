# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""A recording with the truth about its findings, and what an editor of teaching clips does to it.
Beats are rows as examine.whole_beats() gives them."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from scipy import ndimage, signal

from harness.chance import Random, decibels, log_uniform
from harness.core import RATE
from harness.features.examine import whole_beats
from harness.simulate import simulate

UNKNOWN = -1
SYSTOLIC, DIASTOLIC = "systolic", "diastolic"
FINDINGS = ("s1_split", "click", SYSTOLIC, "snap", "s3", DIASTOLIC, "s4", "s2_absent")
TIMES = ("early", "mid", "late", "holo")
SHAPES = ("plateau", "diamond", "crescendo", "decrescendo")
SIMULATED_SHAPES = {"early": "decrescendo", "mid": "diamond", "late": "crescendo",
                    "holo": "plateau"}


@dataclass(frozen=True)
class Case:
    audio: np.ndarray
    beats: np.ndarray
    source: str
    truth: dict[str, int] = field(default_factory=dict)  # 1 or UNKNOWN; what is not named is 0
    spans: dict[str, np.ndarray] = field(default_factory=dict)  # a start and an end (s) a beat
    manners: dict[str, tuple[str, str]] = field(default_factory=dict)  # time and shape, or ""
    pitches: dict[str, float] = field(default_factory=dict)  # of what was made, in Hz
    patient: str = ""  # if the heart is a real one

    def has(self, name: str) -> int:
        return self.truth.get(name, 0)

    def knowing(self, **truth: int) -> "Case":
        return replace(self, truth=self.truth | truth)

    def moved(self, audio: np.ndarray, rows: Any, shifts_s: Any, scale: float = 1.0) -> "Case":
        """Some of the beats, in other audio."""
        return replace(self, audio=audio, beats=self.beats[rows] * scale + shifts_s, spans={
            name: span[rows] * scale + shifts_s for name, span in self.spans.items()})


def simulated(patient: dict[str, Any], seconds: float) -> Case:
    """`patient` is as harness.simulate.random_patient() gives it."""
    audio, labels, _ = simulate(seconds, **patient)
    kicks = patient["rhythm"] == "sinus"
    truth = {"s3": int(patient["s3"] > 0), "s4": int(patient["s4"] > 0 and kicks),
             "snap": int(patient["snap"] > 0), "click": int(patient["click"] != "none"),
             "s1_split": 1 if patient["s1_split"] >= 35 else UNKNOWN * (patient["s1_split"] > 0)}
    manners = {}
    for name in (SYSTOLIC, DIASTOLIC):
        truth[name] = int(patient[name] != "none")
        if patient[name] != "none":
            manners[name] = (patient[name].split("_")[0], SIMULATED_SHAPES.get(patient[name], ""))
    if patient["rate"] > 130 and (truth["s3"] or truth["s4"]):  # a summation gallop
        truth |= {"s3": UNKNOWN, "s4": UNKNOWN}
    return Case(audio, whole_beats(labels), "simulator", truth, manners=manners)


def excerpt(rng: Random, case: Case, beats: int) -> Case:
    """Up to so many consecutive beats."""
    breaks = np.flatnonzero(case.beats[1:, 0] != case.beats[:-1, 4]) + 1
    runs = np.split(np.arange(len(case.beats)), breaks)
    lengths = np.array([len(run) for run in runs]) ** 2
    run = runs[rng.choice(len(runs), p=lengths / lengths.sum())]
    rows = run[rng.integers(max(len(run) - beats, 0) + 1):][:beats]
    first = max(round((case.beats[rows[0], 0] - 0.3) * RATE), 0)
    audio = case.audio[first:round((case.beats[rows[-1], 4] + 0.25) * RATE)]
    return case.moved(audio, rows, -first / RATE)


def stretched(case: Case, twentieths: int) -> Case:
    """Slower and lower above 20."""
    return case.moved(signal.resample_poly(case.audio, twentieths, 20), slice(None), 0.0,
                      twentieths / 20)


def looped(rng: Random, case: Case, times: int) -> Case:
    """One beat over and over, so that its noise is the same each time."""
    row = rng.integers(len(case.beats))
    start_s, _, _, s2_end_s, end_s = case.beats[row]
    lead_s = min(rng.uniform(0.02, 0.6 * max(end_s - s2_end_s, 0.04)), start_s)
    first, length = round((start_s - lead_s) * RATE), round((end_s - start_s) * RATE)
    beat = np.resize(case.audio[first:first + length], length)
    beat = beat * signal.windows.tukey(length, 30 / length)
    shifts_s = (np.arange(times)[:, None] * length - first) / RATE
    return case.moved(np.tile(beat, times + 1), [row] * times, shifts_s)


def turned_down(case: Case, spans_s: np.ndarray, gain: float, fade_s: float) -> Case:
    gains = np.ones(len(case.audio), np.float32)
    for first, end in np.rint(spans_s * RATE).astype(int).clip(0):
        gains[first:end] = gain
    for _ in range(2):
        gains = ndimage.uniform_filter1d(gains, round(fade_s * RATE / 2))
    return replace(case, audio=case.audio * gains)


def cleaned(rng: Random, case: Case) -> Case:
    """The gaps that hold no murmur are turned down or cut out."""
    margin_s = rng.uniform(0.005, 0.035)
    gaps = [case.beats[:, 3:5] + (margin_s, -margin_s)]
    if not case.has(SYSTOLIC):
        gaps.append(case.beats[:, 1:3] + (margin_s, -margin_s))
    return turned_down(case, np.concatenate(gaps), rng.choice((0, 0.01, 0.1)),
                       rng.uniform(0.015, 0.05))


def smeared(rng: Random, audio: np.ndarray) -> np.ndarray:
    """With a room's tail after each sound and a lossy codec's echo before it."""
    time_s = np.arange(-400, 401) / RATE
    before, after = log_uniform(rng, 0.002, 0.012), log_uniform(rng, 0.005, 0.035)
    smear = rng.standard_normal(len(time_s)) * np.exp(np.minimum(time_s / before, -time_s / after))
    return audio + signal.fftconvolve(audio, smear * decibels(rng, -40, -8) / np.linalg.norm(smear),
                                      "same")


def coded(rng: Random, audio: np.ndarray) -> np.ndarray:
    """With a coder's noise, which follows the level in blocks of some tens of milliseconds."""
    level = ndimage.uniform_filter1d(ndimage.maximum_filter1d(np.abs(audio), rng.integers(20, 110)),
                                     40)
    return audio + level * decibels(rng, -62, -34) * rng.standard_normal(len(audio), np.float32)
