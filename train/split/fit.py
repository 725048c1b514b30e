# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""Trains the split estimator and writes dsp/split/weights.inc."""

import argparse
import json
from typing import Iterator

import numpy as np
import torch
from numpy.random import Generator
from torch import Tensor

from harness import core, data
from harness.split import meter
from harness.split.meter import GAPS, ONSETS, STEP_MS
from train import export, fitting
from train.split import recorded, scenes
from train.split.network import Network

BATCH = 128
STEPS_A_DRAW = 32
RATE = 5e-3
SEED = 1
REFERENCE_CLIPS = 4


def training_cuts() -> recorded.Cuts:
    return recorded.cut_all(data.recordings("circor/train") + data.recordings("cinc2016/train"))


def marked_edges(rng: Generator, split_ms: np.ndarray) -> np.ndarray:
    """Where a detector might put each scene's S2 (s): loosely, and at times on one component."""
    count = len(split_ms)
    kind = rng.random(count)
    start = rng.uniform(-45, 12, count) + split_ms * (kind < 0.06)
    end = rng.uniform(30, 85, count) + split_ms * (kind < 0.7)
    astray = rng.random(count) < 0.3
    start[astray] = end[astray] = rng.uniform(-15, split_ms + 45)[astray]
    return (np.stack([start, end], axis=1) + scenes.ONSET_MS) / 1000


def examples(stage: scenes.Stage, count: int) -> list[Tensor]:
    """Clips, their first onsets and splits in steps (NaN without an S2), and their log ratios."""
    drawn = stage.draw(count)
    split_ms = np.nan_to_num(drawn.split_ms)
    clips, starts_s = meter.cut(drawn.audio, marked_edges(stage.rng, split_ms))
    onset_ms = scenes.ONSET_MS - 1000 * starts_s
    inside = (onset_ms >= 0) & (onset_ms + split_ms < meter.CLIP - 3 * STEP_MS)
    return [torch.tensor(values[inside], dtype=torch.float32)
            for values in (clips, onset_ms / STEP_MS, drawn.split_ms / STEP_MS, drawn.log_ratio)]


def loss_of(network: Network, clips: Tensor, onset: Tensor, split: Tensor,
            log_ratio: Tensor) -> Tensor:
    """Cross-entropy, with each onset shared between the two steps around it so that the mean of
    the distribution is exact; plus the error of the ratio."""
    scores, ratios = network(clips)
    scores = scores.flatten(1)
    gap = split.nan_to_num()
    second = onset + gap
    right = torch.zeros(len(clips))
    for first_up in 0, 1:
        for second_up in 0, 1:
            a, p = onset.floor() + first_up, second.floor() + second_up
            share = (1 - (onset - a).abs()) * (1 - (second - p).abs())
            index = (a * GAPS + (p - a) * (gap > 0)).long().clamp(0, ONSETS * GAPS - 1)
            right = right + share * scores.gather(1, index[:, None])[:, 0]
    total = torch.nn.functional.softplus(scores.logsumexp(1))
    near = (second[:, None] + torch.tensor([0, 1])).long()
    ratio_error = (ratios.gather(1, near) - log_ratio[:, None]).abs().mean(1) * (gap > 0)
    return (total - right * ~split.isnan() + ratio_error).mean()


def losses(network: Network, stage: scenes.Stage) -> Iterator[fitting.Losses]:
    """Every batch is new, so the loss is that of unseen scenes."""
    while True:
        drawn = examples(stage, BATCH * STEPS_A_DRAW)
        for batch in zip(*(part.chunk(STEPS_A_DRAW) for part in drawn)):
            yield {"split": loss_of(network, *batch)}


def save(network: Network, stage: scenes.Stage) -> None:
    """Writes the weights, and a few answers to which a test holds the C code."""
    export.write(core.ROOT / "dsp/split/weights.inc", "train/split/fit.py",
                 [export.layer(name, *layer) for name, layer in network.layers().items()])
    clips = examples(stage, 2 * REFERENCE_CLIPS)[0][:REFERENCE_CLIPS].round(decimals=3)
    with torch.no_grad():
        scores, ratios = network(clips)
    parts = {"clips": clips, "by_gap": scores.logsumexp(1), "by_onset": scores.logsumexp(2),
             "log_ratios": ratios}
    (core.ROOT / "dsp/test/split_reference.json").write_text(
        json.dumps({name: part.double().round(decimals=3).tolist() for name, part in parts.items()})
        + "\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--draws", type=int, default=2400, help="of 4,096 scenes each")
    draws = parser.parse_args().draws
    fitting.begin(SEED)
    network = Network().to(memory_format=torch.channels_last)  # type: ignore[call-overload]
    stage = scenes.Stage(np.random.default_rng(SEED), training_cuts())
    hidden = [layer.weight for layer in (network.gather, *network.blocks, network.mix)]
    fitting.fit(network, losses(network, stage), draws * STEPS_A_DRAW, RATE, "split", hidden)
    save(network, stage)


if __name__ == "__main__":
    main()
