# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""Trains the network of dsp/segment/boundary.c, which finds the start and end of a sound."""

import ctypes
import itertools
import zlib
from dataclasses import dataclass
from typing import Iterable

import numpy as np

from harness import core, data
from train import export, marquardt

WEIGHTS = core.ROOT / "dsp" / "segment" / "boundary_weights.inc"
FOLDERS = ("circor/train", "cinc2016/train")
INPUTS = 61
HIDDEN = 100
STEPS = 40
DECAY = 0.03
LONGEST_SOUND_S = 0.3  # a longer label is a slip


@dataclass(frozen=True)
class Sounds:
    """A row a sound. Times are seconds from the middle of its segment, as the network has them."""
    inputs: np.ndarray
    given: np.ndarray  # start and end
    refined: np.ndarray  # the same by the network that is compiled in
    middles_s: np.ndarray

    @property
    def markers(self) -> np.ndarray:
        return self.inputs[:, -1:]


def labelled_sounds(recording: data.Recording) -> np.ndarray:
    rows = recording.labels()
    rows = rows[np.isin(rows[:, 2], (data.S1, data.S2))]
    rows = rows[(rows[:, 1] > rows[:, 0]) & (rows[:, 1] - rows[:, 0] < LONGEST_SOUND_S)]
    return rows[np.argsort(rows[:, 0])]


def describe(audio: np.ndarray, rows: np.ndarray) -> Sounds:
    """Runs the core on sounds given as rows of start, end and state."""
    refined = np.array(rows, float)
    inputs = np.zeros((len(rows), INPUTS), np.float32)
    middles_s = np.zeros(len(rows))
    if not core.call("aus_train_boundary_refine", core.samples(audio), len(audio), refined,
                     len(rows), inputs, middles_s, returns=ctypes.c_bool):
        raise MemoryError
    return Sounds(inputs, rows[:, :2] - middles_s[:, None], refined[:, :2] - middles_s[:, None],
                  middles_s)


def examples(recordings: Iterable[data.Recording]) -> Sounds:
    parts = [vars(describe(r.audio(), labelled_sounds(r))) for r in recordings]
    whole = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
    inside = (np.abs(whole["given"]) < 1).all(axis=1)  # a label may run past its recording
    return Sounds(**{name: values[inside] for name, values in whole.items()})


def first_network(sounds: Sounds) -> marquardt.Network:
    """Each unit starts out turning at its own value of the marker, as Nguyen and Widrow spread
    theirs, so that it can learn to read the curves there. The output layer starts as the least
    squares fit to those units."""
    random = np.random.default_rng(1)
    hidden = random.normal(0, 0.02, (INPUTS + 1, HIDDEN))
    hidden[-2] = 12.0
    hidden[-1] = -hidden[-2] * np.linspace(-0.95, 0.95, HIDDEN)
    units = np.tanh(sounds.inputs @ hidden[:-1] + hidden[-1])
    units = np.pad(units, ((0, 0), (0, 1)), constant_values=1)
    output = np.linalg.solve(units.T @ units + np.eye(HIDDEN + 1), units.T @ sounds.given)
    return marquardt.Network(hidden.astype(np.float32), output.astype(np.float32))


def error_ms(network: marquardt.Network, sounds: Sounds) -> float:
    return 1000 * float(np.abs(network(sounds.inputs) - sounds.given).mean())


def train(learn: Sounds, held_out: Sounds) -> marquardt.Network:
    """The network from the step that did best on the held-out sounds."""
    best = first_network(learn)
    decay = marquardt.Network(np.zeros_like(best.hidden), np.zeros_like(best.output))
    decay.hidden[:-2] = DECAY
    steps = marquardt.fit(best, learn.inputs, learn.given.astype(np.float32), decay.flat())
    for step, network in enumerate(itertools.islice(steps, STEPS), 1):
        print(f"step {step}: {error_ms(network, learn):.2f} ms,"
              f" held out {error_ms(network, held_out):.2f} ms", flush=True)
        best = min(best, network, key=lambda candidate: error_ms(candidate, held_out))
    return best


def write(network: marquardt.Network) -> None:
    export.write(WEIGHTS, "train/boundary.py", [
        export.floats(f"{name}_{part}", values)
        for name, layer in vars(network).items()
        for part, values in (("weights", layer[:-1].T), ("biases", layer[-1]))])


def is_held_out(recording: data.Recording) -> bool:
    return zlib.crc32(recording.patient.encode()) % 10 == 0


def main() -> None:
    recordings = [r for folder in FOLDERS for r in data.recordings(folder)]
    write(train(examples(r for r in recordings if not is_held_out(r)),
                examples(r for r in recordings if is_held_out(r))))


if __name__ == "__main__":
    main()
