# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""Made heart sounds and murmurs. They are made otherwise than the simulator's, and over wider
ranges, so that a model cannot learn one maker's habits."""

import numpy as np
from scipy import fft

from harness.chance import Random, decibels, log_uniform, pick
from harness.core import RATE

SOUND_KINDS = {"hann": 0.22, "gaussian": 0.14, "damped": 0.22, "chirp": 0.14, "noise": 0.28}


def shaped(audio: np.ndarray, low_hz: float, high_hz: float, order: float) -> np.ndarray:
    """`audio` through a zero-phase band-pass with slopes of 6 dB an octave for each order."""
    size = fft.next_fast_len(len(audio), True)
    hz = fft.rfftfreq(size, 1 / RATE).astype(np.float32) + 1
    low, high = (np.exp(np.minimum(2 * order * np.log(ratio), 40))
                 for ratio in (low_hz / hz, hz / high_hz))
    spectrum = fft.rfft(audio.astype(np.float32), size) / np.sqrt((1 + low) * (1 + high))
    return fft.irfft(spectrum, size)[:len(audio)]


def band_noise(rng: Random, count: int, low_hz: float, high_hz: float) -> np.ndarray:
    """With a mean square of 1."""
    noise = shaped(rng.standard_normal(count, np.float32), low_hz, high_hz, rng.uniform(1.5, 7))
    return noise / noise.std()


def transient(rng: Random, hz: float, length_s: float, kind: str = "") -> np.ndarray:
    """A sound of one of SOUND_KINDS, with a peak of 1."""
    kind = kind or pick(rng, SOUND_KINDS)
    along = np.linspace(0, 1, max(round(length_s * RATE), 8))
    turns = hz * length_s * (1.5 * along - 0.5 * along ** 2 if kind == "chirp" else along)
    wave = np.sin(2 * np.pi * (turns + rng.random()))
    if kind == "noise":
        wave = band_noise(rng, 512, 0.6 * hz, 1.7 * hz)[:len(along)]
    elif rng.random() < 0.35:
        wave += decibels(rng, -20, -2) * np.sin(2 * np.pi * turns * rng.uniform(1.4, 3))
    if kind == "gaussian":
        envelope = np.exp(-18 * (along - 0.5) ** 2) - np.exp(-4.5)
    elif kind == "hann" or (kind == "noise" and rng.random() < 0.5):
        envelope = np.abs(np.sin(np.pi * along ** rng.choice((1, 1, 0.7)))) ** rng.uniform(1, 2.5)
    else:
        envelope = (np.exp(-rng.uniform(1.5, 4) * along) * (1 - along ** 2)
                    * (1 - np.exp(-along * log_uniform(rng, 6, 100))))
    sound = (wave + rng.choice((0, 0, 0.02, 0.1)) * rng.standard_normal(len(along))) * envelope
    return sound / np.abs(sound).max()


def add(track: np.ndarray, start_s: float, sound: np.ndarray) -> None:
    first = round(start_s * RATE)
    if 0 <= first < len(track):
        track[first:first + len(sound)] += sound[:len(track) - first]


def repeated(rng: Random, count: int, starts_s: np.ndarray, sound: np.ndarray,
             swing: float) -> np.ndarray:
    """The same sound at each start, louder or softer by about `swing` nepers each time."""
    track = np.zeros(count, np.float32)
    for start_s, gain in zip(starts_s, np.exp(rng.normal(0, swing, len(starts_s)))):
        add(track, start_s, sound * gain)
    return track


def contour(rng: Random, shape: str, lowest: float = 0.0) -> np.ndarray:
    """A murmur's amplitude at 64 moments. One that swells or fades does so from or to `lowest`."""
    along = np.linspace(0, 1, 64)
    if shape == "plateau":
        body = (1 + rng.uniform(-0.35, 0.35) * (along - 0.5)
                - rng.uniform(0, 0.7) * (along - 0.5) ** 2)
    elif shape == "diamond":
        rise = np.interp(along, (0, rng.uniform(0.33, 0.67), 1), (0, 1, 0))
        body = (np.sin(np.pi / 2 * rise) if rng.random() < 0.5 else rise) ** rng.uniform(0.8, 1.6)
        body = np.maximum(body, rng.choice((0, 0, 0.15)))
    elif shape == "two humps":
        dip = rng.uniform(0.55, 0.75)
        body = np.interp(along, (0, rng.uniform(0.05, 0.3), dip, 1),
                         (rng.random(), rng.uniform(0.5, 1), rng.uniform(0, 0.5),
                          rng.uniform(0.5, 1.3)))
    else:
        fall = (np.exp(-rng.uniform(1.6, 3.2) * along) if rng.random() < 0.3
                else (1 - along) ** rng.uniform(0.7, 1.7))
        body = (lowest + (1 - lowest) * fall)[::1 if shape == "decrescendo" else -1]
    edges = np.minimum(along / rng.uniform(0.02, 0.12), (1 - along) / rng.uniform(0.02, 0.12))
    return body * np.minimum(edges, 1)


def murmur(rng: Random, count: int, spans_s: np.ndarray, amplitudes: np.ndarray, low_hz: float,
           high_hz: float) -> np.ndarray:
    """Noise, or now and then a musical tone, under the contour in each span."""
    envelope = np.zeros(count, np.float32)
    swing = rng.choice((0, 0.1, 0.25))
    for start_s, end_s in spans_s:
        moments = np.linspace(0, len(amplitudes) - 1, max(round((end_s - start_s) * RATE), 2))
        add(envelope, start_s, np.interp(moments, np.arange(len(amplitudes)), amplitudes)
            * np.exp(rng.normal(0, swing)))
    wave = band_noise(rng, count, low_hz, high_hz)
    if rng.random() < 0.07:
        hz = max(np.sqrt(low_hz * high_hz), 80)
        wave = rng.uniform(0, 0.4) * wave + np.sin(2 * np.pi * hz / RATE * np.arange(count))
    elif rng.random() < 0.15:  # a harsh one
        wave *= 1 + 0.4 * band_noise(rng, count, 10, 50)
    return envelope * wave
