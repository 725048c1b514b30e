# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""The reader's examples: typical beats as the core makes them, with the truth placed in them."""

from typing import Iterator, Optional

import numpy as np

from harness import data
from harness.chance import Random
from harness.core import RATE
from harness.features import additions
from harness.features.case import (DIASTOLIC, FINDINGS, SHAPES, SYSTOLIC, TIMES, UNKNOWN, Case,
                                   excerpt, simulated)
from harness.features.pictures import TYPICAL, lay, tracked_beats
from harness.review import reviewed_beats
from harness.simulate import random_patient
from train.features import corpus

# The reader's logits, as in dsp/features/reader.h. The events come first.
SCORES = ("s1", "s1_split", "click", SYSTOLIC, "s2", "snap", "s3", DIASTOLIC, "s4", "s2_absent",
          "continuous", "gated")
EVENT_COUNT = 9
EXAMPLE = np.dtype([("typical", TYPICAL), ("truth", "i1", (len(SCORES),)),
                    ("spans_ms", "f4", (EVENT_COUNT, 2)),  # NaN where the place is not known
                    ("manners", "i1", (2, 2)),  # the time and shape of each murmur
                    ("source", "S16"), ("patient", "S16")])

TRACKED_SHARE = 0.5
FARTHEST_MARK_S = 0.14
FEWEST_TRACKED_S = 3.5
RARE_MORE = 2  # further copies of a real diastolic murmur or snap

# How many of each kind, for each thousand examples.
PLAIN, SIMULATED, GATED, DROWNED = 270, 85, 35, 20
NARROW_S1_SPLITS = 15  # which are the hardest to tell from a normal S1
VARIED = {"normal children": 155, "children with murmurs": 60, "normal adults": 85,
          "healthy bmd": 35, "bmd patients": 40, "manikin": 8}
UNTOUCHED = {"normal children": 75, "children with murmurs": 42, "normal adults": 30,
             "healthy bmd": 10, "bmd patients": 30, "manikin": 5}


def hearts() -> dict[str, list[Case]]:
    groups: dict[str, list[Case]] = {name: [] for name in VARIED}
    recordings = [r for name in ("circor", "cinc2016", "bmd")
                  for r in data.recordings(f"{name}/train")] + corpus.manikin_hearts(held_out=False)
    names = {"circor": ("normal children", "children with murmurs"), "manikin": ("manikin",) * 2,
             "cinc2016": ("normal adults",) * 2, "bmd": ("healthy bmd", "bmd patients")}
    for case in filter(None, map(corpus.real_case, recordings)):
        if any(case.has(name) != UNKNOWN for name in FINDINGS):
            rare = case.source == "bmd" and 1 in (case.has(DIASTOLIC), case.has("snap"))
            groups[names[case.source][any(case.truth.values())]] += [case] * (1 + RARE_MORE * rare)
    return groups


def _rough_marks(rng: Random, case: Case) -> np.ndarray:
    """As some detector might give them. One in five takes a neighbour for the start of a sound."""
    beats = case.beats.copy()
    swallowed = [name for name in ("s4", "click", "snap", SYSTOLIC) if name in case.spans]
    s1_s, s2_s = rng.normal(0, 0.012, 2)
    if swallowed and rng.random() < 0.2:
        name = str(rng.choice(swallowed))
        start_s = np.median(case.spans[name][:, 0] - beats[:, 4 if name == "s4" else 2])
        if name == "s4":
            s1_s = max(start_s, -0.12) * rng.uniform(0.5, 1)
        else:
            s2_s = np.clip(start_s, -0.1, 0.09) * rng.uniform(0.3, 1)
    if case.has("s2_absent") == 1:
        s2_s = rng.uniform(-0.1, 0.04)
    jitter_s = rng.normal(0, rng.uniform(0.002, 0.014), (len(beats), 3))
    beats[:, [0, 2, 4]] += jitter_s + (s1_s, s2_s, s1_s)
    beats[:, 0] = beats[:, 0].clip(0)
    return beats


def _matches(marks: np.ndarray, beats: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The nearest true beat of each marked one, and whether it is marked nearly rightly."""
    rows = np.abs(marks[:, :1] - beats[:, 0]).argmin(axis=1)
    return rows, (np.abs(marks - beats[rows])[:, [0, 2, 4]] < FARTHEST_MARK_S).all(axis=1)


def _marks(rng: Random, case: Case) -> np.ndarray:
    if case.source == "gate":
        return case.beats[-corpus.beat_count(rng) - 2:]
    if len(case.audio) > FEWEST_TRACKED_S * RATE and rng.random() < TRACKED_SHARE:
        marks = (tracked_beats if rng.random() < 0.4 else reviewed_beats)(case.audio)
        marks = marks[~np.isnan(marks[:, 4])]
        if len(marks) and (_matches(marks, case.beats)[1].sum()
                           >= 0.7 * min(len(marks), len(case.beats))):
            return marks
    marks = _rough_marks(rng, case)
    if len(marks) == 1 and rng.random() < 0.4 and case.has(DIASTOLIC) != 1:
        marks[0, 4] = np.nan
    return marks


def _placed(times_s: np.ndarray, marks: np.ndarray, typical: np.void) -> np.ndarray:
    """Where a start and an end of each beat lie in the picture: by the nearest mark."""
    offsets_ms = 1000 * np.median(times_s[:, :, None] - marks[:, None, [0, 2, 4]], axis=0)
    nearest = np.abs(offsets_ms).argmin(axis=1)
    return (np.array([0, typical["s2_mark_ms"], 5 * typical["points"]])[nearest]
            + offsets_ms[[0, 1], nearest])


def example(rng: Random, case: Case) -> Optional[np.ndarray]:
    marks = _marks(rng, case) if len(case.beats) else case.beats
    made = np.zeros((), EXAMPLE)
    made["typical"] = typical = lay(case.audio, marks)
    if not typical["beats"]:
        return None
    absent = case.has("s2_absent")
    made["source"], made["patient"] = case.source, case.patient
    made["truth"] = [(case.truth | {"s1": 1, "s2": absent != 1}).get(name, 0) for name in SCORES]
    made["spans_ms"] = np.nan
    if case.source != "gate":
        rows, right = _matches(np.where(np.isnan(marks), case.beats[0], marks), case.beats)
        marks = np.where(np.isnan(marks), case.beats[0], marks)
        spans = case.spans | {"s1": case.beats[:, :2], "s2": case.beats[:, 2:4]}
        for index, name in enumerate(SCORES[:EVENT_COUNT]):
            if name in spans and right.any():
                made["spans_ms"][index] = _placed(spans[name][rows[right]], marks[right], typical)
    made["manners"] = UNKNOWN
    for index, name in enumerate((SYSTOLIC, DIASTOLIC)):
        for column, (word, words) in enumerate(zip(case.manners.get(name, ()), (TIMES, SHAPES))):
            if word and case.has(name) == 1:
                made["manners"][index, column] = words.index(word)
    return made


def _real_normal_heart(rng: Random, groups: dict[str, list[Case]]) -> Case:
    group = groups[str(rng.choice(("normal children", "normal adults", "healthy bmd")))]
    return group[rng.integers(len(group))]


def _normal_heart(rng: Random, groups: dict[str, list[Case]]) -> Case:
    """Long enough for a gate to lock on."""
    if rng.random() < 0.5:
        return excerpt(rng, _real_normal_heart(rng, groups), 20)
    patient = random_patient(rng) if rng.random() < 0.6 else {"rate": rng.uniform(50, 120),
                                                              "seed": rng.integers(9999)}
    return simulated(patient | dict(rhythm="sinus", s3=0, s4=0, snap=0, s1_split=0, click="none",
                                    systolic="none", diastolic="none"), 10)


def _thousand(rng: Random, groups: dict[str, list[Case]]) -> Iterator[Case]:
    for _ in range(PLAIN):
        yield corpus.plain_case(rng, corpus.beat_count(rng))
    for _ in range(SIMULATED):
        yield corpus.simulated_case(rng, corpus.beat_count(rng))
    for _ in range(NARROW_S1_SPLITS):
        yield corpus.simulated_case(rng, corpus.beat_count(rng), s1_split=rng.uniform(35, 48))
    for _ in range(GATED):
        yield corpus.behind_gate(rng, _normal_heart(rng, groups))
    for index in range(DROWNED):
        beats = corpus.beat_count(rng)
        yield corpus.drowned(rng, excerpt(rng, _real_normal_heart(rng, groups), beats) if index % 2
                             else additions.plain_heart(rng, beats))
    for name, group in groups.items():
        for index in rng.integers(len(group), size=VARIED[name]):
            yield corpus.varied(rng, group[index], corpus.beat_count(rng))
        for index in rng.integers(len(group), size=UNTOUCHED[name]):
            whole = rng.random() < 0.5
            yield group[index] if whole else excerpt(rng, group[index], corpus.beat_count(rng))


def gather(rng: Random, groups: dict[str, list[Case]], thousands: int) -> np.ndarray:
    examples, count = np.zeros(1000 * thousands, EXAMPLE), 0
    for _ in range(thousands):
        for case in _thousand(rng, groups):
            made = example(rng, case)
            if made is not None:
                examples[count] = made
                count += 1
    return examples[:count]
