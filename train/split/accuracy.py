# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""Prints the split meter's figures."""

import argparse
import itertools
from collections import Counter
from typing import Callable, Iterable

import numpy as np
from numpy.random import Generator
from scipy import signal

from harness import core, data, simulate
from harness.split import meter, trials
from train.split import pulmonary, recorded, sounds

SPLITS_MS = np.arange(10, 61, 10)
SNRS_DB = {"clean": 80, "15 dB": 15, "10 dB": 10, "5 dB": 5}
FAMILIES = {"published chirps": trials.model, "chirps varied by 25%": trials.varied_chirps,
            "tone bursts": trials.tone_bursts, "damped tones": trials.damped_tones}
PATIENTS = 200  # in each row
BEATS = 15  # of each


def table(title: str, heads: Iterable[object], rows: Iterable[Iterable[object]]) -> None:
    heads = list(heads)
    print(f"\n{title}\n")
    top: list[Iterable[object]] = [heads, ["---"] * len(heads)]
    for row in itertools.chain(top, rows):
        print("| " + " | ".join(map(str, row)) + " |", flush=True)


class Bench:
    def __init__(self, use_labels: bool) -> None:
        self.rng = np.random.default_rng(2)
        self.use_labels = use_labels

    def read(self, heart: trials.Heart, method: str = "best") -> np.ndarray:
        """The split, the ratio and the confidence of each true S2; NaN where there is none."""
        reading = meter.measure(heart.audio, trials.RATE, method,
                                labels=heart.labels if self.use_labels else None)
        return np.array([reading.at(heart.s2_s, values)
                         for values in (reading.split_ms, reading.ratio, reading.confidence)])

    def model_row(self, method: str, noise: str) -> list[str]:
        pair = trials.model(self.rng)
        found = np.array([
            self.read(trials.heart(self.rng, [trials.s2_of(pair, ms)] * 20, SNRS_DB[noise]),
                      method)[0] for ms in SPLITS_MS])
        rms = np.sqrt(np.nanmean((found - SPLITS_MS[:, None]) ** 2))
        cells = [f"{np.nanmean(ms):.1f} ({np.nanstd(ms):.1f})" for ms in found]
        return [f"{method}, {noise}", *cells, f"{rms:.1f}", f"{np.isfinite(found).mean():.0%}"]

    def errors(self, family: trials.Pair, snr_db: float) -> np.ndarray:
        """For each beat the error in ms, that of the ratio in dB, and the confidence."""
        beats = []
        for _ in range(PATIENTS):
            a2, p2 = family(self.rng)
            true_ms = self.rng.uniform(20, 90, BEATS)
            split_ms, ratio, confidence = self.read(
                trials.heart(self.rng, [trials.s2_of((a2, p2), ms) for ms in true_ms], snr_db))
            true_ratio = np.abs(p2).max() / np.abs(a2).max()
            beats.append([split_ms - true_ms, 20 * np.log10(ratio / true_ratio), confidence])
        return np.abs(np.concatenate(beats, axis=1))

    def family_row(self, name: str, family: trials.Pair) -> list[str]:
        error_ms, error_db, _ = self.errors(family, 15)
        return [name, f"{np.isfinite(error_ms).mean():.1%}", f"{np.nanmedian(error_ms):.1f}",
                f"{np.mean(error_ms <= 6):.1%}", f"{np.nanmedian(error_db):.1f}"]

    def noise_row(self, snr_db: float) -> list[str]:
        error_ms, _, confidence = self.errors(self.any_family, snr_db)
        measured = np.isfinite(error_ms)
        if not measured.any():
            return [f"{snr_db} dB", "0%", "", ""]
        return [f"{snr_db} dB", f"{measured.mean():.0%}", f"{confidence[measured].mean():.2f}",
                f"{np.mean(error_ms[measured] <= 8):.0%}"]

    @staticmethod
    def any_family(rng: Generator) -> tuple[np.ndarray, np.ndarray]:
        return list(FAMILIES.values())[rng.integers(len(FAMILIES))](rng)

    def singles(self, family: trials.Pair, murmur: bool = False,
                beside: Callable[[Generator, np.ndarray], np.ndarray] | None = None) -> str:
        found = []
        for _ in range(PATIENTS // 2):
            s2 = family(self.rng)[0]
            heart = trials.heart(self.rng, [beside(self.rng, s2) if beside else s2] * BEATS, 15)
            if murmur:
                trials.add_murmur(self.rng, heart)
            found.append(self.read(heart)[0])
        return f"{np.mean(np.array(found) == 0):.0%} ({np.mean(np.array(found) > 0):.0%})"

    def single_row(self, name: str, family: trials.Pair) -> list[str]:
        return [name, self.singles(family), self.singles(family, beside=trials.with_s3),
                self.singles(family, murmur=True), self.singles(family, beside=trials.with_ringing)]

    def pattern_row(self, pattern: str) -> list[object]:
        found: Counter[str] = Counter()
        while found.total() < PATIENTS:
            patient = simulate.random_patient(self.rng)
            if patient["split_pattern"] == pattern and patient["rhythm"] == "sinus":
                audio, labels, _ = simulate.simulate(30, **patient)
                found[meter.measure(audio, labels=labels if self.use_labels else None).pattern] += 1
        return [pattern, *(found[name] for name in meter.PATTERNS)]


def real_pairs(cuts: recorded.Cuts, most_rebound: float) -> trials.Pair:
    """Two S2s of different recordings, aligned on their onsets."""
    pool = np.flatnonzero(cuts.rebounds <= most_rebound)

    def pair(rng: Generator) -> tuple[np.ndarray, np.ndarray]:
        first = rng.choice(pool)
        second = rng.choice(pool[cuts.sources[pool] != cuts.sources[first]])
        return trials.balanced(rng, *(
            signal.resample_poly(cuts.sounds[i, :sounds.LEAD + 240], trials.RATE // core.RATE, 1)
            for i in (first, second)))

    return pair


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--labels", action="store_true",
                        help="take the sounds from the true labels instead of the tracker")
    bench = Bench(parser.parse_args().labels)
    table("The published chirps: mean (standard deviation) in ms over 20 beats",
          ["True split", *SPLITS_MS, "RMS error", "Measured"],
          (bench.model_row(method, noise) for method in meter.METHODS for noise in SNRS_DB))
    table("Single S2s at 15 dB: read as single (read as split)",
          ["A2", "Alone", "With S3", "After a murmur", "Ringing"],
          (bench.single_row(*family) for family in FAMILIES.items()))
    table("Noise, over the four synthetic families",
          ["SNR", "Measured", "Their mean confidence", "Of those within 8 ms"],
          map(bench.noise_row, (10, 5, 0, -5, -10)))
    table("Patterns of 30 s simulated patients", ["Truth", *meter.PATTERNS],
          map(bench.pattern_row, simulate.PATTERNS))

    check = data.recordings("circor/check")
    cuts = recorded.cut_all(check + data.recordings("cinc2016/check"))
    real = {"two real S2s of one hump each": real_pairs(cuts, recorded.SINGLE_REBOUND),
            "any two clear real S2s": real_pairs(cuts, np.inf)}
    table("Splits of 20-90 ms at 15 dB",
          ["Components", "Measured", "Median error (ms)", "Within 6 ms", "Ratio error (dB)"],
          (bench.family_row(*family) for family in (FAMILIES | real).items()))
    sites = [recording for recording in check if recording.facts["site"] == "PV"]
    table("Pulmonary-site recordings", ["Figure", "Value"],
          pulmonary.figures(sites, bench.use_labels))
    pulmonary.plot(sites, bench.use_labels, core.BUILD / "split-marks.png")


if __name__ == "__main__":
    main()
