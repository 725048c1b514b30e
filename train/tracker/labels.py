# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later

"""The real hearts that the tracker learns from, each with the best labels to be had."""

import zlib
from typing import Iterator

import numpy as np
import torch
from scipy import signal

from harness import data
from harness.channel import butterworth
from harness.core import FRAME, RATE
from harness.data import DIASTOLE, NONE, S1, S2, SYSTOLE
from harness.features.case import Case
from harness.tracker import drive
from harness.tracker.scene import SOME_HEART, Scene, labelled, uniform
from train.features.corpus import real_case
from train.tracker.episodes import is_even
from train.tracker.model import MOMENTS, Network

SLIPPED = ("f0063",)  # its labels run half a sound late or more
SURE = 0.8


def is_held_out(recording: data.Recording) -> bool:
    """One patient in twelve of the train data is kept to tune the decoders on."""
    return zlib.crc32(recording.patient.encode()) % 12 == 0


def _beats(scene: Scene) -> Iterator[tuple[int, int, int, int, int]]:
    """The five edges of each whole cycle that the next S1 follows."""
    runs = scene.runs()
    for s1, systole, s2, diastole, after in zip(*(runs[k:] for k in range(5))):
        if (s1[2], systole[2], s2[2], diastole[2], after[2]) == (S1, SYSTOLE, S2, DIASTOLE, S1):
            yield s1[0], systole[0], s2[0], diastole[0], after[0]


def _usual_beats(scene: Scene, beats: np.ndarray, longest: float) -> Scene:
    """Keeps the labels of those beats whose systole is near the median, and whose length is under
    `longest` times the median."""
    kept = uniform(scene.audio, SOME_HEART)
    if len(beats) >= 4:
        systoles = (beats[:, 2] + beats[:, 3] - beats[:, 0] - beats[:, 1]) / 2
        periods = beats[:, 4] - beats[:, 0]
        usual = ((np.abs(systoles / np.median(systoles) - 1) < 0.2)
                 & (periods < longest * np.median(periods)))
        for start, end in beats[usual][:, [0, 4]]:
            kept.states[start:end] = scene.states[start:end]
    return kept


def _by_ecg(scene: Scene, ecg: np.ndarray) -> Scene:
    """Moves each S1 to this recording's usual distance from the R wave. The published labels lie
    on a grid of 20 ms and wander with the loudness of the sound; the R wave does neither."""
    wave = np.repeat(signal.sosfiltfilt(butterworth(2, "band", 16, 60), ecg), 2)  # from 1 kHz
    reach = RATE // 8
    beats = np.array([b for b in _beats(scene) if reach <= b[0] < len(wave) - reach])
    if len(beats) < 8:
        return scene
    around = wave[beats[:, :1] + np.arange(-reach, reach)]
    around *= np.sign(np.median(around.max(axis=1) + around.min(axis=1)))
    late = around.argmax(axis=1)
    shifts = late - int(np.median(late))
    if np.mean(np.abs(shifts) <= FRAME) < 0.8:  # the ECG is noisy
        return scene
    for (start, end, s2, _, _), shift in zip(beats, shifts):
        if abs(shift) <= 2 * FRAME and end + shift < s2 - FRAME:
            scene.states[start:end] = SYSTOLE
            scene.states[start:max(start + shift, start)] = DIASTOLE
            scene.states[start + shift:end + shift] = S1
    return scene


def _published(recording: data.Recording) -> Scene:
    scene = labelled(recording.audio(), recording.labels())
    ecg = data.DATA / "ecg" / "train" / recording.path.name
    if ecg.exists():
        scene = _by_ecg(scene, data.Recording(ecg, {}).audio())
    known = np.flatnonzero(scene.states)
    start = max(known[0] - RATE // 2, 0)
    return scene.cut(start, known[-1] - start)


def _doubted(recording: data.Recording) -> Scene:
    scene = _published(recording)
    beats = [] if recording.name in SLIPPED else list(_beats(scene))
    return _usual_beats(scene, np.array(beats), 1.5)


def _model_labelled(recording: data.Recording, network: Network) -> Scene:
    """Labels by the network's oldest moment, for the whole beats of which it is sure."""
    audio = recording.audio()
    with torch.no_grad():
        logits = network(torch.from_numpy(drive.cues(audio))[:, None], network.blank(1))[0]
    by_frame = logits[:, 0, :-1].reshape(-1, 4, len(MOMENTS))[..., 0].softmax(1).numpy()
    ends = FRAME * (np.arange(len(by_frame)) + 1 + MOMENTS[0])
    beliefs = np.array([np.interp(np.arange(len(audio)), ends, p) for p in by_frame.T])
    scene = Scene(audio, (S1 + beliefs.argmax(axis=0)).astype(np.int8))
    scene.states[ends[-1]:] = NONE
    sure = [edges for edges in _beats(scene)
            if all(beliefs[k, edges[k]:edges[k + 1]].max() > SURE for k in range(4))]
    return _usual_beats(scene, np.array(sure), 2.5)


def _chosen(name: str, without: str) -> list[data.Recording]:
    return [r for r in data.recordings(f"{name}/train")
            if r.facts.get("quality") != "poor" and r.facts.get("database") != without
            and r.facts.get("organ", "heart") == "heart" and not is_held_out(r)]


def normal_cases(without: str = "") -> list[Case]:
    """Hearts to which findings can be added."""
    recordings = _chosen("circor", without)[::3] + _chosen("cinc2016", without)
    return [case for case in map(real_case, recordings) if case and not any(case.truth.values())]


def hearts(network: Network, without: str = "") -> dict[str, list[Scene]]:
    """By data set. `network` labels the sets that have no labels, and `without` is a database of
    the 2016 set to leave out."""
    found = {name: [_published(r) for r in _chosen(name, without)]
             for name in ("circor", "cinc2016")}
    found["fast"] = list(filter(is_even, found["circor"]))
    found["ringing"] = [_doubted(r) for r in data.ringing(held_out=False)
                        if S1 in r.labels()[:, 2]]
    for name in ("bmd", "manikin"):
        found[name] = [_model_labelled(r, network) for r in _chosen(name, without)]
    return found
