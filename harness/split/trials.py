# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""Test signals of known split. They are written apart from the training scenes, from the
published formulas, and at another rate, so that a slip in one does not hide in the other."""

from dataclasses import dataclass
from typing import Callable

import numpy as np
from numpy.random import Generator
from scipy import signal

RATE = 4000
MS = np.arange(0, 200, 1000 / RATE)
NOISE_BAND = signal.butter(10, 500, fs=RATE, output="sos")

# Gives A2 and P2, each starting at its first sample.
Pair = Callable[[Generator], tuple[np.ndarray, np.ndarray]]


def chirp(floor_hz: float, sweep_hz: float, factors: np.ndarray, phase: float) -> np.ndarray:
    floor, sweep, rise, decay, length, power = factors * [floor_hz, sweep_hz, 8, 16, 60, 0.5]
    t = MS[MS < length]
    turns = (floor * t + sweep * ((t + 1) ** (1 - power) - 1) / (1 - power)) / 1000
    return ((1 - np.exp(-t / rise)) * np.exp(-t / decay) * np.sin(np.pi * t / length)
            * np.sin(2 * np.pi * turns + phase))


def model(_: Generator) -> tuple[np.ndarray, np.ndarray]:
    return chirp(24.3, 225.7, np.ones(6), 0), chirp(21.83, 178.17, np.ones(6), 0)


def balanced(rng: Generator, a2: np.ndarray, p2: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    return a2 / np.abs(a2).max(), p2 / np.abs(p2).max() * rng.uniform(0.3, 1.5)


def varied_chirps(rng: Generator) -> tuple[np.ndarray, np.ndarray]:
    return balanced(rng, *(chirp(*hz, rng.uniform(0.75, 1.25, 6), rng.uniform(0, 2 * np.pi))
                           for hz in ((24.3, 225.7), (21.83, 178.17))))


def tone(rng: Generator, envelope: np.ndarray, low_hz: float = 50,
         high_hz: float = 200) -> np.ndarray:
    turns = rng.uniform(low_hz, high_hz) * MS[:len(envelope)] / 1000 + rng.random()
    return envelope * np.sin(2 * np.pi * turns)


def hann(length_ms: float) -> np.ndarray:
    return np.hanning(int(length_ms * RATE / 1000))


def tone_bursts(rng: Generator) -> tuple[np.ndarray, np.ndarray]:
    return balanced(rng, *(tone(rng, hann(rng.uniform(20, 60))) for _ in range(2)))


def damped_tones(rng: Generator) -> tuple[np.ndarray, np.ndarray]:
    return balanced(rng, *(tone(rng, np.exp(-MS[MS < 5 * decay_ms] / decay_ms))
                           for decay_ms in rng.uniform(6, 20, 2)))


def added(length: int, *placed: tuple[float, np.ndarray]) -> np.ndarray:
    """Sounds summed at their times (s)."""
    total = np.zeros(length)
    for time_s, sound in placed:
        first = round(time_s * RATE)
        total[first:first + len(sound)] += sound[:max(length - first, 0)]
    return total


def s2_of(pair: tuple[np.ndarray, np.ndarray], split_ms: float) -> np.ndarray:
    a2, p2 = pair
    if split_ms == 0:
        return a2
    length = max(len(a2), round(split_ms * RATE / 1000) + len(p2))
    return added(length, (0, a2), (split_ms / 1000, p2))


def noise(rng: Generator, length: int, power: float, snr_db: float) -> np.ndarray:
    """Flat from 0 to 500 Hz, and `snr_db` below `power`."""
    band = signal.sosfilt(NOISE_BAND, rng.standard_normal(length))
    return band * np.sqrt(power / 10 ** (snr_db / 10)) / band.std()


@dataclass
class Heart:
    audio: np.ndarray
    s2_s: np.ndarray
    labels: np.ndarray


def heart(rng: Generator, s2s: list[np.ndarray], snr_db: float,
          periods_s: np.ndarray | None = None) -> Heart:
    """Whole beats with these S2s, at a steady rate of 60-100 bpm unless periods are given."""
    if periods_s is None:
        periods_s = rng.uniform(0.6, 1.0) * rng.normal(1, 0.01, len(s2s))
    s1_s = 0.3 + np.cumsum(periods_s) - periods_s
    s2_s = s1_s + 0.14 + 0.2 * periods_s.mean()
    s1 = tone(rng, hann(90), 40, 70) * np.median([np.abs(s2).max() for s2 in s2s])
    length = round((s1_s[-1] + periods_s[-1]) * RATE)
    audio = added(length, *((time_s, s1) for time_s in s1_s), *zip(s2_s, s2s))
    audio += noise(rng, length, np.mean([np.mean(s2 ** 2) for s2 in s2s]), snr_db)
    labels = [row for a, b in zip(s1_s, s2_s)
              for row in ((a, a + 0.09, 1), (b - 0.01, b + 0.08, 3))]
    return Heart(0.5 * audio / np.abs(audio).max(), s2_s, np.array(labels))


def with_s3(rng: Generator, s2: np.ndarray) -> np.ndarray:
    s3 = tone(rng, hann(rng.uniform(40, 80)), 25, 60) * rng.uniform(0.3, 0.8) * np.abs(s2).max()
    return added(len(MS) + RATE // 15, (0, s2), (rng.uniform(0.12, 0.18), s3))


def with_ringing(rng: Generator, s2: np.ndarray) -> np.ndarray:
    """Through a resonance that dies away in 15-40 ms."""
    resonance = np.exp(-MS / rng.uniform(15, 40)) * np.sin(2 * np.pi * rng.uniform(0.05, 0.15) * MS)
    ring = signal.fftconvolve(s2, resonance)[:len(MS)]
    return added(len(MS), (0, s2), (0, 0.5 * ring / np.abs(ring).max() * np.abs(s2).max()))


def add_murmur(rng: Generator, beats: Heart) -> None:
    """A plateau of 100-400 Hz, with peaks half as high as the sounds', that stops at each S2."""
    band = signal.butter(2, (100, 400), "bandpass", fs=RATE, output="sos")
    shape = signal.windows.tukey(RATE // 5, 0.15)
    murmurs = [signal.sosfilt(band, rng.standard_normal(len(shape))) * shape for _ in beats.s2_s]
    beats.audio += added(len(beats.audio), *((time_s - 0.2, 0.25 * murmur / np.abs(murmur).max())
                                             for time_s, murmur in zip(beats.s2_s, murmurs)))
