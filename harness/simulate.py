# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""Simulated patients from the product's own simulator, with the truth about them.

    audio, labels, beats = simulate(30, rate=80, split_pattern="fixed", split=40, noise=0)
    audio, labels, beats = simulate(10, **random_patient(np.random.default_rng(1)))
"""

import ctypes
from typing import Any, NamedTuple

import numpy as np

from harness import core
from harness.data import DIASTOLE, S1

MAX_PORTS = 96
MOST_BEATS_A_SECOND = 5
COLUMNS = ("s1_start", "s1_end", "s2_start", "s2_end", "end", "a2", "p2", "split_ms", "inspiration",
           "premature")
BEAT = np.dtype([(name, float) for name in COLUMNS])
PATTERNS = ("single", "physiological", "wide", "fixed", "paradoxical")


class Simulation(NamedTuple):
    audio: np.ndarray  # float32
    labels: np.ndarray  # rows of start (s), end (s) and state, covering all the audio
    beats: np.ndarray  # a BEAT, with times in s, for each beat whose S2 ends within the audio


def _port_values(controls: dict[str, Any]) -> np.ndarray:
    values = np.zeros(MAX_PORTS, np.float32)
    core.call("aus_simulate_defaults", values)
    for symbol, value in controls.items():
        choice, number = (value.encode(), 0.0) if isinstance(value, str) else (None, float(value))
        if not core.call("aus_simulate_set", values, symbol.encode(), choice, number,
                         returns=ctypes.c_bool):
            raise ValueError(f"the heart plugin does not take {symbol}={value}")
    return values


def _labels(beats: np.ndarray, seconds: float) -> np.ndarray:
    edges = np.concatenate([[0.0], beats[:, :4].ravel(), [np.inf]]).clip(max=seconds)
    states = np.concatenate([[DIASTOLE], np.tile(np.arange(S1, DIASTOLE + 1), len(beats))])
    rows = np.column_stack([edges[:-1], edges[1:], states])
    return rows[rows[:, 1] > rows[:, 0]]


def simulate(seconds: float, rate_hz: float = core.RATE, **controls: Any) -> Simulation:
    """`controls` are the heart plugin's, by port symbol, with choices by their symbols."""
    if not 1000 <= rate_hz <= 384000:
        raise ValueError(f"{rate_hz} Hz is not a rate that the core accepts")
    audio = np.zeros(round(seconds * rate_hz), np.float32)
    rows = np.zeros((int(seconds * MOST_BEATS_A_SECOND) + 2, len(COLUMNS)))
    count = core.call("aus_simulate", _port_values(controls), float(rate_hz), audio, len(audio),
                      rows, len(rows), returns=ctypes.c_int64)
    if count < 0:
        raise MemoryError
    beats = rows[:count].view(BEAT)[:, 0]
    return Simulation(audio, _labels(rows[:count], seconds), beats[beats["s2_end"] <= seconds])


def ecg_of(patient: Simulation) -> np.ndarray:
    """A QRS 40 ms before each S1 and a T wave at each S2, on a wandering baseline."""
    time_s = np.arange(len(patient.audio)) / core.RATE
    ecg = 0.3 * np.sin(2 * np.pi * 0.25 * time_s)
    for at_s, width_s, height in ((patient.beats["s1_start"] - 0.04, 0.009, 1),
                                  (patient.beats["s1_start"] - 0.015, 0.008, -0.25),
                                  (patient.beats["s2_start"] - 0.05, 0.04, 0.3)):
        ecg += height * np.exp(-0.5 * ((time_s[:, None] - at_s) / width_s) ** 2).sum(axis=1)
    return 0.3 * ecg


def _log_uniform(rng: np.random.Generator, low: float, high: float) -> float:
    return float(np.exp(rng.uniform(np.log(low), np.log(high))))


def _sometimes(rng: np.random.Generator, chance: float, low: float, high: float) -> float:
    return _log_uniform(rng, low, high) if rng.random() < chance else 0.0


def _random_rhythm(rng: np.random.Generator) -> dict[str, Any]:
    rate = _log_uniform(rng, *((55, 130) if rng.random() < 0.65 else (33, 205)))
    return dict(rate=rate, rhythm="fibrillation" if rng.random() < 0.1 else "sinus",
                extra_beats=_sometimes(rng, 0.1, 4, 40), variability=rng.uniform(1, 10),
                breath_rate=float(np.clip(rate / rng.uniform(4, 6.5), 8, 40)),
                systole=rng.uniform(88, 112))


def _random_sounds(rng: np.random.Generator) -> dict[str, Any]:
    pattern = str(rng.choice(PATTERNS, p=(0.25, 0.3, 0.15, 0.15, 0.15)))
    widest = {"fixed": 90, "paradoxical": 70}.get(pattern, 60)
    shape = str(rng.choice(("chirp", "tone", "damped"), p=(0.5, 0.25, 0.25)))
    pitch = _log_uniform(rng, *((65, 150) if shape == "chirp" else (50, 200)))
    return dict(split_pattern=pattern, split=rng.uniform(32, widest), shape=shape,
                p2_level=rng.uniform(-10, -2 if pattern == "paradoxical" else 3),
                s1_split=_sometimes(rng, 0.15, 20, 50), s1_level=rng.uniform(-9, 9),
                s1_pitch=float(np.clip(pitch * rng.uniform(0.45, 0.9), 30, 150)),
                s1_length=rng.uniform(60, 140), s2_pitch=pitch, s2_length=rng.uniform(35, 85),
                variety=0.0 if rng.random() < 0.1 else rng.uniform(5, 25))


def _random_findings(rng: np.random.Generator) -> dict[str, Any]:
    def choose(chance: float, *choices: str) -> str:
        return str(rng.choice(choices)) if rng.random() < chance else "none"

    times = ("early", "mid", "late", "holo")
    findings = dict(s3=_sometimes(rng, 0.15, 25, 90), s4=_sometimes(rng, 0.15, 25, 90),
                    snap=_sometimes(rng, 0.06, 30, 90), click_level=rng.uniform(-10, 2),
                    click=choose(0.12, "ejection", "mid", "late"), systolic=choose(0.3, *times),
                    diastolic=choose(0.17, *times, "early", "mid_late"))
    for murmur, lowest_hz in (("systolic", 80), ("diastolic", 50)):
        findings[f"{murmur}_pitch"] = _log_uniform(rng, lowest_hz, 380)
        findings[f"{murmur}_level"] = rng.uniform(-18, 0)
        findings[f"{murmur}_breathing"] = _sometimes(rng, 0.15, 3, 9)
    return findings


def random_patient(rng: np.random.Generator) -> dict[str, Any]:
    """Plausible controls for `simulate`, across every finding and shape of sound."""
    recording = dict(seed=int(rng.integers(100000)), noise=_sometimes(rng, 0.8, 0.2, 6),
                     noise_kind="white" if rng.random() < 0.3 else "body",
                     lungs=_sometimes(rng, 0.2, 1, 8), hum=_sometimes(rng, 0.1, 0.5, 8),
                     mains=str(rng.choice(("50", "60"))), level=rng.uniform(-30, -14))
    return _random_rhythm(rng) | _random_sounds(rng) | _random_findings(rng) | recording
