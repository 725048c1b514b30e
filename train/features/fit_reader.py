# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""Trains the network that reads the typical beat, and writes dsp/features/reader_weights.inc."""

from typing import Iterator

import numpy as np
import torch
from torch.nn import functional

from harness import core
from harness.chance import Random
from harness.features.case import DIASTOLIC, SYSTOLIC, UNKNOWN
from harness.features.pictures import BANDS, PROBE_ANSWERS, probe_beats
from train import export, fitting
from train.features.examples import EVENT_COUNT, SCORES, gather, hearts
from train.features.network import PLACE_MS, Network, levels_db, place_ms

SEED = 1
THOUSANDS = 160
STEPS, BATCH, RATE = 48000, 40, 4e-3
MURMURS = [SCORES.index(SYSTOLIC), SCORES.index(DIASTOLIC)]
SOUNDS = [SCORES.index("s1"), SCORES.index("s2")]
PLACE_WEIGHT, MANNER_WEIGHT, DOUBT = 6.0, 0.5, 0.003


def _shaken(levels: torch.Tensor) -> torch.Tensor:
    """Further channels at almost no cost: a smooth gain for each band, and a little noise."""
    levels = levels + (1.2 * torch.randn(len(levels), 1, BANDS)).cumsum(2)
    return levels + 0.8 * torch.rand(len(levels), 1, 1) ** 2 * torch.randn(levels.shape)


def scores(logits: torch.Tensor, batch: np.ndarray) -> torch.Tensor:
    """As dsp/features/naming.c takes them: each at its peak, a murmur's within its own phase."""
    ms = place_ms(logits.shape[1])[None]
    s2_ms = torch.tensor(batch["typical"]["s2_mark_ms"].copy())[:, None]
    heard = torch.tensor(batch["truth"][:, MURMURS] == 1)
    outside = torch.zeros(*logits.shape[:2], len(SCORES))
    outside[..., MURMURS[0]] = ((ms < 40) | (ms > s2_ms)) & heard[:, :1]
    outside[..., MURMURS[1]] = (ms < s2_ms + 40) & heard[:, 1:]
    peaks = (logits[..., :len(SCORES)] - 50 * outside).amax(1)
    return torch.cat([peaks[:, :-1], logits[..., len(SCORES) - 1].mean(1, keepdim=True)], 1)


def _place_loss(logits: torch.Tensor, batch: np.ndarray, truth: torch.Tensor) -> torch.Tensor:
    places = logits.shape[1]
    starts, ends = torch.tensor(batch["spans_ms"].copy())[:, None].unbind(3)
    events = truth[:, None, :EVENT_COUNT]
    known = (events == 0) | ((events == 1) & ~starts.isnan())
    half = places * PLACE_MS / 2
    ms = place_ms(places)[None, :, None]
    away = ((ms - (starts + ends) / 2 + half) % (2 * half) - half).abs()
    inside = (((ends - starts) / 2 - away) / PLACE_MS + 0.5).clamp(0, 1).nan_to_num()
    inside = inside * (events == 1)
    losses = functional.binary_cross_entropy_with_logits(logits[..., :EVENT_COUNT], inside,
                                                         reduction="none")
    return (losses * known).sum() / len(batch) / 80


def manners(logits: torch.Tensor) -> torch.Tensor:
    """For each murmur the logits of its time and of its shape, as voted where it is."""
    weights = logits[..., MURMURS].detach().sigmoid() + 1e-6
    votes = (weights / weights.sum(1, keepdim=True)).transpose(1, 2) @ logits[..., len(SCORES):]
    return votes.reshape(len(logits), 2, 2, 4)


def _losses(logits: torch.Tensor, batch: np.ndarray) -> fitting.Losses:
    truth = torch.tensor(batch["truth"].astype(np.float32))
    known = truth != UNKNOWN
    known[:, SOUNDS] = False
    heard = functional.binary_cross_entropy_with_logits(
        scores(logits, batch), truth.clamp(DOUBT, 1 - DOUBT), reduction="none")
    manner = functional.cross_entropy(
        manners(logits).reshape(-1, 4), torch.tensor(batch["manners"].astype(int)).ravel(),
        reduction="sum", ignore_index=UNKNOWN, label_smoothing=0.02)
    return {"heard": (heard * known).sum() / len(batch),
            "place": PLACE_WEIGHT * _place_loss(logits, batch, truth),
            "manner": MANNER_WEIGHT * manner / len(batch)}


def _batches(rng: Random, examples: np.ndarray) -> Iterator[np.ndarray]:
    """Each is of equally long beats."""
    points = examples["typical"]["points"]
    while True:
        batches = []
        for length in np.unique(points):
            rows = rng.permutation(np.flatnonzero(points == length))
            if len(rows) >= BATCH // 4:
                batches += np.array_split(rows, max(round(len(rows) / BATCH), 1))
        yield from (examples[batches[index]] for index in rng.permutation(len(batches)))


def fit(rng: Random, network: Network, examples: np.ndarray, steps: int, name: str) -> None:
    losses = (_losses(network(_shaken(levels_db(batch["typical"])), batch["typical"]), batch)
              for batch in _batches(rng, examples))
    fitting.fit(network, losses, steps, RATE, name, decay=0.1, longest_gradient=2.0)


def save(network: Network) -> None:
    export.write(core.ROOT / "dsp/features/reader_weights.inc", "train/features/fit_reader.py",
                 network.as_c())
    probes = probe_beats()
    np.savetxt(PROBE_ANSWERS, network(levels_db(probes), probes)[:, ::20].flatten(0, 1).detach(),
               "%.3f", header="The trainer's logits for every twentieth place of probe_beats()")


def main() -> None:
    rng = np.random.default_rng(SEED)
    examples = gather(rng, hearts(), THOUSANDS)
    print(f"Training the reader on {len(examples)} typical beats", flush=True)
    fitting.begin(SEED)
    network = Network()
    fit(rng, network, examples, STEPS, "reader")
    save(network)


if __name__ == "__main__":
    main()
