# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""The hearts that the reader learns from: real and made, with and without added findings, through
random channels. Every source gives both answers, so the source tells the network nothing."""

import functools
from dataclasses import replace
from typing import Callable, Optional

import numpy as np
from scipy import signal

from harness import channel, data, noise
from harness.chance import Random, decibels, pick, rms
from harness.core import RATE
from harness.features import additions
from harness.features.case import (DIASTOLIC, FINDINGS, SYSTOLIC, UNKNOWN, Case, cleaned, coded,
                                   excerpt, looped, simulated, smeared, stretched, turned_down)
from harness.features.examine import whole_beats
from harness.features.pictures import tracked_beats
from harness.review import reviewed_beats
from harness.simulate import random_patient
from harness.tracker import drive
from train.features.valves import has_systolic_rise, model_labelled

NOISES = {"noise": 5, "hum": 1, "breath": 1.5, "rubbing": 0.5, "knocks": 0.5, "handling": 0.5,
          "lung": 0.7, "everyday": 0.5}
LOST_DB = -20  # a finding that a channel turns down this much more than the heart may be gone
GATE_LOCK_S = 4


def manikin_hearts(held_out: bool) -> list[data.Recording]:
    """Every other recording of each finding is kept out of training, to report on."""
    hearts = [r for r in data.recordings("manikin/train") if r.facts["organ"] == "heart"]
    return sorted(hearts, key=lambda r: (r.facts["finding"], r.name))[held_out::2]


def _manikin(recording: data.Recording, case: Case) -> Case:
    """The tracker often misplaces the beats of its systolic murmurs, and some recordings have such
    a murmur against their label. So the label and the plain measure must agree."""
    finding = recording.facts["finding"]
    labelled, measured = "systolic" in finding, has_systolic_rise(case)
    if labelled or measured:
        case = case.knowing(**dict.fromkeys(FINDINGS, UNKNOWN))
        return case.knowing(systolic=1) if labelled and measured else case
    if finding == "late diastolic murmur":
        return replace(case.knowing(diastolic=1), manners={DIASTOLIC: ("late", "")})
    # Most of its other sounds have a soft third one too.
    return case.knowing(s3=1 if finding == "s3" else UNKNOWN, s4=int(finding == "s4"))


def _child(recording: data.Recording, case: Case) -> Case:
    facts = recording.facts
    if facts["murmur"] == "absent":
        return case
    time = facts["systolic_timing"].removesuffix("systolic").strip("-")
    shape = facts["systolic_shape"]
    case = case.knowing(systolic=1 if time else UNKNOWN, s3=UNKNOWN,
                        diastolic=UNKNOWN * bool(facts["diastolic_timing"]))
    if facts["site"] != facts["loudest_site"] and time == "holo":  # it may be shorter here
        return case
    # A diamond is an ejection murmur to a teacher, however long it is.
    return replace(case, manners={
        SYSTOLIC: ("" if (time, shape) == ("holo", "diamond") else time, shape)})


def real_case(recording: data.Recording) -> Optional[Case]:
    """None where the labels do not say whether a murmur is heard. Nobody labelled extra sounds in
    the people: in normal hearts they count as absent, which most are."""
    facts, source = recording.facts, recording.path.parent.parent.name
    if facts.get("murmur") in ("elsewhere", "unknown") or facts.get("verdict") == "abnormal":
        return None
    audio = recording.audio()[:30 * RATE]
    beats = whole_beats(recording.labels())
    beats = reviewed_beats(audio) if source in ("bmd", "manikin") else beats
    case = Case(audio, beats[beats[:, 4] < len(audio) / RATE - 0.1], source,
                patient=recording.patient)
    if len(case.beats) < 3:
        return None
    if source == "bmd" and facts["valves"] != "none":
        return model_labelled(case, facts["valves"])
    if source == "manikin":
        return _manikin(recording, case)
    return _child(recording, case) if source == "circor" else case


def beat_count(rng: Random) -> int:
    """As short clips, the live meter and whole recordings have them."""
    return int(rng.choice((1, 2, 3, 4, 5, 6, 8, 12, 20),
                          p=(0.05, 0.06, 0.12, 0.17, 0.15, 0.12, 0.13, 0.13, 0.07)))


def with_noise(rng: Random, case: Case, quietest_db: float, loudest_db: float) -> Case:
    added = noise.make(rng, pick(rng, NOISES), len(case.audio))
    return replace(case, audio=case.audio + added * rms(case.audio)
                   * decibels(rng, quietest_db, loudest_db))


def _filtered(case: Case, through: Callable[[np.ndarray], np.ndarray]) -> Case:
    impulse = np.zeros(1000)
    impulse[100] = 1
    gains_db = 20 * np.log10(np.abs(np.fft.rfft(through(impulse))) + 1e-9)
    audio = through(case.audio)
    heart_db = 20 * np.log10(rms(audio) / rms(case.audio))
    usual_hz = {"s3": 45, "s4": 45, "click": 200, "snap": 160}
    lost = {name: UNKNOWN for name in FINDINGS[1:-1] if case.has(name) == 1 and gains_db[
        min(int(case.pitches.get(name, usual_hz.get(name, 150))) // 2, 500)] - heart_db < LOST_DB}
    return replace(case.knowing(**lost), audio=audio)


def through_channel(rng: Random, case: Case) -> Case:
    if rng.random() < 0.3:
        case = _filtered(case, functools.partial(signal.sosfilt, channel.response(rng)))
    if rng.random() < 0.12:
        band = str(rng.choice(channel.BANDS))
        case = _filtered(case, functools.partial(channel.through_band, band=band))
    audio = case.audio
    for stage, chance in ((smeared, 0.15), (channel.overload, 0.05), (coded, 0.15),
                          (channel.automatic_gain, 0.04), (channel.varying_pressure, 0.05)):
        audio = stage(rng, audio) if rng.random() < chance else audio
    if not any(case.truth.values()):  # these would hide a soft finding
        for stage in (channel.noise_gate, channel.noise_suppression):
            audio = stage(rng, audio) if rng.random() < 0.06 else audio
    return replace(case, audio=audio)


def varied(rng: Random, case: Case, beats: int) -> Case:
    """A real recording as another patient, stethoscope or editor might have left it."""
    case = excerpt(rng, case, beats)
    if rng.random() < 0.6:  # slower and lower, mostly: CirCor's hearts are children's
        case = stretched(case, int(rng.integers(17, 30 if case.source == "circor" else 23)))
    normal = not any(case.truth.values())
    if normal and rng.random() < 0.1:
        case = additions.with_made_s1(rng, case, rng.random() < 0.6)
    elif normal and rng.random() < 0.03:
        case = turned_down(case, case.beats[:, 2:4] + (-0.03, 0.04), 0.02, 0.03)
        case = with_noise(rng, case.knowing(s2_absent=1), -22, -12)
    if case.source != "manikin" and case.has(DIASTOLIC) == 0 and rng.random() < 0.2:
        case = cleaned(rng, case)
    if rng.random() < 0.3:
        case = with_noise(rng, case, -40, -2 if normal else -20)
    if case.has("s2_absent") == 1 or rng.random() < (0.68 if normal else 0.25):
        case = additions.with_findings(rng, case)
    if rng.random() < 0.15:
        case = looped(rng, case, max(beat_count(rng), beats // 2))
    return through_channel(rng, replace(case, source=f"{case.source}, varied"))


def plain_case(rng: Random, beats: int) -> Case:
    case = additions.plain_heart(rng, beats, rng.random() < 0.11, rng.random() < 0.06)
    if rng.random() < 0.5:
        case = with_noise(rng, case, -60, -10)
    if case.has("s2_absent") or rng.random() < 0.92:
        case = additions.with_findings(rng, case)
    if rng.random() < 0.3:
        case = looped(rng, case, beats)
    return through_channel(rng, case) if rng.random() < 0.7 else case


def drowned(rng: Random, case: Case) -> Case:
    """A normal heart under a systolic murmur that is louder than its S1 and S2."""
    mixer = additions.Mixer(rng, case)
    mixer.murmur(SYSTOLIC, pick(rng, {"holo": 3, "mid": 3, "late": 1}))
    murmur = mixer.case.audio - case.audio
    if not murmur.any():
        return case
    heart, own = (np.quantile(np.abs(audio), 0.995) for audio in (case.audio, murmur))
    audio = case.audio + murmur * heart / own * decibels(rng, -2, 14)
    return through_channel(rng, replace(mixer.case, audio=audio))


def simulated_case(rng: Random, beats: int, **controls: float) -> Case:
    patient = random_patient(rng) | {"bedside": rng.choice((0, 0, rng.uniform(0, 60)))} | controls
    case = simulated(patient, min((beats + 2.5) * 60 / patient["rate"], 15))
    return through_channel(rng, case) if rng.random() < 0.3 else case


def behind_gate(rng: Random, case: Case) -> Case:
    """A normal heart after the gate has closed. Its beats are whatever the tracker makes of it."""
    hear = pick(rng, {"s1": 1, "s2": 1, "sounds": 1, "systole": 4, "diastole": 3, "gaps": 3})
    gated = drive.gate(case.audio, pick(rng, {"live": 2, "precise": 1}), hear)
    depth_db = rng.choice((40, 40, rng.uniform(10, 30), rng.uniform(30, 80)))
    audio = gated + (case.audio - gated) * 10 ** (-depth_db / 20)
    beats = tracked_beats(audio)
    sure = hear != "sounds" and depth_db > 20
    return Case(audio, beats[beats[:, 0] > GATE_LOCK_S], "gate",
                {"gated": 1 if sure else UNKNOWN * (hear != "sounds")})
