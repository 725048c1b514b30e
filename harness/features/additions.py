# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""Murmurs and extra sounds to add to a heart whose beats are known, and plain hearts to add them
to. They are made otherwise than the simulator's, and over wider ranges, so that a model cannot
learn one maker's habits. Beats are rows as examine.whole_beats() gives them."""

import numpy as np
from scipy import fft

from harness.core import RATE

Random = np.random.Generator

# Where a murmur of each timing starts and ends, as ranges of shares of its gap, and its contours.
SYSTOLIC = (((-0.15, 0.03), (0.45, 0.65), ("fading", "fading", "diamond")),
            ((0.0, 0.25), (0.7, 0.92), ("diamond", "diamond", "diamond", "level")),
            ((0.35, 0.55), (0.97, 1.08), ("swelling", "level", "diamond")),
            ((-0.15, 0.05), (0.93, 1.1), ("level",)))
DIASTOLIC = (((-0.05, 0.05), (0.4, 0.85), ("fading", "fading", "fading", "level")),
             ((0.1, 0.35), (0.6, 0.85), ("diamond", "level", "fading")),
             ((0.5, 0.75), (0.95, 1.05), ("swelling", "swelling", "level")),
             ((-0.03, 0.06), (0.92, 1.03), ("level",)))
SHORTEST_MURMUR_S = 0.07


def log_uniform(rng: Random, low: float, high: float) -> float:
    return float(np.exp(rng.uniform(np.log(low), np.log(high))))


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
    noise = shaped(rng.standard_normal(count), low_hz, high_hz, rng.uniform(1.5, 6))
    return noise / noise.std()


def _add(track: np.ndarray, start_s: float, sound: np.ndarray) -> None:
    first = round(start_s * RATE)
    if 0 <= first < len(track):
        track[first:first + len(sound)] += sound[:len(track) - first]


def _transient(rng: Random, hz: float, length_s: float, kind: int) -> np.ndarray:
    """A tone burst, a damped tone, a falling chirp or a burst of noise, with a peak of 1."""
    along = np.linspace(0, 1, max(round(length_s * RATE), 8))
    turns = hz * length_s * (along if kind != 2 else 1.5 * along - 0.5 * along ** 2)
    wave = (band_noise(rng, 512, 0.6 * hz, 1.7 * hz)[:len(along)] if kind == 3
            else np.sin(2 * np.pi * (turns + rng.random())))
    envelope = (np.sin(np.pi * along) ** rng.uniform(1, 3) if kind in (0, 3)
                else (1 - np.exp(-along * rng.uniform(8, 60))) * np.exp(-3.5 * along) * (1 - along))
    sound = wave * envelope
    sound += rng.choice((0, 0, 0.1, 0.3)) * rng.standard_normal(len(along)) * envelope * 0.3
    return sound / np.abs(sound).max()


def sounds(rng: Random, count: int, starts_s: np.ndarray, hz: float, length_s: float,
           kind: int = -1) -> np.ndarray:
    """The same sound at each start, a little louder or softer each time."""
    sound = _transient(rng, hz, length_s, int(rng.integers(4)) if kind < 0 else kind)
    track = np.zeros(count)
    swing = rng.uniform(0, 0.25)
    for start_s in starts_s:
        _add(track, start_s + swing * rng.normal(0, 0.015), sound * np.exp(rng.normal(0, swing)))
    return track


def third_sound(rng: Random, count: int, beats: np.ndarray) -> np.ndarray:
    length_s = rng.uniform(0.035, 0.09)
    starts_s = np.minimum(beats[:, 2] + rng.uniform(0.115, 0.2),
                          0.55 * beats[:, 2] + 0.45 * beats[:, 4])
    return sounds(rng, count, starts_s, log_uniform(rng, 25, 100), length_s)


def fourth_sound(rng: Random, count: int, beats: np.ndarray) -> np.ndarray:
    length_s = rng.uniform(0.03, 0.08)
    starts_s = np.maximum(beats[:, 4] - rng.uniform(length_s + 0.01, 0.145),
                          0.35 * beats[:, 2] + 0.65 * beats[:, 4])
    return sounds(rng, count, starts_s, log_uniform(rng, 22, 95), length_s)


def decoy(rng: Random, count: int, beats: np.ndarray) -> np.ndarray:
    """A click, an opening snap, or the second part of a split S1 or S2."""
    kind = rng.choice(("click", "snap", "s1", "s2"), p=(0.5, 0.15, 0.1, 0.25))
    if kind == "click":
        starts_s = beats[:, 1] + rng.uniform(-0.05, 0.8) * (beats[:, 2] - beats[:, 1])
    elif kind == "snap":
        starts_s = beats[:, 2] + rng.uniform(0.05, 0.115)
    else:
        starts_s = beats[:, 0 if kind == "s1" else 2] + rng.uniform(0.03, 0.08)
        return sounds(rng, count, starts_s, log_uniform(rng, 50, 160), rng.uniform(0.03, 0.06))
    return sounds(rng, count, starts_s, log_uniform(rng, 100, 450), rng.uniform(0.008, 0.04))


def _contour(rng: Random, name: str) -> np.ndarray:
    along = np.linspace(0, 1, 64)
    bend = rng.uniform(0.6, 1.6)
    peak = rng.uniform(0.35, 0.65)
    body = {"level": 1 + rng.uniform(-0.4, 0.4) * (along - 0.5), "fading": (1 - along) ** bend,
            "swelling": along ** bend, "diamond": np.interp(along, (0, peak, 1), (0, 1, 0)) ** bend}
    return body[name] * np.clip(np.minimum(along, 1 - along) / rng.uniform(0.03, 0.15), 0, 1)


def murmur(rng: Random, count: int, beats: np.ndarray,
           timing: int) -> tuple[np.ndarray, float, float]:
    """A murmur of TIMINGS[timing] with an RMS of 1 where it is loudest, and its band's edges."""
    starts, ends, contours = (SYSTOLIC + DIASTOLIC)[timing]
    start, end = rng.uniform(*starts), rng.uniform(*ends)
    contour = _contour(rng, str(rng.choice(contours)))
    envelope = np.zeros(count)
    gaps = beats[:, 1:3] if timing < len(SYSTOLIC) else beats[:, 3:5]
    for first_s, last_s in gaps:
        length = round(max((end - start) * (last_s - first_s), SHORTEST_MURMUR_S) * RATE)
        _add(envelope, first_s + start * (last_s - first_s),
             np.interp(np.linspace(0, 63, length), np.arange(64), contour) * rng.uniform(0.8, 1.1))
    low_hz = log_uniform(rng, 25, 90) if timing in (5, 6) and rng.random() < 0.6 else (
        log_uniform(rng, 45, 280))
    high_hz = min(low_hz * rng.uniform(1.8, 5), 800)
    if rng.random() < 0.06:  # a musical murmur
        low_hz = high_hz = max(low_hz, 90)
        return envelope * np.sin(2 * np.pi * low_hz * np.arange(count) / RATE), low_hz, high_hz
    return envelope * band_noise(rng, count, low_hz, high_hz), low_hz, high_hz


def plain_heart(rng: Random, seconds: float) -> tuple[np.ndarray, np.ndarray]:
    """S1 and S2 with silence between them, as in a teaching clip, and the beats."""
    period_s = 60 / log_uniform(rng, *((55, 100) if rng.random() < 0.75 else (38, 160)))
    systole_s = min(0.33 * period_s ** 0.5 * rng.uniform(0.8, 1.2), 0.48 * period_s)
    swing = rng.choice((0, 0.02, 0.05))
    starts_s = np.cumsum(period_s * (1 + rng.normal(0, swing, int(seconds / period_s) + 2)))
    starts_s -= rng.random() * period_s
    s1_s, s2_s = min(rng.uniform(0.05, 0.16), 0.5 * systole_s), rng.uniform(0.035, 0.12)
    beats = np.column_stack([starts_s[:-1, None] + (0, s1_s, systole_s, systole_s + s2_s),
                             starts_s[1:]])
    count, hz, kind = round(seconds * RATE), log_uniform(rng, 35, 140), int(rng.integers(4))
    audio = (sounds(rng, count, beats[:, 0], hz, s1_s, kind) * log_uniform(rng, 0.5, 2.5)
             + sounds(rng, count, beats[:, 2], hz * rng.uniform(1, 1.9), s2_s, kind))
    return audio, beats[beats[:, 4] < seconds]
