# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""Caricatures of heartbeats, as teaching clips and test scripts draw them: beeps, thuds and hiss
on a rigid or a random beat. They share nothing with the simulator, so that the network cannot
learn either one's habits."""

import numpy as np

from harness import noise
from harness.chance import Random, decibels, log_uniform
from harness.core import RATE
from harness.data import DIASTOLE, S1, S2, SYSTOLE
from harness.tracker.scene import Scene

STYLES = 35


def burst(rng: Random, style: int, hz: float, seconds: float) -> np.ndarray:
    """One sound with a peak of 1, in one of STYLES envelopes, with a glide or of noise."""
    t = np.arange(int(seconds * RATE)) / RATE
    u = t / seconds
    envelope = (np.sin(np.pi * u) ** 2, np.sin(np.pi * u), np.exp(-18 * (u - 0.5) ** 2),
                np.exp(-4.5 * u) * np.minimum(u * 25, 1), np.exp(-4 * u),
                (1 - np.exp(-7.5 * u)) * np.exp(-3.75 * u) * np.sin(np.pi * u),
                np.minimum(1, 8 * np.minimum(u, 1 - u)))[style % 7]
    if style // 7 == 4:  # filtered noise
        knots = rng.standard_normal(int(3 * hz * seconds) + 3)
        wave = np.interp(u, np.linspace(0, 1, len(knots)), knots)
        return envelope * wave / np.abs(envelope * wave).max()
    glide = (np.ones_like(u), np.ones_like(u), 1.3 - 0.7 * u,
             0.3 + 2.8 / np.sqrt(1000 * t + 1))[style // 7]
    angle = 2 * np.pi * np.cumsum(hz * glide) / RATE + rng.choice([0, rng.uniform(0, 6.3)])
    wave = np.sin(angle) + rng.choice([0, rng.random()]) * np.sin(rng.uniform(1.4, 2.6) * angle)
    return envelope * wave / np.abs(envelope * wave).max()


def _periods(rng: Random, period: float, count: int) -> np.ndarray:
    rhythm = rng.random()
    if rhythm < 0.15:  # fibrillation
        return period * np.exp(rng.uniform(0.1, 0.3) * rng.standard_normal(count).clip(-1.8, 2))
    breath = np.sin(np.arange(count) * period * rng.uniform(1, 2.2) + rng.uniform(0, 6))
    periods = period * (1 + rng.choice([0, rng.uniform(0, 0.1)])
                        * (breath + 0.3 * rng.standard_normal(count)))
    if rhythm < 0.3:  # extra beats
        for k in np.flatnonzero(rng.random(count - 1) < rng.uniform(0.08, 0.3)):
            early = rng.uniform(0.2, 0.42) * period
            periods[k:k + 2] = period - early, period + early * rng.uniform(0.3, 1)
    elif rhythm < 0.36:  # dropped beats
        periods[2::rng.integers(3, 7)] *= 2 if period < 1.1 else 1
    return periods


def _systole(rng: Random, period: float) -> float:
    """From the start of S1 to the start of S2, by one of the rules in use."""
    seconds = rng.choice([0.5 - 0.0021 * 60 / period + 0.04 * (period < 0.5),
                          0.33 * np.sqrt(period), 0.31, 0.37 * period, rng.uniform(0.19, 0.27)],
                         p=[0.22, 0.33, 0.13, 0.14, 0.18])
    most = period * np.interp(period, [0.45, 0.7], [0.53, 0.45])
    return min(np.clip(seconds * rng.uniform(0.87, 1.1), 0.13, 0.46), most)


def _murmur_shape(rng: Random) -> np.ndarray:
    start, end = ((0, 1), (0, 1), (0, 0.55), (0.15, 0.85), (0.5, 1), (0.7, 1))[rng.integers(6)]
    u = (np.linspace(0, 1, 64) - start) / (end - start)
    shape = (np.ones(64), 1 - np.abs(2 * u - 1), 1 - u, u)[rng.integers(4)]
    return np.where((u > 0) & (u < 1), shape, 0) * decibels(rng, -24, 2)


def sketch(rng: Random, length: int) -> Scene:
    period = 60 / (log_uniform(rng, 32, 215) if rng.random() < 0.5 else rng.uniform(55, 105))
    systole = _systole(rng, period)
    brisk = min(1.0, systole / 0.27)
    style, pitch = int(rng.integers(STYLES)), log_uniform(rng, 35, 160)
    s2_pitch, s2_seconds = pitch * log_uniform(rng, 0.9, 2), rng.uniform(0.035, 0.1) * brisk
    s1 = burst(rng, style if rng.random() < 0.6 else int(rng.integers(STYLES)), pitch,
               max(rng.uniform(0.06, 0.15) * brisk, 0.9 * s2_seconds))
    a2 = burst(rng, style, s2_pitch, s2_seconds) * decibels(rng, -10, 6)
    p2 = burst(rng, style, s2_pitch * rng.uniform(0.7, 1.1), s2_seconds * rng.uniform(0.7, 1))
    p2 *= np.abs(a2).max() * rng.uniform(0.3, 1.3) * (rng.random() < 0.6)
    split, swing = rng.uniform(0.01, 0.095) * brisk, rng.choice([0, rng.uniform(0, 0.8)])
    if rng.random() < 0.15:
        s1 = np.convolve(s1, np.r_[1, np.zeros(int(rng.uniform(40, 90) * brisk)), rng.random()])

    def extra(chance: float, hz: float, seconds: float) -> np.ndarray:
        loudness = decibels(rng, -16, -2) * (rng.random() < chance and period > 0.5)
        return burst(rng, style, hz, seconds) * loudness

    s3 = extra(0.17, pitch * rng.uniform(0.45, 0.85), rng.uniform(0.04, 0.09))
    s4 = extra(0.17, pitch * rng.uniform(0.45, 0.85), rng.uniform(0.035, 0.07))
    click = extra(0.15, rng.uniform(1.3, 3) * s2_pitch % 600 + 60, rng.uniform(0.01, 0.035))
    snap = extra(0.08, rng.uniform(100, 300), rng.uniform(0.015, 0.035))
    s3_at, s4_at, click_at, snap_at = rng.uniform([0.12, 0.075, 0.3, 0.06], [0.2, 0.14, 0.75, 0.12])
    murmurs = [_murmur_shape(rng) * (rng.random() < chance) for chance in (0.4, 0.22)]
    if rng.random() < (0.2 if murmurs[0].any() else 0.03):  # S2 cannot be heard
        faint = rng.choice([1e-6, decibels(rng, -30, -12)])
        a2, p2 = a2 * faint, p2 * faint
    elif rng.random() < 0.08:
        s1 = s1 * decibels(rng, -20, -6)
    spill = rng.choice([0, 0, rng.uniform(0, 1)])  # of a systolic murmur, over its two sounds

    lead = 3 * RATE
    total = length + 4 * lead
    audio, swell = np.zeros(total, np.float32), np.zeros(total, np.float32)
    states = np.full(total, DIASTOLE, np.int8)
    wobble, now = rng.choice([0, rng.uniform(0, 0.25)]), 0.3

    def put(sound: np.ndarray, seconds: float) -> tuple[int, int]:
        start = int(seconds * RATE)
        audio[start:start + len(sound)] += sound * np.exp(wobble * rng.standard_normal())
        return start, start + len(sound)

    for beat in _periods(rng, period, int(total / RATE / period * 1.5)):
        beat = max(beat, systole + 0.13 * brisk + split * p2.any() + 0.02)
        if (now + beat + 1) * RATE > total:
            break
        a, b = put(s1, now)
        c, d = put(a2, now + systole)
        if p2.any():
            d = max(d, put(p2, now + systole + split * (1 - swing * np.sin(0.75 * now) ** 2))[1])
        states[a:b], states[b:c], states[c:d] = S1, SYSTOLE, S2
        for sound, at in ((s3, systole + s3_at), (s4, beat - s4_at), (click, click_at * systole),
                          (snap, systole + snap_at)):
            if sound.any():
                put(sound, now + at)
        now += beat
        spans = ((b - 40 - int(spill * (b - 40 - a)), c + int(spill * (d - c))),
                 (d - 20, int(now * RATE)))
        for shape, (start, end) in zip(murmurs, spans):
            if shape.any() and end > start:
                swell[start:end] = np.interp(np.linspace(0, 63, end - start), range(64), shape)
    audio += 0.6 * swell * noise.murmur(rng, total)
    return Scene(audio, states).cut(int(rng.integers(lead)), length)
