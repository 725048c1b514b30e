# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""Prints the live tracker's and the gate's figures, on data that it was not trained on."""

import argparse
import functools
from typing import Any

import numpy as np
from scipy import signal

from harness import data, noise
from harness.chance import rms
from harness.core import FRAME, RATE
from harness.data import DIASTOLE, S1, S2
from harness.scoring import Tally
from harness.simulate import simulate
from harness.tracker import drive
from harness.tracker.patients import FINDINGS
from harness.tracker.scene import labelled
from train.tables import heading, row

SETS = [name for name in ("circor/check", "cinc2016/check") if (data.DATA / name).is_dir()]

Case = tuple[np.ndarray, np.ndarray]  # audio and labels


@functools.lru_cache(maxsize=None)
def cases(folder: str, database: str = "") -> list[Case]:
    found = [(r.audio(), r.labels()) for r in data.recordings(folder)
             if r.facts.get("database", "").startswith(database)]
    return [(audio, labels) for audio, labels in found if S1 in labels[:, 2]]


def tally(group: list[Case], way: str, skip_s: float = 0.0, **options: Any) -> Tally:
    """`way` is "meters", for the sounds that the live meters get, or the gate's timing."""
    result = Tally()
    for audio, labels in group:
        found = (drive.listen(audio, **options)[0] if way == "meters"
                 else drive.gate_labels(audio, way, **options))
        result.add(labels, found, skip_s)
    return result


def recordings() -> None:
    heading("F1", *SETS)
    row("Teager threshold", *(tally(cases(s), "meters", detector="teager").f1 for s in SETS))
    for way in ("live", "precise", "meters"):
        row(f"Tracker, {way}", *(tally(cases(s), way).f1 for s in SETS))
    for way in ("live", "meters"):
        row(f"Tracker, {way}, after 3 s", *(tally(cases(s), way, 3.0).f1 for s in SETS))
    row("Mean edge error, ms", *(f"{tally(cases(s), 'meters').edge_error_ms:.1f}" for s in SETS))
    row("Share with a heart rate",
        *(np.mean([np.isfinite(drive.listen(x)[1]).any() for x, _ in cases(s)]) for s in SETS))


def databases() -> None:
    if "cinc2016/check" in SETS:
        heading("F1 by database of cinc2016/check", *"abe")
        for way in ("live", "meters"):
            row(way, *(tally(cases("cinc2016/check", name), way).f1 for name in "abe"))


def invariance() -> None:
    group = [case for s in SETS for case in cases(s)[::3]]
    heading("Every third recording", "F1 live", "F1 meters")
    for level_db, rate_hz in ((0, RATE), (-60, RATE), (0, 8000), (0, 44100), (0, 48000)):
        changed = [(signal.resample_poly(x, rate_hz, RATE) * 10 ** (level_db / 20), labels)
                   for x, labels in group]
        row(f"{level_db} dB, {rate_hz} Hz",
            *(tally(changed, way, rate_hz=rate_hz).f1 for way in ("live", "meters")))


def findings() -> None:
    heading("Simulated, eight patients of 30 s", "F1 live", "F1 meters")
    for name, controls in FINDINGS.items():
        patients = (simulate(30, seed=70001 + k, **controls) for k in range(8))
        group = [(patient.audio, patient.labels) for patient in patients]
        row(name, tally(group, "live").f1, tally(group, "meters").f1)


def relock() -> None:
    """Another patient's labelled time follows a knock 20 dB above the heart."""
    rng = np.random.default_rng(0)
    heading("F1 live, after a knock and a new patient", "0-1 s", "1-2 s", "2-3 s", "3-5 s")
    for name in SETS:
        totals = {span: Tally() for span in ((0, 1), (1, 2), (2, 3), (3, 5))}
        for (before, _), (audio, labels) in zip(cases(name), cases(name)[7:]):
            start = labels[labels[:, 2] > 0][0, 0]
            lead = np.r_[before[:6 * RATE] / rms(before),
                         10 * noise.make(rng, "knocks", RATE // 2)]
            found = drive.gate_labels(np.r_[lead, audio[int(start * RATE):] / rms(audio)], "live")
            found[:, :2] += start - len(lead) / RATE
            for (low, high), total in totals.items():
                total.add(labels, found, start + low, start + high)
        row(name, *(total.f1 for total in totals.values()))


def no_heart() -> None:
    rng = np.random.default_rng(0)
    heading("100 clips of 15 s", "Never a heart rate", "Time in phase 0, live")
    for kind in noise.KINDS:
        if kind != "lung" or (data.DATA / "manikin").is_dir():
            clips = [noise.make(rng, kind, 15 * RATE, "check") for _ in range(100)]
            row(kind, np.mean([np.isnan(drive.listen(x)[1]).all() for x in clips]),
                np.mean([drive.gate(x, "live", output="phase")[::FRAME] == 0 for x in clips],
                        dtype=float))


def gate() -> None:
    heading("Median share of energy kept",
            *(f"{s} {sound}" for s in SETS for sound in ("S1", "S2")))
    for timing in ("live", "precise"):
        for hear in ("s1", "s2", "gaps"):
            cells: list[float] = []
            for name in SETS:
                kept = []
                for audio, labels in cases(name):
                    states = labelled(audio, labels).states
                    before, after = (np.bincount(states, np.square(x), DIASTOLE + 1)[[S1, S2]]
                                     for x in (audio, drive.gate(audio, timing, hear)))
                    kept.append(after / (before + 1e-30))
                cells += list(np.median(kept, axis=0))
            row(f"{timing}, listen={hear}", *cells)


def main() -> None:
    tables = {table.__name__: table for table in
              (recordings, databases, invariance, findings, relock, no_heart, gate)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="*", help=f"some of: {', '.join(tables)}")
    if not SETS:
        raise SystemExit(f"{data.DATA} holds no check recordings: see docs/how/data.md")
    for name in parser.parse_args().tables or tables:
        tables[name]()


if __name__ == "__main__":
    main()
