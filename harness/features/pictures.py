# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""The core's typical beat of a recording at 2 kHz, and the band powers that it is made of."""

import ctypes

import numpy as np

from harness import core

BANDS, MOST_POINTS, MOST_EVENTS = 8, 400, 10
POINT_S = 0.005
STEPS_A_DB = 100
EAR = 10 ** (np.array([-16, -9, -4, 0, 3, 5, 6, 6], np.float32) / 10)  # as in dsp/features/reader.c
EVENTS = ("s1", "s1_split", "click", "systolic_murmur", "s2", "snap", "s3", "diastolic_murmur",
          "s4")
EVENT = np.dtype([("kind", "i4"), ("start_ms", "f4"), ("end_ms", "f4")])
TYPICAL = np.dtype([("beats", "u4"), ("points", "u4"), ("s1_mark_ms", "f4"), ("s2_mark_ms", "f4"),
                    ("scatter_db", "f4"), ("event_count", "u4"), ("events", EVENT, (MOST_EVENTS,)),
                    ("levels", "i2", (MOST_POINTS, BANDS))])
PROBE_ANSWERS = core.ROOT / "dsp/test/reader_answers.txt"


def band_powers(audio: np.ndarray) -> np.ndarray:
    """A row for each tick of 5 ms."""
    powers = np.zeros((int(len(audio) / (POINT_S * core.RATE)), BANDS), np.float32)
    if not core.call("aus_band_powers", core.samples(audio), len(audio), powers,
                     returns=ctypes.c_bool):
        raise MemoryError
    return powers


def lay(audio: np.ndarray, beats: np.ndarray) -> np.void:
    """A TYPICAL without events. `beats` are rows as examine.whole_beats() gives them."""
    typical = np.zeros(1, TYPICAL)
    if not core.call("aus_lay_beats", core.samples(audio), len(audio),
                     np.ascontiguousarray(beats, float), len(beats), typical,
                     returns=ctypes.c_bool):
        raise MemoryError
    return typical[0]


def events(typical: np.void) -> dict[str, tuple[float, float]]:
    """The start and end in ms of each event, by name and in order."""
    return {EVENTS[kind]: (start_ms, end_ms)
            for kind, start_ms, end_ms in typical["events"][:typical["event_count"]].tolist()}


def tracked_beats(audio: np.ndarray) -> np.ndarray:
    beats = np.zeros((len(audio) // core.FRAME + 100, 5))
    count = core.call("aus_tracked_beats", core.samples(audio), len(audio), beats,
                      returns=ctypes.c_int64)
    if count < 0:
        raise MemoryError
    return beats[:count].copy()


def probe_beats() -> np.ndarray:
    """Arbitrary typical beats, always the same. The trainer leaves its network's answers to them in
    PROBE_ANSWERS, so that a test can hold the C network to those without PyTorch."""
    random = np.random.RandomState(1)
    probes = np.zeros(3, TYPICAL)
    levels = random.normal(0, 150, (3, 160, BANDS)).cumsum(1)
    levels -= random.uniform(0, 900, (3, 1, BANDS))
    probes["levels"][:, :160] = (levels - levels.max((1, 2), keepdims=True)).clip(-8000)
    probes["points"], probes["beats"] = 160, (1, 4, 30)
    probes["s2_mark_ms"], probes["scatter_db"] = (250, 305, 380), (0, 2, 3.5)
    return probes
