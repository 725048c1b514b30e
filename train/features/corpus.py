# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""The murmur network's examples: real and made hearts, with and without added findings, through
random channels. Every source gives both answers, so the source tells the network nothing."""

import zlib
from dataclasses import dataclass, field, replace
from typing import Iterator, Optional

import numpy as np
from scipy import signal

from harness import data
from harness.core import RATE
from harness.features import additions, channel
from harness.features.additions import Random, log_uniform
from harness.features.examine import TIMINGS, whole_beats
from harness.simulate import random_patient, simulate

UNKNOWN = -1
LONGEST_S = 14.0
FEWEST_BEATS = 5
SIMULATED_TIMES = ("early", "mid", "late", "holo")
MANIKIN_TIMINGS = {"early systolic murmur": 0, "mid systolic murmur": 1,
                   "late systolic murmur": 2, "late diastolic murmur": 6}


@dataclass(frozen=True)
class Case:
    """A recording and the truth about it, which is 0, 1 or UNKNOWN."""
    audio: np.ndarray
    source: str
    murmur: int = 0
    timing: int = UNKNOWN  # an index of TIMINGS
    s3: int = 0
    s4: int = 0
    lowest_hz: float = 0.0  # of the murmur, where that is known
    beats: np.ndarray = field(default_factory=lambda: np.zeros((0, 5)))


def fold(recording: data.Recording, folds: int) -> int:
    return zlib.crc32(recording.patient.encode()) % folds


def manikin_hearts(held_out: bool) -> list[data.Recording]:
    """Every other recording of each finding is kept out of training, to report on."""
    hearts = [r for r in data.recordings("manikin/train") if r.facts["organ"] == "heart"]
    return sorted(hearts, key=lambda r: (r.facts["finding"], r.name))[held_out::2]


def real_case(recording: data.Recording) -> Optional[Case]:
    """None where the labels do not say whether a murmur is heard. Nobody labelled S3 and S4 in
    the patients: they count as absent, which most are."""
    facts = recording.facts
    if "finding" in facts:
        timing = MANIKIN_TIMINGS.get(facts["finding"], UNKNOWN)
        return Case(recording.audio(), "manikin", int(timing != UNKNOWN), timing,
                    int(facts["finding"] == "s3"), int(facts["finding"] == "s4"))
    if facts.get("murmur") not in ("present", "absent") and facts.get("verdict") != "normal":
        return None
    timing = TIMINGS.index(facts["systolic_timing"]) if facts.get("systolic_timing") else UNKNOWN
    return Case(recording.audio(), "circor" if "murmur" in facts else "cinc",
                int(facts.get("murmur") == "present"), timing,
                beats=whole_beats(recording.labels()))


def excerpt(rng: Random, case: Case) -> Case:
    """A stretch of consecutive labelled beats, or all of a recording that has none."""
    breaks = np.flatnonzero(case.beats[1:, 0] != case.beats[:-1, 4]) + 1
    run = max(np.split(case.beats, breaks), key=len)
    if len(run) < FEWEST_BEATS:
        return replace(case, audio=case.audio[:round(2 * LONGEST_S * RATE)], beats=run[:0])
    start_s = rng.uniform(run[0, 0], max(run[0, 0], run[-1, 4] - LONGEST_S))
    end_s = min(start_s + LONGEST_S, run[-1, 4] + 0.1)
    return replace(case, audio=case.audio[round(start_s * RATE):round(end_s * RATE)],
                   beats=run[(run[:, 0] >= start_s) & (run[:, 4] <= end_s)] - start_s)


def _stretched(rng: Random, case: Case) -> Case:
    """Slower and lower, mostly: CirCor's hearts are children's."""
    up = int(rng.integers(17, 29 if case.source == "circor" else 24))
    return replace(case, audio=signal.resample_poly(case.audio, up, 20), beats=case.beats * up / 20)


def _floor(audio: np.ndarray, beats: np.ndarray, low_hz: float, high_hz: float) -> float:
    """The usual RMS of a band in mid-diastole, which an addition has to exceed to be heard."""
    band = additions.shaped(audio, 0.8 * low_hz, 1.25 * high_hz, 4)
    middles = np.rint((beats[:, 3] + beats[:, 4]) / 2 * RATE).astype(int)
    return float(np.median(band.take(middles[:, None] + np.arange(-80, 80), mode="clip").std(1)))


def with_findings(rng: Random, case: Case) -> Case:
    audio, beats = case.audio.astype(float), case.beats
    count = len(audio)
    peak = np.quantile(np.abs(additions.shaped(audio, 25, 800, 2)), 0.997)
    if not case.murmur and rng.random() < 0.42:
        timing = int(rng.choice(len(TIMINGS), p=(0.1, 0.14, 0.12, 0.1, 0.19, 0.14, 0.14, 0.07)))
        timings = [timing] + [int(rng.integers(4))] * (timing >= 4 and rng.random() < 0.2)
        for each in timings:
            sound, low_hz, high_hz = additions.murmur(rng, count, beats, each)
            floor = _floor(case.audio, beats, low_hz, high_hz)
            audio += sound * max(peak * log_uniform(rng, 0.025, 0.55), floor * rng.uniform(3, 6))
        case = replace(case, murmur=1, timing=timing if len(timings) == 1 else UNKNOWN,
                       lowest_hz=low_hz)
    floor = _floor(case.audio, beats, 25, 80)
    for name, make in (("s3", additions.third_sound), ("s4", additions.fourth_sound)):
        if rng.random() < 0.17:
            audio += make(rng, count, beats) * max(peak * log_uniform(rng, 0.12, 0.9), 4.5 * floor)
            case = replace(case, **{name: 1})  # type: ignore[arg-type]
    for _ in range(rng.choice(3, p=(0.55, 0.37, 0.08))):
        audio += additions.decoy(rng, count, beats) * peak * log_uniform(rng, 0.15, 1.2)
    return replace(case, audio=audio)


def through_channel(rng: Random, case: Case) -> Case:
    audio = channel.smeared(rng, case.audio) if rng.random() < 0.15 else case.audio
    if rng.random() < 0.5:
        loudest = 0.5 if not (case.murmur or case.s3 or case.s4) else 0.15
        noise = channel.noise(rng, len(audio)) * log_uniform(rng, 0.003, loudest)
        audio = audio + noise * audio.std()
    if rng.random() < 0.45:
        audio = channel.stethoscope(rng, audio)
    if rng.random() < 0.4:
        band = str(rng.choice(channel.BANDS))
        audio = channel.through_band(audio, band)
        if band in ("wavelet", "linear") and case.lowest_hz > 150:
            case = replace(case, murmur=UNKNOWN, timing=UNKNOWN)
        if band == "diaphragm":
            case = replace(case, s3=UNKNOWN * case.s3, s4=UNKNOWN * case.s4)
    return replace(case, audio=audio)


def varied(rng: Random, case: Case) -> Case:
    """A real recording as another patient, stethoscope or editor might have left it."""
    case = excerpt(rng, case)
    if rng.random() < 0.6:
        case = _stretched(rng, case)
    if len(case.beats) >= FEWEST_BEATS - 1:
        if rng.random() < 0.2:
            case = replace(case, audio=channel.cleaned(rng, case.audio, case.beats,
                                                       bool(case.murmur) or rng.random() < 0.3))
        if rng.random() < (0.3 if case.murmur else 0.75):
            case = with_findings(rng, case)
            case = replace(case, source=f"{case.source} with additions")
    return through_channel(rng, case)


def simulated_case(patient: dict, seconds: float = LONGEST_S) -> Case:
    audio, labels, _ = simulate(seconds, **patient)
    times = [4 * i + SIMULATED_TIMES.index(patient[gap]) if patient[gap] in SIMULATED_TIMES
             else UNKNOWN for i, gap in enumerate(("systolic", "diastolic"))
             if patient[gap] != "none"]
    return Case(audio, "simulator", int(bool(times)), times[0] if len(times) == 1 else UNKNOWN,
                int(patient["s3"] > 0), int(patient["s4"] > 0 and patient["rhythm"] == "sinus"),
                beats=whole_beats(labels))


def plain_case(rng: Random) -> Case:
    audio, beats = additions.plain_heart(rng, LONGEST_S - 3)
    return with_findings(rng, Case(audio, "plain", beats=beats))


def made_cases(rng: Random, count: int) -> Iterator[Case]:
    """Half from the simulator, half plain; a third of them left clean."""
    for index in range(count):
        case = plain_case(rng) if index % 2 else simulated_case(random_patient(rng), LONGEST_S - 3)
        yield through_channel(rng, case) if rng.random() < 0.67 else case
