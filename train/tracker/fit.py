# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""Trains the tracker's network on the train data and writes its weights.

Training starts from the weights of release 0.1.0, which it takes from the repository's history;
that release's `make train` makes them. Each stage starts from the weights as they are written, in
8 bits, and labels the unlabelled hearts anew with them.
"""

import argparse
import subprocess
from pathlib import Path
from typing import Iterator, NamedTuple

import numpy as np
import torch

from harness import core
from harness.tracker import drive, probe
from train import fitting
from train.tracker import episodes, labels
from train.tracker.model import MOMENTS, Network

ROWS = 48
WEIGHTS = core.ROOT / "dsp" / "segment" / "network_weights.inc"
RELEASED = "7d742d9:dsp/segment/network_weights.inc"


class Stage(NamedTuple):
    steps: int
    rate: float
    shares: dict[str, float]  # of the scenes, by source


STAGES = (
    Stage(16000, 2.2e-3, {"circor": 21, "cinc2016": 23, "bmd": 5, "ringing": 4, "manikin": 0.5,
                          "simulator": 5, "sketch": 7, "clip": 10, "added": 5, "none": 21}),
    Stage(14000, 1.3e-3, {"circor": 25, "fast": 13, "cinc2016": 26, "bmd": 2.5, "ringing": 2.5,
                          "simulator": 2.5, "sketch": 3, "clip": 6.5, "added": 2, "none": 17}),
)

# The oldest moment gives the settled phase and the last two the live one.
MOMENT_WEIGHTS = torch.tensor([4, 2] + [0.5] * (len(MOMENTS) - 5) + [1, 3, 1])
MOMENT_WEIGHTS /= MOMENT_WEIGHTS.sum()


def loss(logits: torch.Tensor, phases: torch.Tensor, heart: torch.Tensor) -> fitting.Losses:
    """Cross-entropy of the phases and of "a heart", over whatever is labelled."""
    frames, rows, _ = logits.shape
    # Moments run along the last axis, so that the sums over the four phases vectorise.
    scores = logits[..., :-1].reshape(frames, rows, 4, len(MOMENTS))
    targets = phases.unfold(0, len(MOMENTS), 1) * MOMENT_WEIGHTS
    phase_loss = -(targets * torch.log_softmax(scores, 2)).sum() / (frames * rows)
    weights = (heart == 1) + 2.0 * (heart == 0)
    heart_loss = torch.nn.functional.binary_cross_entropy_with_logits(
        logits[..., -1], heart.clamp(0), weights)
    return {"phases": phase_loss, "heart": 0.4 * heart_loss}


def losses(network: Network, supply: episodes.Supply) -> Iterator[fitting.Losses]:
    """Each row of a batch goes on with its episode from the state in which the last left it."""
    pool: list[episodes.Episode] = []
    rows = [episodes.chunks(supply, pool) for _ in range(ROWS)]
    memory = network.blank(ROWS)
    while True:
        batch, starts = zip(*[next(row) for row in rows])
        for state in memory:
            state[:, torch.tensor(starts)] = 0
        cues, phases, heart = (torch.from_numpy(np.stack([getattr(c, field) for c in batch], 1))
                               for field in ("cues", "phases", "heart"))
        logits, memory = network(cues, memory)
        yield loss(logits, phases, heart)


def released_weights() -> Path:
    path = fitting.checkpoint_path("tracker-0").with_suffix(".inc")
    shown = subprocess.run(["git", "-C", str(core.ROOT), "show", RELEASED], capture_output=True)
    if shown.returncode:
        raise SystemExit(f"Training starts from {RELEASED}, so it needs a clone with its history")
    print(f"Starting from the weights of release 0.1.0, {RELEASED}", flush=True)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(shown.stdout)
    return path


def train(network: Network, stage: Stage, seed: int, name: str, without: str = "") -> None:
    supply = episodes.Supply(seed, labels.hearts(network, without), labels.normal_cases(without),
                             stage.shares)
    fitting.fit(network, losses(network, supply), stage.steps, stage.rate, name)


def write(network: Network) -> None:
    """The weights, and what a test holds the C network to."""
    network.export(WEIGHTS)
    with torch.no_grad():
        cues = torch.from_numpy(drive.cues(probe.audio()))
        logits = network(cues[:, None], network.blank(1))[0][:, 0]
    phases = torch.softmax(logits[:, :-1].reshape(-1, 4, len(MOMENTS)), 1).flatten(1)
    beliefs = torch.cat([phases, torch.sigmoid(logits[:, -1:])], 1)
    np.savetxt(probe.EXPECTED, beliefs[probe.FRAMES].numpy(), "%.3f",
               header="Written by train/tracker/fit.py: PyTorch's answer to probe.audio().")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--after", type=int, default=0, metavar="STAGE",
                        help="go on from the weights that this stage wrote")
    done = parser.parse_args().after

    fitting.begin(1)
    network = Network()
    for number, stage in enumerate(STAGES[done:], done + 1):
        network.restore(WEIGHTS if number > 1 else released_weights())
        train(network, stage, number, f"tracker-{number}")
        write(network)


if __name__ == "__main__":
    main()
