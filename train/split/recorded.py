# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""Real S2s and real background noise, cut out of labelled recordings."""

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator
from scipy import ndimage, signal

from harness import data
from harness.core import RATE
from train.split.sounds import LEAD, LENGTH, log_uniform, normalised

RUMBLE = signal.butter(2, 20, "highpass", fs=RATE, output="sos")
CRISP = signal.butter(2, (60, 450), "bandpass", fs=RATE, output="sos")
BEATS_A_RECORDING = 12
ONSET_SHARE = 0.3  # of the envelope's peak
NOISIEST = 0.12  # the envelope before the sound, over its peak

# How far an envelope may rise again, over its peak: in one component, and in a compact S2.
SINGLE_REBOUND = 0.07
COMPACT_REBOUND = 0.25


@dataclass
class Cuts:
    sounds: np.ndarray  # laid out as the synthetic components are
    rebounds: np.ndarray
    sources: np.ndarray  # the number of each sound's recording
    backgrounds: list[np.ndarray]


def envelope_of(samples: np.ndarray) -> np.ndarray:
    padded = signal.hilbert(samples, 1 << len(samples).bit_length())
    return ndimage.gaussian_filter1d(np.abs(padded[:len(samples)]), 4)


def rebound(envelope: np.ndarray) -> float:
    peak = int(envelope.argmax())
    sides = envelope[peak:], envelope[peak::-1]
    return max((side - np.minimum.accumulate(side)).max() for side in sides) / envelope[peak]


def cut_s2(audio: np.ndarray, start: int, end: int) -> tuple[np.ndarray, float] | None:
    """The S2 between two samples and its rebound, if it stands clear of the noise."""
    if start < 300 or end + 2 * LENGTH > len(audio) or end <= start:
        return None
    near = audio[start - 300:end + 2 * LENGTH]
    crisp = envelope_of(signal.sosfilt(CRISP, near))
    peak = 300 + int(crisp[300:300 + end - start].argmax())
    onset = peak - int((crisp[peak::-1] < ONSET_SHARE * crisp[peak]).argmax())
    if not 0 < peak - onset < 50 or crisp[onset - 120:onset - 30].mean() > NOISIEST * crisp[peak]:
        return None
    sound = near[onset - LEAD:onset - LEAD + LENGTH]
    span = slice(onset - 80, onset + 200)
    fade = np.interp(np.arange(LENGTH), [0, LEAD - 12, LEAD + 140, LEAD + 240], [0, 1, 1, 0])
    return sound * fade, max(rebound(crisp[span]), 0.6 * rebound(envelope_of(near)[span]))


def cut_all(recordings: list[data.Recording]) -> Cuts:
    found, backgrounds = [], []
    for number, recording in enumerate(recordings):
        labels = recording.labels()
        spans = np.rint(labels[:, :2] * RATE).astype(int)
        audio = signal.sosfilt(RUMBLE, recording.audio())
        for start, end in spans[labels[:, 2] == data.S2][:BEATS_A_RECORDING]:
            cut = cut_s2(audio, start, end)
            if cut:
                found.append((*cut, number))
        for start, end in spans[labels[:, 2] == data.DIASTOLE][:BEATS_A_RECORDING]:
            if end - start > 500 and end < len(audio):
                backgrounds.append(audio[start + 60:end - 60].astype(np.float32))
    sounds, rebounds, sources = map(np.array, zip(*found))
    return Cuts(normalised(sounds), rebounds, sources, backgrounds)


def pairs(rng: Generator, cuts: Cuts, count: int, most_rebound: float) -> np.ndarray:
    """Pairs of unrelated S2s, each played a little slower or faster, of either polarity."""
    pool = cuts.sounds[cuts.rebounds <= most_rebound]
    fine = signal.resample_poly(pool, 4, 1, axis=-1)
    speed = log_uniform(rng, 0.75, 1.2, (count, 2, 1))
    at = np.rint(4 * (LEAD + speed * (np.arange(LENGTH) - LEAD))).astype(int)
    chosen = fine[rng.integers(len(pool), size=(count, 2, 1)), at.clip(0, 4 * LENGTH - 1)]
    return normalised(chosen * rng.choice([-1, 1], (count, 2, 1)))
