# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""A small Vamp host, for the block sizes and the calls that vamp-simple-host cannot choose."""

from ctypes import (CDLL, CFUNCTYPE, POINTER, Structure, Union, c_char_p, c_float, c_int, c_uint,
                    c_void_p)
from typing import Any, NamedTuple, Optional

import numpy as np

from support import BUILD

LIBRARY = BUILD / "vamp" / "auscult.so"
OUTPUTS = ("sounds", "phases", "heart_rate", "split", "findings", "sentence")
PARAMETERS = ("channel", "ecg")


class _Feature(Structure):
    _fields_ = [("timed", c_int), ("sec", c_int), ("nsec", c_int), ("count", c_uint),
                ("values", POINTER(c_float)), ("label", c_char_p)]


class _Either(Union):
    _fields_ = [("feature", _Feature), ("duration", c_int * 3)]


class _List(Structure):
    _fields_ = [("count", c_uint), ("items", POINTER(_Either))]


class _Descriptor(Structure):
    _fields_ = [
        ("api", c_uint), ("names", c_char_p * 4), ("version", c_int), ("copyright", c_char_p),
        ("parameter_count", c_uint), ("parameters", c_void_p), ("program_count", c_uint),
        ("programs", c_void_p), ("domain", c_int),
        ("instantiate", CFUNCTYPE(c_void_p, c_void_p, c_float)),
        ("cleanup", CFUNCTYPE(None, c_void_p)),
        ("initialise", CFUNCTYPE(c_int, c_void_p, c_uint, c_uint, c_uint)),
        ("reset", CFUNCTYPE(None, c_void_p)), ("get", c_void_p),
        ("set", CFUNCTYPE(None, c_void_p, c_int, c_float)), ("unused", c_void_p * 9),
        ("process", CFUNCTYPE(POINTER(_List), c_void_p, c_void_p, c_int, c_int)),
        ("remaining", CFUNCTYPE(POINTER(_List), c_void_p))]


class Mark(NamedTuple):
    start_s: float
    duration_s: float
    value: Optional[float]
    label: str


def _marks(features: _List) -> list[Mark]:
    def mark(feature: _Feature, duration: Any) -> Mark:
        return Mark(feature.sec + feature.nsec * 1e-9, duration[1] + duration[2] * 1e-9,
                    feature.values[0] if feature.count else None, (feature.label or b"").decode())

    return [mark(features.items[i].feature, features.items[features.count + i].duration)
            for i in range(features.count)]


class Plugin:
    def __init__(self, rate_hz: float, **parameters: float) -> None:
        entry = CDLL(str(LIBRARY)).vampGetPluginDescriptor
        entry.restype = POINTER(_Descriptor)
        self.calls = entry(2, 0).contents
        self.handle = self.calls.instantiate(entry(2, 0), rate_hz)
        self.rate_hz = rate_hz
        for name, value in parameters.items():
            self.calls.set(self.handle, PARAMETERS.index(name), value)

    def __del__(self) -> None:
        self.calls.cleanup(self.handle)

    def initialise(self, channels: int, step: int, block: int) -> bool:
        self.step, self.block = step, block
        return bool(self.calls.initialise(self.handle, channels, step, block))

    def run(self, audio: np.ndarray, start_s: float = 0) -> dict[str, list[Mark]]:
        """Resets, plays `audio` (a column a channel) padded with zeros, and returns the marks."""
        self.calls.reset(self.handle)
        rows = np.pad(np.atleast_2d(audio.T), ((0, 0), (0, self.block))).astype(np.float32, "C")
        addresses = [row.ctypes.data for row in rows]
        for at in range(0, max(len(audio) - self.block + self.step, min(len(audio), 1)), self.step):
            buffers = (c_void_p * len(rows))(*(address + 4 * at for address in addresses))
            time = divmod(round((start_s + at / self.rate_hz) * 1e9), 10 ** 9)
            self.calls.process(self.handle, buffers, *time)
        lists = self.calls.remaining(self.handle)
        return {name: _marks(lists[k]) for k, name in enumerate(OUTPUTS)}


def listen(audio: np.ndarray, rate_hz: float, block: int = 1024, step: Optional[int] = None,
           **parameters: float) -> dict[str, list[Mark]]:
    plugin = Plugin(rate_hz, **parameters)
    assert plugin.initialise(len(np.atleast_2d(audio.T)), step or block, block)
    return plugin.run(audio)
