# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""Training scenes: an S2 of known split among whatever else a stethoscope hears around it."""

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator
from scipy import fft

from harness.core import RATE
from train.split import recorded, sounds
from train.split.sounds import LEAD, LENGTH, log_uniform

SAMPLES = 1024
ONSET_MS = 240.0
MS = (np.arange(SAMPLES) * 1000 / RATE - ONSET_MS).astype(np.float32)
HZ = fft.rfftfreq(SAMPLES, 1 / RATE)
BANK = 8000  # pairs in a family, noises in a colour, and filters

# The share of each family, and the places of some among them.
SYNTHETIC = {sounds.model: 0.13, sounds.varied_chirps: 0.1, sounds.scaled_chirps: 0.09,
             sounds.glides: 0.03, sounds.bursts: 0.2, sounds.damped: 0.08, sounds.knocks: 0.03,
             sounds.ringing: 0.1}
SINGLE_S2S, COMPACT_S2S = 0.18, 0.06
MODEL, RINGING, SINGLE, COMPACT = 0, 7, 8, 9


@dataclass
class Scenes:
    audio: np.ndarray
    split_ms: np.ndarray  # 0 if single, NaN if there is no S2
    log_ratio: np.ndarray
    family: np.ndarray


def place(components: np.ndarray, onset_ms: np.ndarray) -> np.ndarray:
    """Each component in a scene of its own, with its onset that long after A2's."""
    first = np.rint((ONSET_MS + onset_ms) * RATE / 1000).astype(int) - LEAD
    wide = np.zeros((len(components), SAMPLES + 2 * LENGTH), np.float32)
    windows = np.lib.stride_tricks.sliding_window_view(wide, LENGTH, axis=1, writeable=True)
    windows[np.arange(len(wide)), (first + LENGTH).clip(0, SAMPLES + LENGTH)] = components
    return wide[:, LENGTH:-LENGTH]


def unit_rms(noise: np.ndarray) -> np.ndarray:
    return (noise / (noise.std(axis=-1, keepdims=True) + 1e-20)).astype(np.float32)


def responses(rng: Generator) -> np.ndarray:
    """Chest pieces and band filters: two edges and a resonance, causal or of linear phase."""
    def draw(low: float, high: float) -> np.ndarray:
        return log_uniform(rng, low, high, (BANK, 1))

    def section(s: np.ndarray, q: np.ndarray | float) -> np.ndarray:
        return 1 / (s * s + s / q + 1)

    def edge(s: np.ndarray) -> np.ndarray:
        steep = rng.random((BANK, 1)) < 0.5
        return np.where(steep, section(s, 0.541) * section(s, 1.307), section(s, 0.707))

    s = 1j * np.maximum(HZ, 0.01)
    low_hz = np.where(rng.random((BANK, 1)) < 0.7, draw(15, 35), draw(35, 130))
    peak = s / draw(40, 300)
    q = draw(0.7, 4)
    resonance = 1 + (draw(0.5, 3) - 1) * (rng.random((BANK, 1)) < 0.4) * peak / q * section(peak, q)
    response = edge(low_hz / s) * edge(s / np.maximum(draw(150, 900), 3 * low_hz)) * resonance
    return np.where(rng.random((BANK, 1)) < 0.25, np.abs(response), response).astype(np.complex64)


class Stage:
    """Draws scenes from banks of sounds, noises and filters that it makes once."""

    def __init__(self, rng: Generator, cuts: recorded.Cuts) -> None:
        self.rng = rng
        self.pairs = np.stack(
            [family(rng, BANK) for family in SYNTHETIC]
            + [recorded.pairs(rng, cuts, BANK, limit)
               for limit in (recorded.SINGLE_REBOUND, recorded.COMPACT_REBOUND)])
        self.thuds = sounds.thuds(rng, BANK)[:, 0]
        self.snaps = sounds.snaps(rng, BANK)[:, 0]
        self.filters = responses(rng)
        self.white = rng.standard_normal((BANK, SAMPLES), np.float32)
        centre_hz = log_uniform(rng, 50, 400, (BANK, 1))
        q = log_uniform(rng, 0.5, 4, (BANK, 1))
        self.murmurs = self._coloured(1 / (1 + (q * (HZ / centre_hz - centre_hz / (HZ + 1))) ** 2))
        self.coloured = self._coloured((HZ > 15) * (HZ + 15) ** -rng.uniform(0.3, 2, (BANK, 1)))
        self.rooms = unit_rms(np.stack([np.pad(cut, (SAMPLES, 0), "reflect")[-SAMPLES:]
                                        for cut in cuts.backgrounds]))

    def _coloured(self, gains: np.ndarray) -> np.ndarray:
        return unit_rms(fft.irfft(fft.rfft(self.rng.standard_normal((BANK, SAMPLES))) * gains))

    def _pick(self, bank: np.ndarray, count: int) -> np.ndarray:
        return bank[self.rng.integers(len(bank), size=count)]

    def _some(self, count: int, share: float) -> np.ndarray:
        return np.flatnonzero(self.rng.random(count) < share)

    def _level(self, low: float, high: float, count: int) -> np.ndarray:
        return log_uniform(self.rng, low, high, (count, 1)).astype(np.float32)

    def _ramp(self, at_ms: np.ndarray, shortest_ms: float, longest_ms: float) -> np.ndarray:
        """0 until `at_ms`, then up to 1."""
        since_ms = MS - at_ms[:, None].astype(np.float32)
        return (since_ms / self._level(shortest_ms, longest_ms, len(at_ms))).clip(0, 1)

    def _splits(self, family: np.ndarray) -> np.ndarray:
        rng, count = self.rng, len(family)
        narrowest = np.select([family == MODEL, family == COMPACT, family == RINGING], [8, 25, 20],
                              12)
        widest = np.where(rng.random(count) < np.where(family == SINGLE, 0.6, 0.3), 50, 98)
        widest[(family == MODEL) & (rng.random(count) < 0.4)] = 15  # the hardest to tell from one
        single = rng.random(count) < np.select([family == COMPACT, family == RINGING], [0, 0.75],
                                               0.27)
        return np.rint(2 * rng.uniform(narrowest, widest)) / 2 * ~single

    def _ratios(self, split_ms: np.ndarray, family: np.ndarray) -> np.ndarray:
        """A faint sound far from a loud one is more often a knock than a part of S2."""
        count = len(family)
        ratio = self._level(0.27, 1.7, count)
        lopsided = self.rng.random(count) < np.where(split_ms < 55, 0.35, 0.15)
        ratio[lopsided] = self._level(0.14, 4, int(lopsided.sum()))
        ratio[(family == MODEL) & (self.rng.random(count) < 0.4)] = 1
        return ratio

    def _add_sounds(self, audio: np.ndarray, split_ms: np.ndarray, family: np.ndarray) -> None:
        """S3, opening snap, stray clicks, and the S1s of a fast heart."""
        rng, any_sound = self.rng, self.pairs.reshape(-1, LENGTH)
        for bank, share, earliest_ms, latest_ms, loudest in (
                (self.thuds, 0.2, 100, 190, 1.3), (self.snaps, 0.06, 60, 125, 1),
                (self.snaps, 0.08, -125, -35, 1.3), (any_sound, 0.12, -240, -140, 2),
                (any_sound, 0.1, 125, 220, 2)):
            rows = self._some(len(audio), share)
            if bank is self.snaps:
                rows = rows[family[rows] < SINGLE]  # a real P2 can be as short and as high
            onset_ms = rng.uniform(earliest_ms, latest_ms, len(rows))
            if earliest_ms > 0:
                onset_ms = np.maximum(onset_ms, split_ms[rows] + 30)
            level = self._level(loudest / 6, loudest, len(rows))
            audio[rows] += place(self._pick(bank, len(rows)) * level, onset_ms)

    def _add_murmurs(self, audio: np.ndarray, split_ms: np.ndarray) -> None:
        rows = self._some(len(audio), 0.2)
        count = len(rows)
        ending = self._ramp(self.rng.uniform(-25, 50, count) + MS[0] + MS[-1], 4, 90)[:, ::-1]
        audio[rows] += self._pick(self.murmurs, count) * self._level(0.04, 0.45, count) * ending

        rows = self._some(len(audio), 0.11)
        count = len(rows)
        start_ms = self.rng.uniform(0, 1, count) * (split_ms[rows] + 60)
        fading = np.exp(-np.maximum(MS, 0) / self._level(100, 600, count))
        audio[rows] += (self._pick(self.murmurs, count) * self._level(0.04, 0.3, count)
                        * self._ramp(start_ms, 4, 50) * fading)

    def _noise(self, s2: np.ndarray, split_ms: np.ndarray, family: np.ndarray) -> np.ndarray:
        rng, count = self.rng, len(s2)
        snr_db = np.select([rng.random(count) < 0.25, rng.random(count) < 0.25],
                           [rng.uniform(20, 55, count), rng.uniform(-4, 10, count)],
                           rng.uniform(10, 22, count))
        snr_db -= 6 * (family == MODEL)
        power = np.einsum("ij,ij->i", s2, s2) / ((split_ms + 60) * RATE / 1000)
        noise = self._pick(self.white, count) * np.float32(np.sqrt(2))  # half lies above 500 Hz
        real = np.flatnonzero((family >= SINGLE) & (rng.random(count) < 0.7))
        for bank, rows in ((self.coloured, self._some(count, 0.15)),
                           (self.rooms, self._some(count, 0.12)), (self.rooms, real)):
            noise[rows] = self._pick(bank, len(rows)) + noise[rows] * self._level(0.01, 0.3,
                                                                                  len(rows))
        rows = self._some(count, 0.04)
        turns = rng.choice([50, 60, 100, 120], (len(rows), 1)) * MS / 1000
        noise[rows] += self._level(0.3, 2, len(rows)) * np.sin(
            2 * np.pi * (turns + rng.random((len(rows), 1))))
        return noise * np.sqrt(power / 10 ** (snr_db / 10)).astype(np.float32)[:, None]

    def _spoil(self, audio: np.ndarray, split_ms: np.ndarray) -> None:
        """A gate or a pair of scissors, and an overdriven input."""
        rows = self._some(len(audio), 0.12)
        end_ms = split_ms[rows] + self.rng.uniform(45, 120, len(rows))
        audio[rows] *= (self._ramp(self.rng.uniform(-60, 8, len(rows)).clip(None, -1), 0.5, 8)
                        * (1 - self._ramp(end_ms, 0.5, 15)))
        rows = self._some(len(audio), 0.04)
        limit = np.abs(audio[rows]).max(axis=1, keepdims=True) * self._level(0.35, 0.9, len(rows))
        audio[rows] = audio[rows].clip(-limit, limit)

    def draw(self, count: int) -> Scenes:
        rng = self.rng
        shares = [*SYNTHETIC.values(), SINGLE_S2S, COMPACT_S2S]
        family = rng.choice(len(shares), count, p=shares)
        pair = self.pairs[family, rng.integers(BANK, size=count)]
        rows = self._some(count, 0.03)
        pair[rows, 1] = self.pairs[rng.integers(RINGING, size=len(rows)), rows % BANK, 1]
        rows = self._some(count, 0.1)
        pair[rows] = pair[rows, ::-1]
        split_ms = self._splits(family)
        ratio = self._ratios(split_ms, family)
        first = place(pair[:, 0], np.zeros(count)) / np.maximum(ratio, 1)
        second = place(pair[:, 1], split_ms) * np.minimum(ratio, 1) * (split_ms > 0)[:, None]

        around = self._noise(first + second, split_ms, family)
        self._add_sounds(around, split_ms, family)
        self._add_murmurs(around, split_ms)
        rows = self._some(count, 0.45)
        response = self._pick(self.filters, len(rows))
        for part in first, second, around:
            part[rows] = fft.irfft(fft.rfft(part[rows]) * response)
        log_ratio = np.log((np.abs(second).max(axis=1) + 1e-9) / np.abs(first).max(axis=1))

        audio = first + second + around
        rows = self._some(count, 0.03)
        audio[rows] = self._noise(first[rows], split_ms[rows], family[rows])
        self._spoil(audio, split_ms)
        split_ms[rows] = np.nan
        return Scenes(audio, split_ms, log_ratio, family)
