# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""Prints the figures of docs/features.md."""

import csv
import json
import subprocess
import tempfile
from collections import Counter
from pathlib import Path
from typing import Any, Iterable

import numpy as np
import soundfile

from harness import core, data
from harness.features import channel
from harness.features.examine import (IRREGULAR, READING, REGULAR, TIMINGS, examine, timing_name,
                                      whole_beats)
from harness.scoring import auroc
from harness.simulate import random_patient, simulate
from train.features import corpus

SEED = 2026
PATIENTS = 300
HEARD = 0.5
NEAR_BPM = 3
SAME_BEAT_S = 0.1
PORT_BEATS = 9
PORT_LAG_S = 0.6


def share(hits: Iterable[Any]) -> str:
    found = np.array(list(hits), bool)
    return f"{100 * found.mean():.1f}% ({found.sum()}/{len(found)})"


def overall(audios: Iterable[np.ndarray]) -> np.ndarray:
    return np.array([examine(audio).overall for audio in audios], READING)


def _auscult(*words: object) -> None:
    subprocess.run([core.BUILD / "auscult", *map(str, words)], check=True,
                   stdout=subprocess.DEVNULL)


def behind_filter(audios: list[np.ndarray], band: str) -> list[np.ndarray]:
    """Through the filter plugin itself, in one run with a second of silence after each."""
    padded = [np.pad(audio, (0, core.RATE)) for audio in audios]
    with tempfile.TemporaryDirectory() as folder:
        soundfile.write(f"{folder}/in.wav", np.concatenate(padded), core.RATE, "FLOAT")
        _auscult("run", "-i", f"{folder}/in.wav", "-o", f"{folder}/out.wav",
                 "filter", f"band={band}")
        filtered = soundfile.read(f"{folder}/out.wav", dtype="float32")[0]
    return [part[:-core.RATE] for part in np.split(filtered, np.cumsum([*map(len, padded)])[:-1])]


def _port_errors(recording: data.Recording, beats: np.ndarray) -> list[float]:
    """After each run of nine labelled beats, against their mean."""
    port = examine(recording.audio()).live["heart_rate_bpm"]
    errors = []
    for run in (beats[i:i + PORT_BEATS] for i in range(len(beats) - PORT_BEATS + 1)):
        frame = int((run[-1, 4] + PORT_LAG_S) * core.RATE / core.FRAME)
        if np.array_equal(run[1:, 0], run[:-1, 4]) and frame < len(port):
            errors.append(port[frame] - 60 / np.mean(run[:, 4] - run[:, 0]))
    return errors


def _rate_where_labelled(table: Path, beats: np.ndarray) -> float:
    with table.open(newline="") as rows:
        lengths_ms = [float(row["interval_ms"]) for row in csv.DictReader(rows)
                      if np.abs(float(row["s1_start"]) - beats[:, 0]).min() < SAME_BEAT_S
                      and row["interval_ms"]]
    return 60000 / float(np.mean(lengths_ms)) if lengths_ms else np.nan


def report_heart_rate(folder: str) -> None:
    errors, port_errors = [], []
    with tempfile.TemporaryDirectory() as out:
        _auscult("analyze", "--out", out, "--write", "json,beats", data.DATA / folder)
        for recording in data.recordings(folder):
            beats = whole_beats(recording.labels())
            if len(beats) >= 2:
                summary = json.loads(Path(out, f"{recording.name}.json").read_text())
                found = [summary["heart_rate_bpm"] or np.nan,
                         _rate_where_labelled(Path(out, f"{recording.name}.beats.csv"), beats)]
                errors.append(np.array(found) - 60 / np.mean(beats[:, 4] - beats[:, 0]))
                port_errors += _port_errors(recording, beats)
    whole, labelled = (np.abs(errors) <= NEAR_BPM).T
    print(f"Heart rate within {NEAR_BPM} bpm, {folder}: whole recording {share(whole)},",
          f"where labelled {share(labelled)}, port", share(np.abs(port_errors) <= NEAR_BPM))


def report_quality() -> None:
    recordings = data.recordings("cinc2016/check")
    quality = overall(r.audio() for r in recordings)["quality"]
    good = np.array([r.facts["quality"] == "good" for r in recordings])
    print(f"Quality, cinc2016/check: AUROC {auroc(quality, good):.3f}, good kept",
          share(quality[good] >= HEARD), "poor dropped", share(quality[~good] < HEARD))
    for database in "be":
        rows = np.array([r.facts["database"] == database for r in recordings])
        print(f"  database {database}: AUROC {auroc(quality[rows], good[rows]):.3f}")


def report_murmur() -> None:
    cases = list(filter(None, map(corpus.real_case, data.recordings("circor/check"))))
    present = np.array([case.murmur == 1 for case in cases])
    audios = [case.audio for case in cases]
    unfiltered = overall(audios)
    for band in ("none", *channel.BANDS):
        scores = (unfiltered if band == "none" else overall(behind_filter(audios, band)))["murmur"]
        print(f"Murmur, circor/check, filter {band}: AUROC {auroc(scores, present):.3f},",
              "sensitivity", share(scores[present] >= HEARD),
              "specificity", share(~(scores[~present] >= HEARD)))
    pairs = [(TIMINGS[case.timing], timing_name(reading))
             for case, reading in zip(cases, unfiltered) if case.murmur and timing_name(reading)]
    print("  timing of those heard:", share(label == found for label, found in pairs))
    for (label, found), count in sorted(Counter(pairs).items()):
        print(f"    {label} heard as {found}: {count}")


def _report_cases(title: str, cases: list[corpus.Case], readings: np.ndarray) -> None:
    print(title)
    for name in ("murmur", "s3", "s4"):
        truth = np.array([getattr(case, name) == 1 for case in cases])
        heard = readings[name] >= HEARD
        print(f"  {name}: right {share(heard == truth)}, sensitivity {share(heard[truth])},",
              f"specificity {share(~heard[~truth])}")
    print("  timing of those heard:", share(
        timing_name(reading) == TIMINGS[case.timing] for case, reading in zip(cases, readings)
        if case.timing != corpus.UNKNOWN and timing_name(reading)))


def report_simulated(rng: np.random.Generator) -> None:
    patients = [random_patient(rng) for _ in range(PATIENTS)]
    cases = [corpus.simulated_case(patient, 20) for patient in patients]
    _report_cases("Simulated patients", cases, overall(case.audio for case in cases))
    clips = [corpus.simulated_case(patient | dict(noise=0, lungs=0, hum=0), 10)
             for patient in patients if 50 <= patient["rate"] <= 120][:PATIENTS // 2]
    audios = [clip.audio for clip in clips]
    _report_cases("Clean clips", clips, overall(audios))
    for band in channel.BANDS:
        heard = overall(behind_filter(audios, band))["murmur"] >= HEARD
        print(f"  murmur behind filter {band}: right", share(heard == [c.murmur for c in clips]))


def report_rhythm(rng: np.random.Generator) -> None:
    rhythms: dict[str, dict[str, Any]] = {"sinus": {}, "fibrillation": dict(rhythm="fibrillation"),
                                          "extra beats": dict(extra_beats=20)}
    for title, controls in rhythms.items():
        right, errors = [], []
        for _ in range(PATIENTS // 8):
            patient: dict[str, Any] = {**random_patient(rng), "rhythm": "sinus", "extra_beats": 0,
                                       **controls}
            audio, _, beats = simulate(30, **patient)
            reading = examine(audio).overall
            lengths_ms = 1000 * np.diff(beats["s1_start"])
            right.append(reading["regularity"] == (IRREGULAR if controls else REGULAR))
            errors.append([reading["sdnn_ms"] - lengths_ms.std(ddof=1),
                           reading["rmssd_ms"] - np.sqrt(np.mean(np.diff(lengths_ms) ** 2)),
                           reading["systole_ms"] - 1000 * np.median(beats["s2_start"]
                                                                    - beats["s1_start"]),
                           reading["heart_rate_bpm"] - 60000 / lengths_ms.mean()])
        sdnn, rmssd, systole, rate = np.nanmedian(np.abs(errors), axis=0)
        print(f"Rhythm, simulated {title}: right {share(right)}; median error of SDNN {sdnn:.1f},",
              f"RMSSD {rmssd:.1f}, systole {systole:.1f} ms, heart rate {rate:.1f} bpm")


def report_manikin() -> None:
    for title, held_out in (("Manikin, held out", True), ("Manikin, trained on", False)):
        cases = list(filter(None, map(corpus.real_case, corpus.manikin_hearts(held_out))))
        _report_cases(title, cases, overall(case.audio for case in cases))


def main() -> None:
    for folder in ("circor/check", "cinc2016/check"):
        report_heart_rate(folder)
    report_quality()
    report_murmur()
    report_simulated(np.random.default_rng(SEED))
    report_rhythm(np.random.default_rng(SEED))
    report_manikin()


if __name__ == "__main__":
    main()
