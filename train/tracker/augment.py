# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""Makes another patient, another stethoscope and another room out of a scene."""

import numpy as np
from scipy import ndimage, signal

from harness import channel, noise
from harness.chance import Random, decibels, log_uniform, pick, rms
from harness.core import RATE
from harness.data import DIASTOLE, NONE, S1, S2, SYSTOLE
from harness.tracker.scene import Scene, joined, uniform
from train.tracker import sketch

# What is heard beside a heart: how often, and how loud at most, in dB above it.
INTERFERENCE = {"noise": (3, 5), "hum": (2, 20), "speech": (3, 3), "music": (1, -2), "lung": (3, 3),
                "breath": (2, 3), "rubbing": (3, 3), "knocks": (2, 3), "handling": (2, 0),
                "everyday": (3, 3), "effects": (1, 0)}


def _smooth(values: np.ndarray, samples: int) -> np.ndarray:
    return ndimage.uniform_filter1d(values.astype(np.float32), samples)


def change_speed(scene: Scene, speed: float) -> Scene:
    at = np.arange(0, len(scene) - 1, speed)
    whole = at.astype(int)
    before = scene.audio[whole]
    return Scene(before + (at - whole).astype(np.float32) * (scene.audio[whole + 1] - before),
                 scene.states[whole])


def _resized(gap: np.ndarray, length: int) -> np.ndarray:
    """The gap with its middle cut out, or filled by going to and fro over its middle half."""
    low, span = len(gap) // 4, len(gap) // 2
    i = np.arange(length)
    index = np.where(i < low, i, low + span - np.abs((i - low) % (2 * span) - span))
    fade = np.clip((i - length / 2) / min(60, length / 2) + 0.5, 0, 1)
    return gap[index] * np.sqrt(1 - fade) + gap[::-1][index][::-1] * np.sqrt(fade)


def change_rhythm(rng: Random, scene: Scene) -> Scene:
    """Slows or quickens a real heart by its gaps, evenly or as in fibrillation or extra beats."""
    stretch = log_uniform(rng, 0.65, 3.2)
    scatter, extra = ((0, 0), (0, 0), (rng.uniform(0.2, 0.55), 0), (0, 0.2))[rng.integers(4)]
    parts, early = [], False
    for start, end, state in scene.runs():
        audio, length = scene.audio[start:end], end - start
        if state == DIASTOLE and length > 120:
            pause, early = early, not early and rng.random() < extra
            factor = stretch * np.exp(scatter * rng.standard_normal())
            factor *= 0.4 if early else 1.6 if pause else 1
            audio = _resized(audio, int(np.clip(length * factor, min(length, 240), 1.4 * RATE)))
        elif state == SYSTOLE and length > 120:
            audio = _resized(audio, min(int(length * stretch ** 0.35), max(length, 560)))
        parts.append(uniform(audio, state))
    return joined(parts)


def _add_extra_sound(rng: Random, scene: Scene, level: float) -> None:
    gap, from_end, seconds, hz = ((DIASTOLE, False, rng.uniform(0.05, 0.12), (25, 70)),  # S3
                                  (DIASTOLE, True, rng.uniform(0.05, 0.12), (25, 70)),  # S4
                                  (SYSTOLE, True, rng.uniform(0.04, 0.13), (90, 350)),  # click
                                  )[rng.integers(3)]
    length_s = rng.uniform(0.012, 0.035) if gap == SYSTOLE else rng.uniform(0.04, 0.08)
    sound = sketch.burst(rng, int(rng.integers(sketch.STYLES)), log_uniform(rng, *hz), length_s)
    sound *= level * decibels(rng, 2, 15)
    offset = int(seconds * RATE)
    for start, end, state in scene.runs():
        if state == gap and end - start > offset + len(sound):
            part = scene.audio[end - offset if from_end else start + offset:][:len(sound)]
            part += rng.uniform(0.7, 1.1) * sound[:len(part)]


def _bury(rng: Random, scene: Scene, level: float) -> None:
    """Takes a sound down to the level of the gaps, mostly under a loud systolic murmur."""
    sound, gaps = scene.states == rng.choice([S1, S2, S2]), scene.states == DIASTOLE
    if not (sound.any() and gaps.any()):
        return
    gain = min(rms(scene.audio[gaps]) / rms(scene.audio[sound]) * rng.uniform(0.8, 2.5), 1)
    scene.audio *= 1 + (gain - 1) * _smooth(ndimage.maximum_filter1d(sound, 50), 40)
    if rng.random() < 0.75:
        over = (scene.states == SYSTOLE) | (sound & (rng.random() < 0.5))
        scene.audio += (level * decibels(rng, -4, 12) * noise.murmur(rng, len(scene))
                        * _smooth(over, int(rng.integers(40, 400))) ** rng.uniform(1, 2))


def change_findings(rng: Random, scene: Scene, level: float) -> None:
    """Buries or rebalances S1 or S2, splits S2, or adds a murmur, a gallop or a click."""
    if rng.random() < 0.07:
        _bury(rng, scene, level)
        return
    if rng.random() < 0.3:
        chosen = _smooth(scene.states == rng.choice([S1, S2]), 60)
        scene.audio *= 1 + (decibels(rng, -7, 8) - 1) * chosen
    if rng.random() < 0.06:
        delay = int(rng.uniform(0.02, 0.08) * RATE)
        is_s2 = scene.states == S2
        scene.audio += rng.uniform(0.3, 1) * np.roll(scene.audio * _smooth(is_s2, 40), delay)
        later = np.roll(is_s2, delay) & (scene.states == DIASTOLE)
        scene.states = np.where(later, S2, scene.states).astype(np.int8)
    if rng.random() < 0.12:
        _add_extra_sound(rng, scene, level)
    if rng.random() < 0.12:
        where = _smooth(scene.states == rng.choice([SYSTOLE, SYSTOLE, DIASTOLE]),
                        int(rng.integers(40, 300)))
        scene.audio += level * decibels(rng, -10, 11) * where * noise.murmur(rng, len(scene))


def looped(rng: Random, scene: Scene, length: int) -> Scene:
    """A beat or a few, played over and over as in a teaching library."""
    starts = [start for start, _, state in scene.runs()[1:] if state == S1]
    beats = int(rng.choice([1, 1, 2, 3]))
    if len(starts) <= beats:
        return scene
    first = rng.integers(len(starts) - beats)
    loop = scene.cut(max(starts[first] - 60, 0), starts[first + beats] - starts[first])
    if not np.isin(loop.states, (S1, SYSTOLE, S2, DIASTOLE)).all():
        return scene
    loop.audio *= np.minimum(np.minimum(np.arange(len(loop)), np.arange(len(loop), 0, -1)) / 20, 1)
    whole = Scene(np.resize(loop.audio, length + len(loop)),
                  np.resize(loop.states, length + len(loop)))
    return whole.cut(int(rng.integers(len(loop))), length)


def _rung(rng: Random, scene: Scene) -> Scene:
    """Each sound's label grows with it, and stays centred on it."""
    audio, delay = channel.ringing(rng, scene.audio)
    earlier = np.roll(scene.states, delay)
    longer = np.isin(earlier, (S1, S2)) & (scene.states == earlier + 1)
    states = np.where(longer, earlier, scene.states)
    return Scene(audio[delay // 2:], states[:len(audio) - delay // 2])


def _our_gate(rng: Random, scene: Scene) -> np.ndarray:
    choices = ([S1], [S2], [S2], [S1, S2], [S1, S2], [S1, S2], [SYSTOLE, DIASTOLE], [SYSTOLE])
    passed = np.isin(scene.states, [NONE, *choices[rng.integers(len(choices))]])
    floor = decibels(rng, -80, -12)
    return scene.audio * (floor + _smooth(np.roll(passed, rng.integers(-30, 20)), 16).clip(0))


def heart_level(audio: np.ndarray) -> float:
    return rms(signal.sosfilt(channel.butterworth(2, "band", 25, 400), audio[:4 * RATE]))


def record(rng: Random, scene: Scene, level: float, mild: bool) -> Scene:
    """The scene as it arrives: with interference, through a microphone, a coder and our plugins.
    `mild` is for a sound that is hard to hear already."""
    audio = scene.audio
    for _ in range(rng.choice(3, p=[0.5, 0.38, 0.12])):
        kind = pick(rng, {name: share for name, (share, _) in INTERFERENCE.items()})
        loudest_db = INTERFERENCE[kind][1] - 8 * mild
        audio = audio + (level * decibels(rng, loudest_db - 24, loudest_db)
                         * noise.make(rng, kind, len(audio)))
    if rng.random() < 0.06:
        audio = channel.room(rng, audio)
    if rng.random() < 0.1 and not mild:
        scene = _rung(rng, Scene(audio, scene.states))
        audio = scene.audio
    if rng.random() < 0.6:
        audio = channel.stethoscope(rng, audio)
    if rng.random() < 0.22:
        audio = audio + rms(audio) * decibels(rng, -50, -12) * noise.coloured(rng, len(audio))
    for stage, chance in ((channel.varying_pressure, 0.15), (channel.phone, 0.1),
                          (channel.noise_suppression, 0.04), (channel.automatic_gain, 0.06),
                          (channel.noise_gate, 0.04), (channel.overload, 0.08),
                          (channel.few_bits, 0.03)):
        if rng.random() < chance:
            audio = stage(rng, audio)
    if rng.random() < 0.03:
        audio = channel.lossy(audio)
    if rng.random() < 0.15:
        audio = channel.through_band(audio, rng.choice(channel.BANDS))
    if rng.random() < 0.05 and scene.states.max() <= DIASTOLE:
        audio = _our_gate(rng, Scene(audio, scene.states))
    return Scene((audio / rms(audio)).astype(np.float32), scene.states)
