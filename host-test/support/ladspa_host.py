# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""The smallest LADSPA host, for tests that turn controls and read meters while audio runs."""

import ctypes
import math
from ctypes import CFUNCTYPE, POINTER, c_char_p, c_float, c_int, c_ulong, c_void_p
from typing import Any

import numpy as np

from support import LADSPA

INPUT, CONTROL = 0x1, 0x4
LOGARITHMIC, DEFAULT_MASK = 0x10, 0x3C0
SHARES = {0x40: 0.0, 0x80: 0.25, 0xC0: 0.5, 0x100: 0.75, 0x140: 1.0}
CONSTANTS = {0x200: 0.0, 0x240: 1.0, 0x280: 100.0, 0x2C0: 440.0}


class Hint(ctypes.Structure):
    _fields_ = [("flags", c_int), ("low", c_float), ("high", c_float)]

    def default(self) -> float:
        """As ladspa.h defines it; NaN if there is none."""
        kind = self.flags & DEFAULT_MASK
        if kind not in SHARES:
            return CONSTANTS.get(kind, math.nan)
        if self.flags & LOGARITHMIC:
            return float(self.low * (self.high / self.low) ** SHARES[kind])
        return float(self.low + (self.high - self.low) * SHARES[kind])


class Descriptor(ctypes.Structure):
    _fields_ = [
        ("id", c_ulong), ("label", c_char_p), ("properties", c_int), ("name", c_char_p),
        ("maker", c_char_p), ("copyright", c_char_p), ("port_count", c_ulong),
        ("kinds", POINTER(c_int)), ("names", POINTER(c_char_p)), ("hints", POINTER(Hint)),
        ("data", c_void_p), ("instantiate", CFUNCTYPE(c_void_p, c_void_p, c_ulong)),
        ("connect", CFUNCTYPE(None, c_void_p, c_ulong, c_void_p)),
        ("activate", CFUNCTYPE(None, c_void_p)), ("run", CFUNCTYPE(None, c_void_p, c_ulong)),
        ("unused", c_void_p * 3), ("cleanup", CFUNCTYPE(None, c_void_p)),
    ]

    def symbols(self) -> list[str]:
        return [self.names[i].decode() for i in range(self.port_count)]

    def defaults(self) -> dict[str, float]:
        """Of the control inputs, in order."""
        return {symbol: self.hints[i].default() for i, symbol in enumerate(self.symbols())
                if self.kinds[i] == INPUT | CONTROL}


def descriptors() -> dict[str, Descriptor]:
    """What the built library holds, by plugin name."""
    function = ctypes.CDLL(str(LADSPA)).ladspa_descriptor
    function.restype = POINTER(Descriptor)
    found: dict[str, Descriptor] = {}
    while pointer := function(c_ulong(len(found))):
        found[pointer.contents.label.decode().removeprefix("auscult_")] = pointer.contents
    return found


class Plugin:
    """A running plugin. Index it by symbol to set a control or read a meter."""

    def __init__(self, name: str, rate_hz: int, **controls: float) -> None:
        self._plugin = descriptors()[name]
        self._symbols = self._plugin.symbols()
        self._values = np.zeros(len(self._symbols), np.float32)
        self._handle = self._plugin.instantiate(ctypes.addressof(self._plugin), rate_hz)
        for i in range(len(self._symbols)):
            self._plugin.connect(self._handle, i, self._values[i:].ctypes.data)
        for symbol, value in {**self._plugin.defaults(), **controls}.items():
            self[symbol] = value
        self._plugin.activate(self._handle)

    def __del__(self) -> None:
        self._plugin.cleanup(self._handle)

    def __getitem__(self, symbol: str) -> float:
        return float(self._values[self._symbols.index(symbol)])

    def __setitem__(self, symbol: str, value: float) -> None:
        self._values[self._symbols.index(symbol)] = value

    def run(self, samples: Any) -> np.ndarray:
        audio = np.array(samples, np.float32)
        for symbol in ("in", "out"):
            self._plugin.connect(self._handle, self._symbols.index(symbol), audio.ctypes.data)
        self._plugin.run(self._handle, len(audio))
        return audio

    def watch(self, samples: Any, meter: str, block: int) -> tuple[np.ndarray, np.ndarray]:
        """The output, and the meter after each block."""
        outputs, readings = [], []
        for start in range(0, len(samples), block):
            outputs.append(self.run(samples[start:start + block]))
            readings.append(self[meter])
        return np.concatenate(outputs), np.array(readings)
