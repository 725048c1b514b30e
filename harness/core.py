# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""The C core, loaded from build/libcore.so, so that training and tests run the product's code."""

import ctypes
import functools
import os
from pathlib import Path
from typing import Any

import numpy as np

ROOT = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ.get("AUSCULT_BUILD", ROOT / "build"))
RATE = 2000
FRAME = 40


@functools.lru_cache(maxsize=None)
def _library() -> ctypes.CDLL:
    return ctypes.CDLL(str(BUILD / "libcore.so"))


def _argument(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        if not value.flags.c_contiguous:
            raise ValueError("an array passed to the core must be contiguous")
        return ctypes.c_void_p(value.ctypes.data)
    if isinstance(value, (float, np.floating)):
        return ctypes.c_double(float(value))
    if isinstance(value, (int, np.integer)):
        return ctypes.c_int64(int(value))
    return value


def call(name: str, *arguments: Any, returns: Any = None) -> Any:
    """Calls a function of the core. Arrays go as pointers, floats as doubles and integers as 64
    bits; wrap anything else in its ctypes type. `returns` is the result's ctypes type."""
    function = _library()[name]
    function.restype = returns
    return function(*map(_argument, arguments))


def samples(values: Any) -> np.ndarray:
    """`values` as an array that the core reads as `const float*`."""
    return np.ascontiguousarray(values, np.float32)
