# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""Writes trained layers as C, in the forms that dsp/net/layer.h and byte_layer.h read."""

import re
import textwrap
from pathlib import Path
from typing import Iterable

import numpy as np

FULL_SCALE = 2047
TILE_ROWS, TILE_COLUMNS = 24, 4


def _array(kind: str, name: str, items: Iterable[str]) -> str:
    body = textwrap.fill(" ".join(items), 150, break_on_hyphens=False).replace(" ", ",")
    return f"static _Alignas(32) const {kind} {name}[] = {{\n" + body.replace("\n", ",\n") + "};\n"


def floats(name: str, values: np.ndarray) -> str:
    """A constant array of floats."""
    return _array("float", name, (f"{v:.6e}F" for v in np.ravel(values)))


def layer(name: str, weights: np.ndarray, biases: np.ndarray) -> str:
    """An AusLayer called `name`; `weights` has a row an output."""
    outputs, inputs = weights.shape
    padded = np.pad(np.asarray(weights, np.float64), ((0, -outputs % 8), (0, -inputs % 16)))
    scales = np.maximum(np.abs(padded).max(axis=1), 1e-12) / FULL_SCALE
    rounded = np.rint(padded / scales[:, None]).astype(int)
    return (_array("int16_t", f"{name}_weights", map(str, rounded.ravel()))
            + floats(f"{name}_scales", scales[:outputs]) + floats(f"{name}_biases", biases)
            + f"static const AusLayer {name} = {{{inputs}, {outputs}, {name}_weights, "
            + f"{name}_scales, {name}_biases}};\n")


def to_bytes(weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Integers and a scale for each row, as an AusByteLayer needs them."""
    pairs = weights[:, ::2] + weights[:, 1::2]
    scales = np.abs(np.hstack([weights, pairs])).max(axis=1).clip(1e-12) / 127
    return np.rint(weights / scales[:, None]).astype(int), scales


def byte_layer(name: str, weights: np.ndarray, biases: np.ndarray) -> str:
    """An AusByteLayer called `name`; `weights` has a row an output."""
    outputs, inputs = weights.shape
    rounded, scales = to_bytes(np.asarray(weights, np.float64))
    tiles = np.pad(rounded, ((0, -outputs % TILE_ROWS), (0, 0))).reshape(
        -1, TILE_ROWS, inputs // TILE_COLUMNS, TILE_COLUMNS).swapaxes(1, 2)
    return (_array("int8_t", f"{name}_weights", map(str, tiles.ravel()))
            + floats(f"{name}_scales", scales)
            + floats(f"{name}_totals", rounded.sum(axis=1) * scales)
            + floats(f"{name}_biases", biases)
            + f"static const AusByteLayer {name} = {{{inputs}, {outputs}, {name}_weights, "
            + f"{name}_scales, {name}_totals, {name}_biases}};\n")


def read(path: Path, name: str) -> tuple[np.ndarray, np.ndarray]:
    """The weights and biases of a layer that was written to a file, to train it further."""
    text = path.read_text()
    tiled, *sizes = re.findall(rf"Aus(Byte|)Layer {name} = {{(\d+), (\d+)", text)[0]
    inputs, outputs = map(int, sizes)
    rounded, scales, biases = (
        np.array(re.findall(rf" {name}_{part}\[\] = {{([^}}]*)", text)[0].replace("F", "")
                 .split(","), np.float32) for part in ("weights", "scales", "biases"))
    if tiled:
        rounded = rounded.reshape(-1, inputs // TILE_COLUMNS, TILE_ROWS, TILE_COLUMNS)
        rows = rounded.swapaxes(1, 2).reshape(-1, inputs)
    else:
        rows = rounded.reshape(-1, inputs + -inputs % 16)
    return rows[:outputs, :inputs] * scales[:, None], biases


def write(path: Path, trainer: str, parts: Iterable[str]) -> None:
    """Writes an .inc file for the one C file that runs the model to include."""
    path.write_text("// SPDX-FileCopyrightText: The Auscult authors\n"
                    "// SPDX-License-Identifier: GPL-2.0-or-later\n\n"
                    f"// Written by {trainer}; `make train` writes it again.\n\n"
                    + "\n".join(parts))
