# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""Trains the murmur network on the tracker's beats and writes dsp/features/murmur_weights.inc."""

from typing import NamedTuple

import numpy as np
import torch
from torch.nn import functional

from harness import core, data
from harness.features.examine import BANDS, PROBE_ANSWERS, examine, probe_profiles
from train import export
from train.features import corpus
from train.features.corpus import UNKNOWN, Case
from train.features.network import SCORES, Network, tensors

SEED = 1
MADE_CASES = 12000
VARIANTS = {"circor": 6, "cinc": 6, "manikin": 36}  # of each recording, besides itself
MURMUR_VARIANTS = 21
PROFILES_A_CASE = 5
LABELLED_SHARE = 0.15  # cut by their labels, so that the network does not lean on one tracker
STEPS, BATCH = 32000, 128


class Examples(NamedTuple):
    profiles: np.ndarray
    truth: np.ndarray  # murmur, S3, S4 and timing of each
    weights: np.ndarray  # how often each is drawn
    sources: np.ndarray


def _examples(rng: np.random.Generator, case: Case, weight: float) -> Examples:
    labelled = len(case.beats) >= corpus.FEWEST_BEATS and rng.random() < LABELLED_SHARE
    profiles = examine(case.audio, case.beats if labelled else None).profiles
    odds = profiles["beats"].astype(float) ** 1.5
    count = min(len(profiles), PROFILES_A_CASE)
    chosen = rng.choice(len(profiles), count, False, odds / odds.sum()) if count else np.arange(0)
    truth = [case.murmur, case.s3, case.s4, case.timing]
    return Examples(profiles[chosen], np.tile(truth, (count, 1)),
                    np.full(count, weight / PROFILES_A_CASE), np.full(count, case.source))


def gather(rng: np.random.Generator, recordings: list[data.Recording], made: int) -> Examples:
    parts = [_examples(rng, case, 1.0) for case in corpus.made_cases(rng, made)]
    for case in filter(None, map(corpus.real_case, recordings)):
        real_murmur = case.murmur and case.source == "circor"
        parts.append(_examples(rng, case, 9.0 if real_murmur else 4.5))
        parts += [_examples(rng, corpus.varied(rng, case), 1.0)
                  for _ in range(MURMUR_VARIANTS if real_murmur else VARIANTS[case.source])]
    return Examples(*map(np.concatenate, zip(*parts)))


def _shaken(levels: torch.Tensor) -> torch.Tensor:
    """Further channels at almost no cost: a smooth gain for each band, a noise floor, and the
    slots a little early or late."""
    count = len(levels)
    levels = levels + (0.12 * torch.randn(count, 1, BANDS)).cumsum(2)
    floor = (levels.amax((1, 2), keepdim=True) - 3.5 - 5 * torch.rand(count, 1, 1)
             + (0.25 * torch.randn(count, 1, BANDS)).cumsum(2))
    levels = torch.maximum(levels, floor)
    shift = 0.18 * torch.randn(count, 1, 1)
    levels = levels + shift.abs() * (torch.where(shift > 0, levels.roll(1, 1), levels.roll(-1, 1))
                                     - levels)
    return levels + 0.04 * torch.randn(levels.shape)


def _loss(logits: torch.Tensor, truth: torch.Tensor) -> torch.Tensor:
    answers = truth[:, :len(SCORES)]
    scores = functional.binary_cross_entropy_with_logits(
        logits[:, :len(SCORES)], 0.005 + 0.99 * answers.clamp(min=0), reduction="none")
    timing = functional.cross_entropy(logits[:, len(SCORES):], truth[:, -1], reduction="sum",
                                      ignore_index=UNKNOWN, label_smoothing=0.03)
    return (scores[answers != UNKNOWN].sum() + 0.3 * timing) / len(truth)


def fit(examples: Examples, steps: int = STEPS) -> Network:
    torch.manual_seed(SEED)
    network = Network()
    levels, whole = tensors(examples.profiles)
    truth = torch.tensor(examples.truth, dtype=torch.int64)
    optimizer = torch.optim.AdamW(network.parameters(), weight_decay=0.1)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimizer, 6e-3, steps, pct_start=0.1)
    draws = torch.multinomial(torch.tensor(examples.weights), steps * BATCH, True)
    for batch in draws.reshape(steps, BATCH):
        optimizer.zero_grad()
        _loss(network(_shaken(levels[batch]), whole[batch]), truth[batch]).backward()
        optimizer.step()
        schedule.step()
    return network.eval()


def training_recordings() -> list[data.Recording]:
    return (data.recordings("circor/train") + data.recordings("cinc2016/train")
            + corpus.manikin_hearts(held_out=False))


def save(network: Network) -> None:
    export.write(core.ROOT / "dsp/features/murmur_weights.inc", "train/features/fit_murmur.py",
                 network.as_c())
    np.savetxt(PROBE_ANSWERS, network(*tensors(probe_profiles())).detach().numpy(), "%8.4f",
               header="The trainer's logits for probe_profiles(), by train/features/fit_murmur.py")


def main() -> None:
    examples = gather(np.random.default_rng(SEED), training_recordings(), MADE_CASES)
    print(f"Training the murmur network on {len(examples.truth)} profiles", flush=True)
    save(fit(examples))


if __name__ == "__main__":
    main()
