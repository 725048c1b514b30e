# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""Prints how well `auscult analyze` names the findings, for docs/how/accuracy.md."""

import functools
from collections import defaultdict
from dataclasses import replace
from typing import Callable, Iterable

import numpy as np

from harness import channel, data
from harness.analyze import HEARD, MURMURS, SOUNDS, Found, analyze, analyze_audio
from harness.chance import Random, decibels, rms
from harness.core import RATE
from harness.features import additions
from harness.features.case import FINDINGS, SYSTOLIC, Case, excerpt, simulated
from harness.features.clips import is_right, shared_clips, simulator_presets
from harness.scoring import auroc
from harness.simulate import random_patient
from train.features import corpus
from train.features.valves import has_diastolic_cause
from train.tables import heading, print_tables, row, share

SEEDS = {"check": 2026, "train": 7}
PATIENTS = 300
SHORT_S = (2.5, 5.0)
PITCHES = ("low", "medium", "high")
EXTRA_SOUNDS = ("click", "snap", "s3", "s4")

Result = tuple[dict[str, str], Found]


@functools.lru_cache(maxsize=None)
def results(folder: str) -> list[Result]:
    """None for a set that this copy of the data lacks."""
    if not (data.DATA / folder).is_dir():
        return []
    recordings = data.recordings(folder)
    return list(zip((r.facts for r in recordings), analyze([r.path for r in recordings])))


def _murmur_row(title: str, found: list[Found], present: np.ndarray) -> None:
    scores = np.array([each.score("murmur") for each in found])
    row(title, auroc(scores, present), share(scores[present] >= HEARD),
        share(scores[~present] >= HEARD))


def children(part: str) -> None:
    known = [(facts, found) for facts, found in results(f"circor/{part}")
             if facts["murmur"] in ("present", "absent")]
    heading(f"A murmur in circor/{part}", "AUROC", "Heard", "False alarms")
    _murmur_row("As recorded", [found for _, found in known],
                np.array([facts["murmur"] == "present" for facts, _ in known]))
    loudest = [(facts, found.summary["murmur"][SYSTOLIC]) for facts, found in known
               if facts["murmur"] == "present" and facts["site"] == facts["loudest_site"]
               and facts["systolic_timing"] and found.score(SYSTOLIC) >= HEARD]
    heading("Systolic murmurs heard at the loudest site", "Result")
    for key in ("timing", "shape"):
        row(f"The {key} agrees", share(facts[f"systolic_{key}"] == m[key] for facts, m in loudest))
    for pitch in PITCHES:
        hz = [m["pitch_hz"] for facts, m in loudest if facts["systolic_pitch"] == pitch]
        row(f"Median pitch of those called {pitch}", f"{np.median(hz):.0f} Hz, of {len(hz)}"
            if hz else "none")
    splits = [found.summary["split"] for _, found in results(f"circor/{part}")]
    for key in ("pattern", "presence"):
        row(f"The split's {key} is unknown, of all", share(s[key] == "unknown" for s in splits))


def filters(part: str) -> None:
    known = [r for r in data.recordings(f"circor/{part}")
             if r.facts["murmur"] in ("present", "absent")]
    heading(f"A murmur in circor/{part}", "AUROC", "Heard", "False alarms")
    for band in channel.BANDS:
        _murmur_row(f"Behind band={band}",
                    analyze_audio(channel.through_band(r.audio(), band) for r in known),
                    np.array([r.facts["murmur"] == "present" for r in known]))


def adults(part: str) -> None:
    heard: dict[tuple[str, str], set[str]] = defaultdict(set)
    for facts, found in results(f"bmd/{part}"):
        heard[facts["patient"], facts["valves"]] |= found.heard()

    def people(chosen: Callable[[str], bool], names: Iterable[str]) -> str:
        return share(bool(found & set(names)) for (_, valves), found in heard.items()
                     if chosen(valves))

    heading(f"People in bmd/{part}, at any site", "Heard")
    row("A murmur, with valve disease", people(lambda valves: valves != "none", MURMURS))
    row("A murmur, healthy", people(lambda valves: valves == "none", MURMURS))
    row("A diastolic murmur, with MS or AR", people(has_diastolic_cause, ["diastolic"]))
    row("A diastolic murmur, everyone else",
        people(lambda valves: not has_diastolic_cause(valves), ["diastolic"]))


def _is_normal(facts: dict[str, str]) -> bool:
    return facts.get("murmur") == "absent" or facts.get("verdict") == "normal"


def normal_hearts(part: str) -> None:
    heading("Normal recordings", "Click, snap, S3 or S4", *MURMURS, *SOUNDS, "Not described")
    for folder in (f"circor/{part}", f"cinc2016/{part}"):
        normal = [found for facts, found in results(folder) if _is_normal(facts)]
        row(folder, share(bool(found.heard() & set(EXTRA_SOUNDS)) for found in normal),
            *(sum(name in found.heard() for found in normal) for name in MURMURS + SOUNDS),
            sum(found.summary["s3"] is None for found in normal))


@functools.lru_cache(maxsize=None)
def _normal_cases(part: str) -> list[Case]:
    recordings = [r for name in ("circor", "cinc2016") if (data.DATA / name / part).is_dir()
                  for r in data.recordings(f"{name}/{part}") if _is_normal(r.facts)]
    return list(filter(None, map(corpus.real_case, recordings[::1 + len(recordings) // 500])))


def short_clips(part: str) -> None:
    rng = np.random.default_rng(SEEDS[part])
    clips = []
    for case in _normal_cases(part):
        audio = corpus.with_noise(rng, excerpt(rng, case, 12), -20, -5).audio
        clips.append(audio[:int(rng.uniform(*SHORT_S) * RATE)])
    found = analyze_audio(clips)
    heading("Normal hearts, 2.5 to 5 s, noise 5 to 20 dB down", "Result")
    row("A murmur", share(each.score("murmur") >= HEARD for each in found))
    row("Any finding", share(bool(each.heard()) for each in found))
    row("Not described", share(each.summary["s3"] is None for each in found))


def _background(rng: Random, part: str, length: int) -> np.ndarray:
    """The middles of a real normal heart's diastoles, one after another."""
    case = _normal_cases(part)[rng.integers(len(_normal_cases(part)))]
    gaps = [case.audio[int((0.7 * a + 0.3 * b) * RATE):int((0.25 * a + 0.75 * b) * RATE)]
            for a, b in case.beats[:, 3:5]]
    gaps = [gap * np.sin(np.linspace(0, np.pi, len(gap))) for gap in gaps if len(gap) > 20]
    track, at = np.zeros(length + RATE), 0
    while at < length and gaps:
        gap = gaps[rng.integers(len(gaps))]
        track[at:at + len(gap)] += gap
        at += len(gap) // 2
    return track[:length] / (rms(track[:length]) + 1e-12)


def _random_patient(rng: Random, part: str) -> Case:
    """With up to three findings, at a rate at which a listener can tell them apart."""
    while True:
        patient = random_patient(rng) | dict(noise=0, lungs=0, hum=0)
        case = simulated(patient, 12)
        if 45 <= patient["rate"] <= 120 and sum(case.has(name) == 1 for name in FINDINGS) <= 3:
            level = rms(case.audio) * decibels(rng, -30, -18)
            return replace(case, audio=case.audio + level * _background(rng, part, len(case.audio)))


def made_cases(part: str) -> dict[str, list[Case]]:
    rng = np.random.default_rng(SEEDS[part])
    normal = _normal_cases(part)
    return {
        "The small failing cases": shared_clips(),
        "The simulator's presets": list(simulator_presets().values()),
        "Random patients over real backgrounds":
            [_random_patient(rng, part) for _ in range(PATIENTS)],
        "Tones and filtered noise in silence":
            [additions.teaching_clip(rng, int(rng.integers(2, 15))) for _ in range(PATIENTS)],
        "Made findings in real normal hearts":
            [additions.with_findings(rng, excerpt(rng, normal[index], 15))
             for index in rng.integers(len(normal), size=PATIENTS)]}


def made(part: str) -> None:
    heading("Made clips", "Every finding and no other", "With the murmurs' timing or shape")
    for title, cases in made_cases(part).items():
        pairs = list(zip(cases, analyze_audio(case.audio for case in cases)))
        row(title, share(is_right(case, found, False) for case, found in pairs),
            share(is_right(case, found) for case, found in pairs))


def manikin(part: str) -> None:
    recordings = corpus.manikin_hearts(held_out=part == "check")
    by_finding = defaultdict(list)
    for recording, found in zip(recordings, analyze([r.path for r in recordings])):
        words = sorted(found.heard()) or ["not described" if found.summary["s3"] is None
                                          else "nothing"]
        by_finding[recording.facts["finding"]].append(" and ".join(words))
    heading("The manikin's recordings", "Heard in each")
    for finding, heard in by_finding.items():
        row(finding, ", ".join(f"{words} ({heard.count(words)})" for words in sorted(set(heard))))


def quality(part: str) -> None:
    pairs = results(f"cinc2016/{part}")
    if not pairs:
        return
    scores = np.array([found.summary["quality"] for _, found in pairs])
    good = np.array([facts["quality"] == "good" for facts, _ in pairs])
    heading(f"Quality in cinc2016/{part}", "AUROC", "Good ones kept", "Poor ones dropped")
    for database in ("", "b", "e"):
        rows = np.array([facts["database"].startswith(database) for facts, _ in pairs])
        row(f"Database {database}" if database else "All", auroc(scores[rows], good[rows]),
            share(scores[rows & good] >= HEARD), share(scores[rows & ~good] < HEARD))


if __name__ == "__main__":
    print_tables(__doc__, children, filters, adults, normal_hearts, short_clips, made, manikin,
                 quality)
