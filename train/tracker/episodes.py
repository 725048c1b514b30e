# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""An endless supply of training episodes: what one tracker hears between two resets."""

from dataclasses import dataclass
from typing import Iterator

import numpy as np
from scipy import signal

from harness import channel, noise
from harness.chance import Random, decibels, log_uniform, pick, rms
from harness.core import FRAME, RATE
from harness.data import DIASTOLE, NONE, S1, S2
from harness.features.case import Case
from harness.simulate import random_patient, simulate
from harness.tracker import drive
from harness.tracker.scene import NO_HEART, SOME_HEART, Scene, joined, labelled, uniform
from train.features import corpus
from train.tracker import augment, ends
from train.tracker.model import MOMENTS
from train.tracker.sketch import sketch

CHUNK = 150  # frames between two updates of the weights
POOL, REUSE = 4000, 0.72
EVEN_SHARE = 0.45  # of the cycle, from S1 to S2
NO_HEART_KINDS = {"noise": 3, "hum": 1, "speech": 6, "music": 18, "lung": 7, "breath": 2,
                  "rubbing": 2, "knocks": 3, "handling": 7, "everyday": 19, "effects": 5,
                  "ticking": 4, "room": 14, "ecg": 13}


@dataclass
class Episode:
    cues: np.ndarray  # frames, CUES
    phases: np.ndarray  # frames + moments - 1, 4: the share of each phase around a frame's end
    heart: np.ndarray  # frames: 1, 0, or -1 for unknown


def _simulated(rng: Random, length: int) -> Scene:
    """Any patient, and more often than chance would have it, a hard one."""
    hard: list[dict[str, float]] = [
        dict(rate=rng.uniform(150, 215)), dict(rate=rng.uniform(32, 55)),
        dict(s4=rng.uniform(40, 95)), dict(s3=rng.uniform(40, 95)), {}, {}, {}]
    patient = simulate(length / RATE + 1, **random_patient(rng) | hard[rng.integers(len(hard))])
    return labelled(patient.audio, patient.labels).cut(int(rng.integers(RATE)), length)


def _from_case(case: Case) -> Scene:
    """Up to the end of its last beat."""
    rows = [(0, case.beats[0, 0], DIASTOLE)]
    rows += [(beat[k], beat[k + 1], S1 + k) for beat in case.beats for k in range(4)]
    return labelled(case.audio, np.array(rows)).cut(0, int(case.beats[-1, 4] * RATE))


def is_even(scene: Scene) -> bool:
    """Whether systole is about as long as diastole, so that only their sounds tell S1 from S2.
    Made sounds would then teach the network to doubt what real ones say."""
    counts = np.bincount(scene.states, minlength=DIASTOLE + 1)
    return bool(counts[S1:S2].sum() > EVEN_SHARE * counts[S1:DIASTOLE + 1].sum())


def _no_heart(rng: Random, length: int) -> Scene:
    kind = pick(rng, NO_HEART_KINDS)
    scene = uniform(noise.make(rng, kind, length), NO_HEART)
    if kind == "ecg":  # through a stethoscope it would be the thud of a heart with no S2
        if rng.random() < 0.3:
            edge_hz = int(rng.choice([5, 10, 20]))
            scene.audio = signal.sosfilt(channel.butterworth(1, "highpass", edge_hz), scene.audio)
        if rng.random() < 0.35:  # as it is without its hum
            for hz in (50, 60, 120, 180):
                scene.audio = signal.filtfilt(*signal.iirnotch(hz, 15, RATE), scene.audio)
        elif rng.random() < 0.5:
            scene.audio += (decibels(rng, -60, -20)
                            * noise.make(rng, rng.choice(["noise", "hum"]), length))
        return scene
    if rng.random() < 0.25:
        scene.audio = channel.phone(rng, scene.audio)
    elif rng.random() < 0.7:
        scene = augment.record(rng, scene, augment.heart_level(scene.audio), mild=False)
    return scene


class Supply:
    def __init__(self, seed: int, hearts: dict[str, list[Scene]], cases: list[Case],
                 shares: dict[str, float]) -> None:
        """`shares` are of the sets in `hearts`, and of "simulator", "sketch", "clip", "added"
        and "none". "added" is one of `cases` with made findings."""
        self.rng = np.random.default_rng(seed)
        self.hearts = hearts
        self.shares = shares
        self.cases = cases

    def _real(self, source: str, length: int) -> Scene:
        rng = self.rng
        whole = self.hearts[source][rng.integers(len(self.hearts[source]))]
        spread = {"circor": (0.72, 1.2), "fast": (0.85, 1.12)}.get(source, (0.8, 1.3))
        speed = log_uniform(rng, *spread) if rng.random() < 0.7 else 1.0
        span = int(length * speed)
        scene = whole.cut(int(rng.integers(max(len(whole) - span, RATE // 2))), span)
        if rng.random() < 0.3:
            scene = augment.change_rhythm(rng, scene)
        scene = augment.change_speed(scene, speed).cut(0, length)
        return augment.looped(rng, scene, length) if rng.random() < 0.04 else scene

    def scene(self, length: int) -> Scene:
        rng = self.rng
        source = pick(rng, self.shares)
        if source == "none":
            scene = _no_heart(rng, min(length, 10 * RATE))
        elif source == "clip":
            scene = _from_case(corpus.plain_case(rng, 2 + int(length / RATE))).cut(0, length)
        elif source == "added":
            case = self.cases[rng.integers(len(self.cases))]
            scene = _from_case(corpus.varied(rng, case, 2 + int(length / RATE))).cut(0, length)
        elif source in self.hearts:
            scene = self._real(source, length)
            if rng.random() < (0.5 if is_even(scene) else 0.72):
                level = augment.heart_level(scene.audio)
                mild = source == "ringing" or np.mean(scene.states == SOME_HEART) > 0.5
                if not mild and not is_even(scene):
                    augment.change_findings(rng, scene, level)
                scene = augment.record(rng, scene, level, bool(mild))
        else:
            scene = sketch(rng, length) if source == "sketch" else _simulated(rng, length)
            if rng.random() < 0.6:
                scene = augment.record(rng, scene, augment.heart_level(scene.audio), mild=False)
        if source in ("clip", "added", "sketch") and is_even(scene) and rng.random() < 0.9:
            return self.scene(length)
        return Scene((scene.audio / rms(scene.audio)).astype(np.float32), scene.states)

    def _move(self) -> Scene:
        """The chest piece is lifted, knocked or dragged."""
        rng = self.rng
        length = int(RATE * log_uniform(rng, 0.1, 2))
        audio = noise.make(rng, rng.choice(["knocks", "rubbing", "handling", "noise"]), length)
        return uniform(audio * decibels(rng, -30, 30), NONE)

    def _scenes(self) -> Scene:
        rng = self.rng
        scenes = [self.scene(int(log_uniform(rng, 4.2, 20) * RATE))]
        if rng.random() < 0.25:
            scenes[0] = ends.from_an_s1(rng, scenes[0])
        if rng.random() < 0.15:
            scenes[0] = ends.with_lead_in(rng, scenes[0])
        while rng.random() < 0.25 or sum(map(len, scenes)) < (CHUNK + 10) * FRAME:
            if rng.random() < 0.6:
                scenes.append(self._move())
            scenes.append(self.scene(int(rng.uniform(5, 15) * RATE)))
            scenes[-1].audio *= decibels(rng, -15, 15)
        return joined(scenes)

    def episode(self) -> Episode:
        rng, chunk = self.rng, CHUNK * FRAME
        whole = self._scenes()
        start = int(np.argmax(whole.audio != 0)) // FRAME * FRAME  # silence holds it in reset
        whole = whole.cut(start, len(whole))
        length = (len(whole) + RATE // 2) // chunk * chunk
        if length == 0:
            return self.episode()
        if rng.random() < 0.06:  # a clip of a beat or three
            length, heard = chunk, int(rng.uniform(0.6, 2.6) * RATE)
        elif length > len(whole) or rng.random() < 0.2:
            heard = length - int(rng.uniform(0.5, 0.6) * RATE)
        else:
            return to_episode(whole.cut(0, length))
        heard = min(heard, len(whole))
        episode = to_episode(ends.stopped(whole, heard, length))
        episode.heart[heard // FRAME:] = -1
        return episode


def to_episode(scene: Scene) -> Episode:
    # A moment's target is the share of each phase in the 30 ms around it, so that an edge can be
    # placed between two moments.
    half = 30
    ends = FRAME * np.arange(1 + MOMENTS[0], len(scene) // FRAME + 1 + MOMENTS[-1])
    margin = FRAME * len(MOMENTS)
    around = np.pad(scene.states, margin)[margin + ends[:, None] + np.arange(2 - half, half, 5)]
    phases = np.stack([(around == state).mean(axis=1) for state in range(S1, DIASTOLE + 1)], 1)
    now = scene.states[FRAME - 1::FRAME]
    heart = np.select([now == NONE, now == NO_HEART], [-1, 0], 1)
    return Episode(drive.cues(scene.audio), phases.astype(np.float32), heart.astype(np.float32))


def chunks(supply: Supply, pool: list[Episode]) -> Iterator[tuple[Episode, bool]]:
    """One row of the batches, and whether an episode starts. Making an episode costs as much as
    learning from it, so the rows share a pool from which most are heard again."""
    rng = supply.rng
    while True:
        if len(pool) < POOL:
            pool.append(episode := supply.episode())
        elif rng.random() < REUSE:
            episode = pool[rng.integers(len(pool))]
        else:
            episode = pool[rng.integers(len(pool))] = supply.episode()
        for at in range(0, len(episode.cues), CHUNK):
            yield Episode(episode.cues[at:at + CHUNK],
                          episode.phases[at:at + CHUNK + len(MOMENTS) - 1],
                          episode.heart[at:at + CHUNK]), at == 0
