# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""What makes a recording of a normal heart sound real, measured alike on people and on the
simulator. Levels are in dB beside the mean power of S1 and S2 from 25 to 800 Hz."""

from typing import NamedTuple, Optional

import numpy as np
from scipy import ndimage, signal

from harness.core import RATE
from harness.data import DIASTOLE, S1, S2, SYSTOLE

BAND_EDGES_HZ = 25 * 2 ** (np.arange(11) / 2)
BAND_HZ = np.sqrt(BAND_EDGES_HZ[:-1] * BAND_EDGES_HZ[1:])
BEAT_POINTS = (20, 35, 18, 70)  # that S1, systole, S2 and diastole get in the typical beat
FEWEST_BEATS = 8
BREATH_BAND = 6  # 200 to 283 Hz
SCRAPE_DB = 15  # a gap has a scrape if it rises this far above the usual gap's highest point


class Likeness(NamedTuple):
    sounds_db: np.ndarray  # in each band
    gaps_db: np.ndarray  # in each band, in the middle half of the median diastole
    beat_db: np.ndarray  # the envelope of the median beat
    gap_db: float  # all bands together
    swing_db: float  # the deviation of a sound's level from beat to beat
    sameness: float  # the correlation of a sound with the same sound of the next beat
    breath_db: float  # from the 20th to the 80th percentile of the gaps in BREATH_BAND
    scrapes: float  # the share of diastoles that have one


def _db(power: np.ndarray) -> np.ndarray:
    return 10 * np.log10(power + 1e-20)


def _band(audio: np.ndarray, low_hz: float, high_hz: float) -> np.ndarray:
    return signal.sosfiltfilt(
        signal.butter(3, (low_hz, high_hz), "bandpass", fs=RATE, output="sos"), audio)


def _beats(labels: np.ndarray, count: int) -> np.ndarray:
    """The five edges of each whole beat, in samples."""
    edges = np.array([[*labels[k:k + 4, 0], labels[k + 3, 1]] for k in range(len(labels) - 3)
                      if tuple(labels[k:k + 4, 2]) == (S1, SYSTOLE, S2, DIASTOLE)])
    edges = np.round(edges.reshape(-1, 5) * RATE).astype(int)
    return edges[(edges[:, 4] < count) & (np.diff(edges).min(axis=1) > 0.02 * RATE)]


def _sameness(sounds: list[np.ndarray]) -> float:
    return float(np.median([np.correlate(a, b, "full").max() / np.sqrt((a @ a) * (b @ b))
                            for a, b in zip(sounds, sounds[1:])]))


def likeness(audio: np.ndarray, labels: np.ndarray) -> Optional[Likeness]:
    """None if too few beats are labelled."""
    beats = _beats(labels, len(audio))
    if len(beats) < FEWEST_BEATS:
        return None
    whole = _band(audio, BAND_EDGES_HZ[0], BAND_EDGES_HZ[-1])
    bands = np.array([_band(audio, *edges) for edges in zip(BAND_EDGES_HZ, BAND_EDGES_HZ[1:])])
    power = np.vstack([bands, whole]) ** 2
    quarter = (beats[:, 4] - beats[:, 3]) // 4
    spans = (beats[:, 0:2], beats[:, 2:4],
             np.column_stack([beats[:, 3] + quarter, beats[:, 4] - quarter]))
    s1, s2, gap = (np.array([power[:, a:b].mean(axis=1) for a, b in span]) for span in spans)
    sounds = np.median(s1 + s2, axis=0) / 2
    gaps_db = _db(np.median(gap, axis=0) / sounds[-1])

    envelope = _db(ndimage.uniform_filter1d(np.abs(signal.hilbert(whole)) ** 2 / 2, RATE // 100)
                   / sounds[-1])
    points = np.cumsum((0, *BEAT_POINTS))
    laid = [envelope[np.interp(np.arange(points[-1]), points, edges).astype(int)]
            for edges in beats]
    highest = np.array([envelope[a:b].max() for a, b in spans[2]])
    return Likeness(
        sounds_db=_db(sounds[:-1] / sounds[-1]), gaps_db=gaps_db[:-1],
        beat_db=np.median(laid, axis=0), gap_db=gaps_db[-1],
        swing_db=float(np.mean([_db(sound[:, -1]).std() for sound in (s1, s2)])),
        sameness=float(np.mean([_sameness([whole[a:b] for a, b in span]) for span in spans[:2]])),
        breath_db=float(np.diff(np.percentile(_db(gap[:, BREATH_BAND]), (20, 80)))[0]),
        scrapes=float(np.mean(highest > np.median(highest) + SCRAPE_DB)))
