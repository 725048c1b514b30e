# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""Plain hearts as teaching clips have them, and findings to add to any heart whose beats are known.
A finding is always made loud enough to be heard over what is already there."""

from dataclasses import replace

import numpy as np

from harness.chance import Random, decibels, log_uniform, pick
from harness.core import RATE
from harness.features import sounds
from harness.features.case import DIASTOLIC, SYSTOLIC, UNKNOWN, Case, turned_down
from harness.features.pictures import EAR, POINT_S, band_powers

# A murmur's time and shape; how often it comes; where it starts and ends, in shares of its gap.
MURMURS = {
    SYSTOLIC: (("early", "decrescendo", 10, (-0.25, 0.03), (0.5, 0.8)),
               ("early", "plateau", 4, (-0.2, 0.03), (0.4, 0.6)),
               ("early", "diamond", 3, (-0.15, 0.0), (0.42, 0.56)),
               ("mid", "diamond", 30, (-0.12, 0.25), (0.75, 1.03)),
               ("mid", "plateau", 4, (0.17, 0.3), (0.68, 0.84)),
               ("late", "crescendo", 10, (0.3, 0.55), (0.97, 1.15)),
               ("late", "plateau", 6, (0.38, 0.6), (0.96, 1.12)),
               ("late", "diamond", 3, (0.42, 0.55), (1.0, 1.12)),
               ("holo", "plateau", 24, (-0.3, 0.04), (0.95, 1.2)),
               ("holo", "decrescendo", 2, (-0.2, 0.0), (1.0, 1.15)),
               ("holo", "crescendo", 2, (-0.2, 0.0), (1.0, 1.15))),
    DIASTOLIC: (("early", "decrescendo", 40, (-0.1, 0.06), (0.45, 1.0)),
                ("early", "plateau", 3, (-0.08, 0.03), (0.35, 0.55)),
                ("mid", "diamond", 10, (0.1, 0.3), (0.62, 0.88)),
                ("mid", "plateau", 5, (0.15, 0.33), (0.6, 0.85)),
                ("mid", "decrescendo", 5, (0.16, 0.3), (0.7, 0.95)),
                ("mid", "two humps", 16, (0.08, 0.3), (0.97, 1.05)),
                ("late", "crescendo", 11, (0.45, 0.75), (0.96, 1.05)),
                ("late", "plateau", 4, (0.55, 0.75), (0.96, 1.05)),
                ("holo", "plateau", 6, (-0.05, 0.06), (0.92, 1.03)))}
SHORTEST_MURMUR_S = {SYSTOLIC: 0.075, DIASTOLIC: 0.125}
LOUDEST_DB = 9  # of a finding, over the loudest of the heart's own sounds


def _plain_beats(rng: Random, count: int) -> np.ndarray:
    period_s = 60 / log_uniform(rng, *((52, 100) if rng.random() < 0.8 else (36, 150)))
    systole_s = min(0.34 * period_s ** 0.5 * rng.uniform(0.75, 1.25), 0.48 * period_s)
    swing = rng.choice((0, 0.02, 0.05, 0.2), p=(0.4, 0.3, 0.24, 0.06))
    periods_s = period_s * np.exp(rng.normal(0, swing, count))
    starts_s = 0.3 + np.cumsum([0, *np.maximum(periods_s, systole_s + 0.2)])
    s1_s = min(log_uniform(rng, 0.045, 0.16), 0.48 * systole_s)
    s2_s = min(log_uniform(rng, 0.03, 0.12), 1.2 * s1_s)
    return np.column_stack([starts_s[:-1, None] + (0, s1_s, systole_s, systole_s + s2_s),
                            starts_s[1:]])


def _first_sound(rng: Random, hz: float, length_s: float, kind: str, lag_s: float) -> np.ndarray:
    """Two like sounds `lag_s` apart; or with no lag one sound, perhaps of merged parts."""
    sound = np.zeros(round((length_s + 0.06) * RATE))
    if lag_s:
        first = sounds.transient(rng, hz, length_s - lag_s, kind)
        second = first if rng.random() < 0.3 else sounds.transient(
            rng, hz * rng.uniform(0.8, 1.35), length_s - lag_s, kind)
        sounds.add(sound, 0, first)
        sounds.add(sound, lag_s, second * decibels(rng, -7, 4))
        return sound
    sounds.add(sound, 0, sounds.transient(rng, hz, length_s, kind))
    if rng.random() < 0.3:
        late_s = rng.uniform(0.005, min(0.022, 0.25 * length_s))
        sounds.add(sound, late_s, decibels(rng, -10, 3) * sounds.transient(
            rng, hz * rng.uniform(0.7, 2), (length_s - late_s) * rng.uniform(0.6, 1), kind))
    if rng.random() < 0.2:
        sounds.add(sound, 0, decibels(rng, -14, 3) * sounds.transient(
            rng, rng.uniform(22, 45), length_s + rng.uniform(0, 0.05), "hann"))
    return sound


def with_first_sound(rng: Random, case: Case, hz: float, kind: str, split: bool,
                     peak: float) -> Case:
    beats, lag_s = case.beats.copy(), 0.0
    length_s, systole_s = np.median(beats[:, 1:3] - beats[:, :1], axis=0)
    length_s = max(length_s, 0.02)  # a tracker may mark less of a real S1 that a murmur buries
    if split and systole_s > 0.21:
        lag_s = rng.uniform(0.033, min(0.075, 0.22 * systole_s))
        length_s = lag_s + min(lag_s * rng.uniform(0.6, 1.7), 0.08)
        beats[:, 1] = beats[:, 0] + length_s
        hz = max(hz, 1.8 / lag_s)
        case = replace(case.knowing(s1_split=1), spans=case.spans | {"s1_split": beats[:, :2]})
    starts_s = np.append(beats[:, 0], beats[-1, 4])
    track = sounds.repeated(rng, len(case.audio), starts_s,
                            _first_sound(rng, hz, length_s, kind, lag_s), rng.choice((0, 0.15)))
    return replace(case, audio=case.audio + peak * track, beats=beats,
                   pitches=case.pitches | {"s1": hz})


def _with_second_sound(rng: Random, case: Case, hz: float, kind: str) -> Case:
    beats, swing = case.beats.copy(), rng.choice((0, 0.15))
    length_s = beats[0, 3] - beats[0, 2]
    a2 = sounds.transient(rng, hz, length_s, kind)
    audio = case.audio + sounds.repeated(rng, len(case.audio), beats[:, 2], a2, swing)
    if rng.random() < 0.45:
        widest_s = rng.uniform(0.02, 0.07 if rng.random() < 0.75 else 0.085)
        angles = rng.uniform(0.8, 1.6) * np.arange(len(beats)) + 6 * rng.random()
        breath = 0.5 + 0.5 * np.sin(angles)
        splits_s = widest_s * (1 - rng.choice((0, 0, 0.3, 1)) * breath)
        p2 = a2 if rng.random() < 0.3 else sounds.transient(
            rng, hz * rng.uniform(0.7, 1.15), length_s * rng.uniform(0.8, 1.1), kind)
        audio += decibels(rng, -11, 4) * sounds.repeated(rng, len(audio), beats[:, 2] + splits_s,
                                                         p2, swing)
        beats[:, 3] += splits_s
    return replace(case, audio=audio, beats=beats, pitches=case.pitches | {"s2": hz})


def plain_heart(rng: Random, beats: int, s1_split: bool = False, s2_absent: bool = False) -> Case:
    """S1 and S2 with digital silence between them."""
    rows = _plain_beats(rng, beats)
    case = Case(np.zeros(round((rows[-1, 4] + 0.25) * RATE), np.float32), rows, "plain")
    hz, kind = log_uniform(rng, 32, 170), pick(rng, sounds.SOUND_KINDS)
    case = with_first_sound(rng, case, hz, kind, s1_split,
                            decibels(rng, *((-6, 7) if rng.random() < 0.75 else (-16, 16))))
    if s2_absent:
        return case.knowing(s2_absent=1)
    return _with_second_sound(rng, case, hz * rng.uniform(0.9, 1.9), kind)


def with_made_s1(rng: Random, case: Case, split: bool) -> Case:
    """A made S1 in place of a real heart's own."""
    peak = np.quantile(np.abs(sounds.shaped(case.audio, 40, 800, 2)), 0.995)
    case = turned_down(case, np.r_[case.beats[:, :2], [case.beats[-1, 4] + (0, 0.12)]], 0.25, 0.03)
    return with_first_sound(rng, case, log_uniform(rng, 45, 130), pick(rng, sounds.SOUND_KINDS),
                            split, peak * decibels(rng, 0, 8))


class Mixer:
    """Adds findings to a case, and keeps track of the power in each band."""

    def __init__(self, rng: Random, case: Case) -> None:
        self.rng, self.case = rng, case
        self.powers = band_powers(case.audio)
        self.peaks = np.quantile(self.powers, 0.985, axis=0)

    def add(self, name: str, track: np.ndarray, spans: np.ndarray, hz: float, level_db: float,
            rise_db: float, ear: np.ndarray = EAR) -> bool:
        """At `level_db` beside the heart's loudest band, or louder, so as to rise by `rise_db`
        above the rest in one of its main bands. False if that would be too loud."""
        powers = band_powers(track)
        inside = np.concatenate([np.arange(*span) for span in (spans / POINT_S).astype(int)])
        inside = inside[(inside >= 0) & (inside < len(powers))]
        totals = powers[inside] @ ear
        if not totals.any():
            return False
        loud = inside[totals >= np.quantile(totals, 0.6)]
        own, rest = powers[loud].mean(axis=0), np.median(self.powers[loud], axis=0)
        main = own * ear > 0.1 * (own * ear).max()
        full = (self.peaks * ear).max() / (own * ear).max()
        gain = max(full * 10 ** (level_db / 10),
                   10 ** (rise_db / 10) * (rest[main] / own[main]).min())
        if gain > full * 10 ** (LOUDEST_DB / 10):
            return False
        self.powers += gain * powers
        case = self.case.knowing(**{name: 1})
        self.case = replace(case, audio=case.audio + np.sqrt(gain) * track,
                            spans=case.spans | {name: spans}, pitches=case.pitches | {name: hz})
        return True

    def _add_murmur(self, name: str, spans: np.ndarray, amplitudes: np.ndarray, low: bool,
                    louder_db: float = 0) -> bool:
        rng = self.rng
        low_hz = log_uniform(rng, 25, 90) if low else log_uniform(rng, 45, 330)
        high_hz = min(low_hz * log_uniform(rng, 1.7, 4 if low else 8), 950)
        track = sounds.murmur(rng, len(self.case.audio), spans, amplitudes, low_hz, high_hz)
        faintest_db = -32 if low_hz < 100 else -46
        level_db = rng.uniform(-26, 4) if rng.random() < 0.7 else rng.uniform(faintest_db, -22)
        heard = np.flatnonzero(amplitudes > 0.1 * amplitudes.max())[[0, -1]] / (len(amplitudes) - 1)
        spans = spans[:, :1] + heard * (spans[:, 1:] - spans[:, :1])
        return self.add(name, track, spans, np.sqrt(low_hz * high_hz), level_db,
                        rng.uniform(3.5, 10) + louder_db + 2 * low)

    def murmur(self, name: str, wanted: str = "") -> None:
        """`wanted` is a time, or any."""
        rng, beats = self.rng, self.case.beats
        rows = [row for row in MURMURS[name] if wanted in ("", row[0])]
        shares = np.array([row[2] for row in rows])
        time, shape, _, starts, ends = rows[rng.choice(len(rows), p=shares / shares.sum())]
        opens, closes = (beats[:, 1:3] if name == SYSTOLIC else beats[:, 3:5]).T
        start, end = rng.uniform(*starts), rng.uniform(*ends)
        gaps = closes - opens if end > 0.9 and time != "early" else np.minimum(closes - opens, 0.65)
        spans = np.column_stack([opens + start * gaps, opens + end * gaps])
        if np.median(spans[:, 1] - spans[:, 0]) < SHORTEST_MURMUR_S[name]:
            return
        amplitudes = sounds.contour(rng, shape, rng.uniform(0.25, 0.4) if time == "holo"
                                    else rng.choice((0, 0, 0.15)))
        rumbles = name == DIASTOLIC and time in ("mid", "late")
        if self._add_murmur(name, spans, amplitudes, rng.random() < (0.7 if rumbles else 0.08)):
            self.case = replace(self.case, manners=self.case.manners | {
                name: (time, "" if shape == "two humps" else shape)})

    def continuous_murmur(self) -> None:
        """It swells up to S2, and fades after it."""
        rng, beats = self.rng, self.case.beats
        start, end = rng.uniform(-0.3, 0.25), rng.uniform(0.5, 1.05)
        spans = np.column_stack([beats[:, 1] + start * (beats[:, 2] - beats[:, 1]),
                                 beats[:, 3] + end * (beats[:, 4] - beats[:, 3])])
        s2 = np.median((beats[:, 2] - spans[:, 0]) / (spans[:, 1] - spans[:, 0]))
        amplitudes = np.interp(np.linspace(0, 1, 64),
                               (0, 0.03, s2 + rng.uniform(-0.06, 0.05), 0.97, 1),
                               (0, rng.uniform(0.1, 0.6), 1, rng.uniform(0, 0.4), 0))
        if self._add_murmur(SYSTOLIC, spans, amplitudes, False, 4):
            case = self.case.knowing(diastolic=1, continuous=1)
            self.case = replace(case, spans=case.spans | {
                SYSTOLIC: np.c_[spans[:, 0], beats[:, 2] + 0.02],
                DIASTOLIC: np.c_[beats[:, 2] + 0.02, spans[:, 1]]},
                pitches=case.pitches | {DIASTOLIC: case.pitches[SYSTOLIC]})

    def _echoes(self, starts_s: np.ndarray, hz: float, length_s: float) -> np.ndarray:
        """Real extra sounds come through the same chest as S1 and S2, and are much like them. These
        are the loudest part of one of those in each beat, in a band around `hz`."""
        rng, case = self.rng, self.case
        voiced = sounds.shaped(case.audio, hz * rng.uniform(0.4, 0.8), hz * rng.uniform(1.5, 5),
                               rng.uniform(1, 3))
        count, column = round((length_s + 0.012) * RATE), rng.choice((0, 2, 2))
        window = np.sin(np.pi * np.linspace(0, 1, count) ** 0.7)
        track = np.zeros(len(voiced), np.float32)
        for start_s, (first, end) in zip(starts_s, case.beats[:, column:column + 2] * RATE):
            first = max(int(first), count)
            peak = first + int(np.abs(voiced[first:max(int(end), first + 1)]).argmax())
            sound = voiced[peak - count // 3:][:count]
            sounds.add(track, start_s - 0.004, sound * window[:len(sound)])
        return track

    def _sound(self, name: str, starts_s: np.ndarray, hz: float, length_s: float) -> None:
        rng, low = self.rng, name in ("s3", "s4")
        swing = rng.choice((0, 0.1, 0.25))
        starts_s = starts_s + swing * rng.normal(0, 0.015, len(starts_s))
        if self.case.patient and not self.case.has("s2_absent") and rng.random() < 0.5:
            track = self._echoes(starts_s, hz, length_s)
        else:
            track = sounds.repeated(rng, len(self.case.audio), starts_s,
                                    sounds.transient(rng, hz, length_s), swing)
        self.add(name, track, starts_s[:, None] + (0, max(length_s, 0.02)), hz,
                 rng.uniform(-24, 2) if low else rng.uniform(-26, 6),
                 rng.uniform(8, 14) if low else rng.uniform(7, 13),
                 np.ones_like(EAR) if low else EAR)

    def click(self, before_murmur: bool) -> None:
        rng, beats = self.rng, self.case.beats
        length_s, s1_hz = log_uniform(rng, 0.008, 0.04), self.case.pitches.get("s1", 80)
        if before_murmur:
            starts_s = self.case.spans[SYSTOLIC][:, 0] - length_s * rng.uniform(0, 1.3)
        elif rng.random() < 0.4:
            starts_s = beats[:, 1] + rng.uniform(-0.035, 0.02)
        else:
            starts_s = beats[:, 1] + rng.uniform(0.15, 0.8) * (beats[:, 2] - beats[:, 1])
        starts_s = np.minimum(np.maximum(starts_s, beats[:, 0] + 0.05), beats[:, 2] - 0.065)
        near_s1 = np.median(starts_s - beats[:, 0]) < 0.11
        lowest_hz = max((1.6 if near_s1 else 0.9) * s1_hz, 80, 1.3 / length_s)
        self._sound("click", starts_s, log_uniform(rng, lowest_hz, 2.5 * lowest_hz + 150), length_s)

    def snap(self) -> None:
        """Before a rumble it may sound like a P2; otherwise it is sharper or later than one."""
        rng, beats = self.rng, self.case.beats
        delay_s, length_s = rng.uniform(0.06, 0.125), log_uniform(rng, 0.01, 0.04)
        delay_s += 0.02 * bool(self.case.patient)  # a labelled S2 begins before it is heard
        plain = delay_s > 0.09 or (self.case.has(DIASTOLIC) == 1 and delay_s > 0.07)
        lowest_hz = max((0.9 if plain else 1.35) * self.case.pitches.get("s2", 100), 90)
        self._sound("snap", beats[:, 2] + delay_s,
                    log_uniform(rng, lowest_hz, 1.8 * lowest_hz + 100), length_s)

    def gallop(self, name: str) -> None:
        rng, beats = self.rng, self.case.beats
        length_s = rng.uniform(0.035, 0.1 if name == "s3" else 0.09)
        if name == "s3":
            starts_s = np.minimum(beats[:, 2] + rng.uniform(0.115, 0.21),
                                  0.55 * beats[:, 2] + 0.45 * beats[:, 4])
        else:
            starts_s = np.maximum(beats[:, 4] - rng.uniform(max(length_s - 0.005, 0.06), 0.17),
                                  0.38 * beats[:, 2] + 0.62 * beats[:, 4])
        highest_hz = np.clip(1.05 * self.case.pitches.get("s1", 85), 45, 130)
        self._sound(name, starts_s, log_uniform(rng, 24, highest_hz), length_s)


def with_findings(rng: Random, case: Case) -> Case:
    """Adds any of the findings that the case is known not to have; to one in five, none."""
    mixer = Mixer(rng, case)

    def drawn(name: str, chance: float) -> bool:
        return mixer.case.has(name) == 0 and rng.random() < chance

    absent = case.has("s2_absent") == 1
    if not absent and not case.has(DIASTOLIC) and drawn(SYSTOLIC, 0.04):
        mixer.continuous_murmur()
    if drawn(SYSTOLIC, 0.88 if absent else 0.38):
        mixer.murmur(SYSTOLIC, "mid" if absent and rng.random() < 0.8 else "")
    if drawn(DIASTOLIC, 0.08 if absent else 0.25):
        mixer.murmur(DIASTOLIC)
    systolic, diastolic = (mixer.case.manners.get(name, ("",))[0] * (name in mixer.case.spans)
                           for name in (SYSTOLIC, DIASTOLIC))
    if drawn("click", {"late": 0.45, "mid": 0.22}.get(systolic, 0.11)):
        mixer.click(systolic in ("late", "mid") and rng.random() < 0.8)
    if not absent and np.median(case.beats[:, 4] - case.beats[:, 2]) > 0.25:
        if drawn("snap", 0.45 if diastolic in ("mid", "late") else 0.08):
            mixer.snap()
        if drawn("s3", 0.03 if mixer.case.has("snap") else 0.14):
            mixer.gallop("s3")
        if drawn("s4", 0.05 if diastolic in ("mid", "late", "holo") else 0.14):
            mixer.gallop("s4")
    if mixer.case.has(SYSTOLIC) == UNKNOWN and mixer.case.has(DIASTOLIC):
        return mixer.case.knowing(continuous=UNKNOWN)
    return mixer.case


def teaching_clip(rng: Random, beats: int) -> Case:
    return with_findings(rng, plain_heart(rng, beats, rng.random() < 0.11, rng.random() < 0.06))
