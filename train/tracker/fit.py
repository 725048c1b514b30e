# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""Trains the tracker's network on the train data and writes its weights."""

import argparse
import time
from pathlib import Path

import numpy as np
import torch

from harness import core
from harness.tracker import drive, probe
from train.muon import Muon
from train.tracker import episodes
from train.tracker.episodes import CHUNK, MOMENTS
from train.tracker.model import Network

ROWS = 48
PEAK_RATE = 4e-3
WEIGHTS = core.ROOT / "dsp" / "segment" / "network_weights.inc"

# The oldest moment gives the settled phase and the last two the live one.
MOMENT_WEIGHTS = torch.tensor([4, 2] + [0.5] * (len(MOMENTS) - 5) + [1, 3, 1])
MOMENT_WEIGHTS /= MOMENT_WEIGHTS.sum()


def losses(logits: torch.Tensor, phases: torch.Tensor,
           heart: torch.Tensor) -> tuple[torch.Tensor, torch.Tensor]:
    """Cross-entropy of the phases and of "a heart", over whatever is labelled."""
    frames, rows, _ = logits.shape
    # Moments run along the last axis, so that the sums over the four phases vectorise.
    scores = logits[..., :-1].reshape(frames, rows, 4, len(MOMENTS))
    targets = phases.unfold(0, len(MOMENTS), 1) * MOMENT_WEIGHTS
    phase_loss = -(targets * torch.log_softmax(scores, 2)).sum() / (frames * rows)
    weights = (heart == 1) + 2.0 * (heart == 0)
    return phase_loss, torch.nn.functional.binary_cross_entropy_with_logits(
        logits[..., -1], heart.clamp(0), weights)


def fit(network: Network, supply: episodes.Supply, steps: int, peak_rate: float,
        checkpoint: Path) -> None:
    muon = Muon((p for p in network.parameters() if p.ndim == 2), decay=0.04)
    adam = torch.optim.Adam((p for p in network.parameters() if p.ndim == 1), betas=(0.9, 0.99))
    pool: list[episodes.Episode] = []
    rows = [episodes.chunks(supply, pool) for _ in range(ROWS)]
    memory = network.blank(ROWS)
    recent = []
    for step in range(1, steps + 1):
        batch, starts = zip(*[next(row) for row in rows])
        for state in memory:
            state[:, torch.tensor(starts)] = 0
        cues, phases, heart = (torch.from_numpy(np.stack([getattr(c, field) for c in batch], 1))
                               for field in ("cues", "phases", "heart"))
        logits, memory = network(cues, memory)
        phase_loss, heart_loss = losses(logits, phases, heart)
        network.zero_grad()
        (phase_loss + 0.4 * heart_loss).backward()
        torch.nn.utils.clip_grad_norm_(network.parameters(), 0.5)

        rate = peak_rate * min(step / 100, 1.01 - step / steps)
        adam.param_groups[0]["lr"] = rate
        adam.step()
        muon.step(rate)

        recent.append((phase_loss.item(), heart_loss.item()))
        if step % 250 == 0 or step == steps:
            print(f"step {step} of {steps}, {time.process_time() / 60:.1f} min: "
                  "phase loss {:.4f}, heart loss {:.4f}".format(*np.mean(recent, 0)), flush=True)
            recent.clear()
            torch.save(network.state_dict(), checkpoint)


def write(network: Network, weights: Path) -> None:
    """The weights and, if they are the product's, what a test holds the C network to."""
    network.export(weights)
    if weights == WEIGHTS:
        with torch.no_grad():
            cues = torch.from_numpy(drive.cues(probe.audio()))
            logits = network(cues[:, None], network.blank(1))[0][:, 0]
        phases = torch.softmax(logits[:, :-1].reshape(-1, 4, len(MOMENTS)), 1).flatten(1)
        beliefs = torch.cat([phases, torch.sigmoid(logits[:, -1:])], 1)
        np.savetxt(probe.EXPECTED, beliefs[probe.FRAMES].numpy(), "%.3f",
                   header="Written by train/tracker/fit.py: PyTorch's answer to probe.audio().")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--steps", type=int, default=60000, help=f"of {ROWS} x {CHUNK} frames")
    parser.add_argument("--rate", type=float, default=PEAK_RATE, help="the peak learning rate")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--without", default="", help="a database of the 2016 set to leave out")
    parser.add_argument("--start", type=Path, help="a checkpoint or weights file to start from")
    parser.add_argument("--checkpoint", type=Path, default=core.BUILD / "train" / "tracker.pt")
    parser.add_argument("--weights", type=Path, default=WEIGHTS)
    options = parser.parse_args()

    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    torch.manual_seed(options.seed)
    network = Network()
    if options.start:
        network.restore(options.start)
    options.checkpoint.parent.mkdir(parents=True, exist_ok=True)
    fit(network, episodes.Supply(options.seed, options.without), options.steps, options.rate,
        options.checkpoint)
    write(network, options.weights)


if __name__ == "__main__":
    main()
