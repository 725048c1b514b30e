# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""An endless supply of training episodes: what one tracker hears between two resets."""

import zlib
from dataclasses import dataclass
from typing import Iterator

import numpy as np

from harness import data
from harness.core import FRAME, RATE
from harness.data import DIASTOLE, NONE, S1
from harness.simulate import random_patient, simulate
from harness.tracker import drive, interference
from harness.tracker.scene import (NO_HEART, SOME_HEART, Random, Scene, decibels, joined, labelled,
                                   log_uniform, uniform)
from train.tracker import augment
from train.tracker.sketch import sketch

CUES = drive.CUES

# The moments whose phase the network names, in frames from the end of the newest frame.
MOMENTS = np.arange(-13, 3)

CHUNK = 150  # frames between two updates of the weights
SOURCES = {"circor": 0.31, "cinc2016": 0.31, "simulator": 0.1, "sketch": 0.13, "manikin": 0.01,
           "none": 0.14}
NO_HEART_KINDS = {"noise": 0.08, "hum": 0.03, "speech": 0.14, "music": 0.45, "lung": 0.15,
                  "breath": 0.05, "rubbing": 0.04, "knocks": 0.06}


@dataclass
class Episode:
    cues: np.ndarray  # frames, CUES
    phases: np.ndarray  # frames + moments - 1, 4: the share of each phase around a frame's end
    heart: np.ndarray  # frames: 1, 0, or -1 for unknown


def is_held_out(recording: data.Recording) -> bool:
    """One patient in twelve of the train data is kept to tune the decoder on."""
    return zlib.crc32(recording.patient.encode()) % 12 == 0


def _pick(rng: Random, shares: dict[str, float]) -> str:
    return list(shares)[rng.choice(len(shares), p=list(shares.values()))]


def _labelled_part(recording: data.Recording) -> Scene:
    scene = labelled(recording.audio(), recording.labels())
    known = np.flatnonzero(scene.states)
    start = max(known[0] - RATE // 2, 0)
    return scene.cut(start, known[-1] - start)


def _simulated(rng: Random, length: int) -> Scene:
    """Any patient, and more often than chance would have it, a hard one."""
    hard: list[dict[str, float]] = [
        dict(rate=rng.uniform(150, 215)), dict(rate=rng.uniform(32, 55)),
        dict(s4=rng.uniform(40, 95)), dict(s3=rng.uniform(40, 95)), {}, {}, {}]
    patient = simulate(length / RATE + 1, **random_patient(rng) | hard[rng.integers(len(hard))])
    return labelled(patient.audio, patient.labels).cut(int(rng.integers(RATE)), length)


class Supply:
    def __init__(self, seed: int, without: str = "") -> None:
        """`without` is a database of the 2016 set to leave out."""
        self.rng = np.random.default_rng(seed)
        self.real = {name: [_labelled_part(r) for r in data.recordings(f"{name}/train")
                            if r.facts.get("quality") != "poor" and not is_held_out(r)
                            and r.facts.get("database") != without]
                     for name in ("circor", "cinc2016")}
        self.real["manikin"] = [uniform(r.audio(), SOME_HEART)
                                for r in data.recordings("manikin/train")
                                if r.facts["organ"] == "heart"]

    def _real(self, source: str, length: int) -> Scene:
        rng = self.rng
        whole = self.real[source][rng.integers(len(self.real[source]))]
        spread = (0.72, 1.2) if source == "circor" else (0.8, 1.3)
        speed = log_uniform(rng, *spread) if rng.random() < 0.7 else 1.0
        span = int(length * speed)
        scene = whole.cut(int(rng.integers(max(len(whole) - span, RATE // 2))), span)
        if rng.random() < 0.3:
            scene = augment.change_rhythm(rng, scene)
        return augment.change_speed(scene, speed).cut(0, length)

    def scene(self, length: int) -> Scene:
        rng = self.rng
        source = _pick(rng, SOURCES)
        if source == "none":
            audio = interference.make(rng, _pick(rng, NO_HEART_KINDS), length)
            scene = uniform(audio, NO_HEART)
        elif source == "sketch":
            scene = sketch(rng, length)
        elif source == "simulator":
            scene = _simulated(rng, length)
        else:
            scene = self._real(source, length)
        if rng.random() < (0.35 if source in ("sketch", "simulator") else 0.15):
            return Scene(scene.audio / augment.rms(scene.audio), scene.states)
        level = augment.heart_level(scene.audio)
        if source in ("circor", "cinc2016"):
            augment.change_findings(rng, scene, level)
        gated = source not in ("none", "manikin") and rng.random() < 0.05
        return augment.record(rng, scene, level, gated)

    def _move(self) -> Scene:
        """The chest piece is lifted, knocked or dragged."""
        rng = self.rng
        length = int(RATE * log_uniform(rng, 0.1, 2))
        audio = interference.make(rng, rng.choice(["knocks", "rubbing", "noise"]), length)
        return uniform(audio * decibels(rng, -30, 30), NONE)

    def episode(self) -> Episode:
        rng = self.rng
        scenes = [self.scene(int(rng.uniform(6, 21) * RATE))]
        while rng.random() < 0.35 or sum(map(len, scenes)) < (CHUNK + 100) * FRAME:
            if rng.random() < 0.6:
                scenes.append(self._move())
            scenes.append(self.scene(int(rng.uniform(5, 15) * RATE)))
            scenes[-1].audio *= decibels(rng, -15, 15)
        whole = joined(scenes)
        start = int(np.argmax(whole.audio != 0)) // FRAME * FRAME  # silence holds it in reset
        length = max((len(whole) - start) // (CHUNK * FRAME), 1) * CHUNK * FRAME
        if start + length > len(whole):
            return self.episode()
        return to_episode(whole.cut(start, length))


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
        if len(pool) < 3000:
            pool.append(episode := supply.episode())
        elif rng.random() < 0.6:
            episode = pool[rng.integers(len(pool))]
        else:
            episode = pool[rng.integers(len(pool))] = supply.episode()
        for at in range(0, len(episode.cues), CHUNK):
            yield Episode(episode.cues[at:at + CHUNK],
                          episode.phases[at:at + CHUNK + len(MOMENTS) - 1],
                          episode.heart[at:at + CHUNK]), at == 0
