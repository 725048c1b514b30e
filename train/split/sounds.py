# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""Families of synthetic S2 components. Each gives `count` pairs, shaped (count, 2, LENGTH), whose
onsets lie at sample LEAD and whose peaks are 1."""

from typing import Callable

import numpy as np
from numpy.random import Generator
from scipy import signal

from harness.core import RATE

LEAD = 40
LENGTH = 400
MS = np.maximum(np.arange(LENGTH) - LEAD, 0) * 1000 / RATE

Family = Callable[[Generator, int], np.ndarray]


def log_uniform(rng: Generator, low: float, high: float, shape: tuple[int, ...]) -> np.ndarray:
    return np.exp(rng.uniform(np.log(low), np.log(high), shape))


def normalised(sounds: np.ndarray) -> np.ndarray:
    return (sounds / (np.abs(sounds).max(axis=-1, keepdims=True) + 1e-20)).astype(np.float32)


def voiced(envelope: np.ndarray, hz: np.ndarray, phase: np.ndarray) -> np.ndarray:
    """A tone whose phase is the integral of `hz` from the onset."""
    turns = np.cumsum(hz * (MS > 0), axis=-1) / RATE
    return normalised(envelope * (MS > 0) * np.sin(2 * np.pi * turns + phase))


def any_phase(rng: Generator, count: int) -> np.ndarray:
    """A quarter of the pairs start as sines, as most synthetic sounds do."""
    return rng.uniform(0, 2 * np.pi, (count, 2, 1)) * (rng.random((count, 1, 1)) > 0.25)


def related(rng: Generator, low: float, high: float, count: int) -> np.ndarray:
    """A constant of both components: the same, alike or unrelated."""
    values = log_uniform(rng, low, high, (count, 2, 1))
    kind = rng.random((count, 1))
    alike = values[:, 0] * np.where(kind < 0.25, 1, log_uniform(rng, 0.65, 1.2, (count, 1)))
    values[:, 1] = np.where(kind < 0.65, np.clip(alike, low, high), values[:, 1])
    return values


def xu_chirps(factors: np.ndarray, phase: np.ndarray) -> np.ndarray:
    """The A2 and P2 of Xu, Durand and Pibarot, with their six constants times `factors`."""
    rise, decay, length, floor, sweep, power = factors
    envelope = ((1 - np.exp(-MS / (8 * rise))) * np.exp(-MS / (16 * decay))
                * np.sin(np.pi * np.minimum(MS / (60 * length), 1)))
    hz = (np.array([[24.3], [21.83]]) * floor
          + np.array([[225.7], [178.17]]) * sweep * (MS + 1) ** (-0.5 * power))
    return voiced(envelope, hz, phase)


def model(rng: Generator, count: int) -> np.ndarray:
    phase = any_phase(rng, count) * (rng.random((count, 1, 1)) < 0.6)
    return xu_chirps(np.ones((6, count, 2, 1)), phase)


def varied_chirps(rng: Generator, count: int) -> np.ndarray:
    factors = rng.uniform(0.7, 1.3, (6, count, 2, 1))
    factors[5, :count // 2] = 1
    return xu_chirps(factors, any_phase(rng, count))


def roughened(rng: Generator, sounds: np.ndarray) -> np.ndarray:
    """Adds to most pairs a noise that follows their envelope, as recorded sounds have."""
    hz = np.fft.rfftfreq(LENGTH, 1 / RATE)
    band = 1 / (1 + (hz / log_uniform(rng, 150, 500, (len(sounds), 1, 1))) ** 3)
    noise = np.fft.irfft(np.fft.rfft(rng.standard_normal(sounds.shape)) * band)
    depth = rng.uniform(-0.1, 0.22, (len(sounds), 1, 1)).clip(0) / noise.std(-1, keepdims=True)
    return normalised(sounds + depth * noise * np.abs(signal.hilbert(sounds)) * (MS > 0))


def scaled_chirps(rng: Generator, count: int) -> np.ndarray:
    """The varied chirps at another pitch and length."""
    factors = rng.uniform(0.75, 1.25, (6, count, 2, 1))
    factors[:3] *= log_uniform(rng, 0.5, 1.55, (count, 1, 1))
    factors[3:5] *= log_uniform(rng, 0.6, 1.7, (count, 1, 1))
    factors[5] = 1
    return roughened(rng, xu_chirps(factors, any_phase(rng, count)))


def glides(rng: Generator, count: int) -> np.ndarray:
    """Tones that fall exponentially, under a gamma envelope."""
    peak_ms, order = related(rng, 2, 18, count), related(rng, 0.7, 3, count)
    envelope = (MS / peak_ms * np.exp(1 - MS / peak_ms)) ** order
    end_hz, start_hz = related(rng, 28, 90, count), related(rng, 90, 400, count)
    hz = end_hz + (start_hz - end_hz) * np.exp(-MS / related(rng, 4, 35, count))
    return roughened(rng, voiced(envelope, hz, any_phase(rng, count)))


def bursts(rng: Generator, count: int) -> np.ndarray:
    """Steady tones under a Hann, sine, Gaussian, flat-topped, triangular or lopsided envelope."""
    length_ms = np.where(rng.random((count, 1, 1)) < 0.75, related(rng, 20, 85, count),
                         related(rng, 12, 110, count))
    u = np.minimum(MS / length_ms, 1)
    edge = np.minimum(u, 1 - u)
    shapes = [np.sin(np.pi * u) ** 2, np.sin(np.pi * u),
              np.exp(-0.5 * ((u - 0.5) * rng.uniform(4.5, 7, (count, 1, 1))) ** 2) * (u < 1),
              np.sin(np.pi / 2 * np.minimum(edge / rng.uniform(0.02, 0.3, (count, 1, 1)), 1)) ** 2,
              edge, np.sin(np.pi * u ** rng.uniform(0.35, 0.8, (count, 1, 1))) ** 2]
    shape = rng.choice(len(shapes), (count, 1, 1), p=[0.42, 0.14, 0.16, 0.14, 0.04, 0.1])
    return voiced(np.choose(shape, shapes), related(rng, 42, 250, count), any_phase(rng, count))


def damped(rng: Generator, count: int) -> np.ndarray:
    """Tones that start at once or within a few milliseconds, and die away."""
    attack_ms = np.where(rng.random((count, 1, 1)) < 0.4, 0.01, related(rng, 0.5, 6, count))
    decay_ms = related(rng, 5, 36, count)
    end_ms = np.minimum(decay_ms * log_uniform(rng, 2.3, 10, (count, 1, 1)), MS[-1])
    ending = ((end_ms - MS) / log_uniform(rng, 0.5, 20, (count, 1, 1))).clip(0, 1)
    envelope = (1 - np.exp(-MS / attack_ms)) * np.exp(-MS / decay_ms) * ending
    return voiced(envelope, related(rng, 42, 250, count), any_phase(rng, count))


def knocks(rng: Generator, count: int) -> np.ndarray:
    """Several modes struck at once, the higher ones shorter, as in a chest."""
    hz = related(rng, 30, 90, count)
    total = np.zeros((count, 2, LENGTH))
    for _ in range(4):
        decay_ms = related(rng, 0.4, 1.6, count) * 1000 / hz
        envelope = (1 - np.exp(-MS * hz / 300)) * np.exp(-MS / decay_ms)
        total += related(rng, 0.1, 1, count) * voiced(envelope, hz, any_phase(rng, count))
        hz = hz * related(rng, 1.4, 2.2, count)
    return normalised(total)


def ringing(rng: Generator, count: int) -> np.ndarray:
    """A chirp or a tone with a long resonant tail."""
    struck = np.choose(rng.integers(3, size=(count, 1, 1)),
                       [family(rng, count) for family in (varied_chirps, bursts, damped)])
    envelope = np.exp(-MS / log_uniform(rng, 12, 60, (count, 1, 1))) * (MS[-1] - MS)
    ring = voiced(envelope, log_uniform(rng, 35, 180, (count, 1, 1)), np.zeros(1))
    tail = np.fft.irfft(np.fft.rfft(struck, 1024) * np.fft.rfft(ring, 1024))[..., LEAD:]
    tail = normalised(tail[..., :LENGTH] * np.minimum((MS[-1] - MS) / 40, 1))
    return normalised(struck + log_uniform(rng, 0.2, 2, (count, 1, 1)) * tail)


def thuds(rng: Generator, count: int) -> np.ndarray:
    """Third and fourth heart sounds."""
    u = np.minimum(MS / rng.uniform(35, 90, (count, 2, 1)), 1)
    envelope = np.sin(np.pi * u ** rng.uniform(0.4, 1, (count, 2, 1))) ** 2
    return voiced(envelope, rng.uniform(22, 70, (count, 2, 1)), any_phase(rng, count))


def snaps(rng: Generator, count: int) -> np.ndarray:
    """Opening snaps and clicks."""
    hz = log_uniform(rng, 120, 480, (count, 2, 1))
    decay_ms = log_uniform(rng, 0.5, 1.4, (count, 2, 1)) * 1000 / hz
    envelope = (1 - np.exp(-MS / log_uniform(rng, 0.1, 3, (count, 2, 1)))) * np.exp(-MS / decay_ms)
    return voiced(envelope, hz, any_phase(rng, count))
