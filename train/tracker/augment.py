# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""Makes another patient, another stethoscope and another room out of a scene."""

import functools
import io

import numpy as np
import soundfile
from scipy import ndimage, signal

from harness.core import RATE
from harness.data import DIASTOLE, NONE, S1, S2, SYSTOLE
from harness.tracker import interference
from harness.tracker.scene import Random, Scene, decibels, joined, log_uniform, rms, uniform
from train.tracker import sketch

FILTER_BANDS_HZ = ((25, 400), (20, 200), (100, 500), (20, 950))
HEART_BAND = signal.butter(2, [25, 400], "band", fs=RATE, output="sos")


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


def change_findings(rng: Random, scene: Scene, level: float) -> None:
    """Rebalances S1 and S2, splits S2, or adds a murmur, a gallop or a click."""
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
        scene.audio += level * decibels(rng, -10, 11) * where * interference.murmur(rng, len(scene))


def _peak(hz: float, gain: float, q: float) -> np.ndarray:
    w = 2 * np.pi * hz / RATE
    alpha, a = np.sin(w) / (2 * q), np.sqrt(gain)
    section = [1 + alpha * a, -2 * np.cos(w), 1 - alpha * a,
               1 + alpha / a, -2 * np.cos(w), 1 - alpha / a]
    return np.array([section]) / section[3]


@functools.lru_cache(maxsize=None)
def _response(number: int) -> np.ndarray:
    """One of many imagined stethoscopes and phones."""
    rng = np.random.default_rng(number)
    sections = [_peak(log_uniform(rng, 20, 700), decibels(rng, -14, 14), log_uniform(rng, 0.3, 2.5))
                for _ in range(3)]
    for kind, low, high in (("highpass", 15, 170), ("lowpass", 90, 800)):
        if rng.random() < 0.45:
            sections.append(signal.butter(rng.integers(1, 5), log_uniform(rng, low, high), kind,
                                          fs=RATE, output="sos"))
    return np.concatenate(sections)


@functools.lru_cache(maxsize=None)
def _band(number: int) -> np.ndarray:
    return signal.butter(4, FILTER_BANDS_HZ[number], "band", fs=RATE, output="sos")


def _our_filter(rng: Random, audio: np.ndarray) -> np.ndarray:
    number = int(rng.integers(len(FILTER_BANDS_HZ) + 2))
    if number < len(FILTER_BANDS_HZ):
        return signal.sosfilt(_band(number), audio)
    edge_hz = (172, 200)[number - len(FILTER_BANDS_HZ)]  # the wavelet and linear-phase bands
    return np.convolve(audio, signal.firwin(101, edge_hz, fs=RATE), "same")


def _our_gate(rng: Random, scene: Scene) -> np.ndarray:
    choices = ([S1], [S2], [S2], [S1, S2], [S1, S2], [S1, S2], [SYSTOLE, DIASTOLE], [SYSTOLE])
    passed = np.isin(scene.states, [NONE, *choices[rng.integers(len(choices))]])
    floor = decibels(rng, -80, -12)
    return scene.audio * (floor + _smooth(np.roll(passed, rng.integers(-30, 20)), 16).clip(0))


def _lossy(audio: np.ndarray) -> np.ndarray:
    """Vorbis, told a higher rate so that its blocks smear more than any phone's do."""
    coded = io.BytesIO()
    soundfile.write(coded, audio / (np.abs(audio).max() + 1e-12) / 2, 8000, format="OGG")
    coded.seek(0)
    return soundfile.read(coded, dtype="float32")[0]


def _echoing(rng: Random, audio: np.ndarray) -> np.ndarray:
    """As a loudspeaker in a room, or a long tube, would give it."""
    length = int(rng.uniform(0.04, 0.25) * RATE)
    tail = rng.standard_normal(length) * np.exp(np.linspace(0, -6, length))
    response = np.r_[1, tail * decibels(rng, -12, 3) / np.linalg.norm(tail)]
    return signal.fftconvolve(audio, response)[:len(audio)]


def heart_level(audio: np.ndarray) -> float:
    return rms(signal.sosfilt(HEART_BAND, audio[:4 * RATE]))


def record(rng: Random, scene: Scene, level: float, gated: bool) -> Scene:
    """The scene as it arrives: with interference, through a microphone, a coder and our plugins."""
    audio = scene.audio
    for _ in range(rng.choice(3, p=[0.45, 0.4, 0.15])):
        kind = interference.KINDS[rng.integers(len(interference.KINDS))]
        loudest_db = {"hum": 20, "noise": 5, "music": -2}.get(kind, 3)
        gain = level * decibels(rng, loudest_db - 24, loudest_db)
        audio = audio + gain * interference.make(rng, kind, len(audio))
    if rng.random() < 0.06:
        audio = _echoing(rng, audio)
    if rng.random() < 0.65:
        audio = signal.sosfilt(_response(int(rng.integers(3000))), audio)
    if rng.random() < 0.25:
        audio = audio + rms(audio) * decibels(rng, -50, -12) * interference.noise(rng, len(audio))
    if rng.random() < 0.15:  # the pressure on the chest piece varies
        knots = rng.normal(0, 0.5, len(audio) // RATE + 2)
        audio = audio * np.exp(np.interp(np.arange(len(audio)) / RATE, range(len(knots)), knots))
    if rng.random() < 0.08:
        limit = rms(audio) * rng.uniform(0.7, 4)
        audio = audio.clip(-limit, limit)
    if rng.random() < 0.04:
        step = rms(audio) * log_uniform(rng, 0.05, 1)
        audio = np.round(audio / step) * step
    if rng.random() < 0.03:
        audio = _lossy(audio)
    if rng.random() < 0.2:
        audio = _our_filter(rng, audio)
    if gated:
        audio = _our_gate(rng, Scene(audio, scene.states))
    return Scene((audio / rms(audio)).astype(np.float32), scene.states)
