# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""Trains the quality's network, on the 2016 set's good and poor recordings, on hearts with and
without murmurs in ever more noise, and on sounds without a heart. It also prints the AUROC on that
set by cross-validation."""

from typing import Iterator

import numpy as np
import torch
from scipy import special
from torch import nn

from harness import channel, core, data, noise
from harness.chance import Random, log_uniform, pick, rms
from harness.features import additions
from harness.features.case import SYSTOLIC, Case, excerpt
from harness.features.examine import INDICES, examine
from harness.features.sounds import shaped
from harness.scoring import auroc
from train import export, fitting
from train.features import corpus

SEED = 1
CHILDREN, MADE, NOISES = 450, 600, 200
POOR_WEIGHT = 2.2  # of a poor recording of 2016, of which there are few
RUMBLING_SHARE = 0.3  # of the clear hearts come again over a rumble, and are still good
EVEN_SNR_DB, SNR_SCALE_DB = -4.0, 3.5
UNITS, STEPS, BATCH, RATE, DECAY = 16, 2500, 1024, 6e-3, 0.6
FOLDS = 4

# A recording, its quality and its weight.
Example = tuple[np.ndarray, float, float]


def _filtered(rng: Random, audio: np.ndarray) -> np.ndarray:
    if rng.random() < 0.3:
        audio = channel.stethoscope(rng, audio)
    if rng.random() < 0.3:
        audio = channel.through_band(audio, str(rng.choice(channel.BANDS)))
    return audio


def _noise(rng: Random, length: int) -> np.ndarray:
    return noise.make(rng, pick(rng, corpus.NOISES), length)


def _good_and_drowned(rng: Random, audio: np.ndarray, weight: float) -> Iterator[Example]:
    """The quality falls with the ratio of signal to noise in the heart band."""
    yield _filtered(rng, audio), 1.0, weight
    if rng.random() < RUMBLING_SHARE:
        rumble = shaped(rng.standard_normal(len(audio)), 2, rng.uniform(6, 12), 4)
        yield audio + rumble * rms(audio) / rms(rumble) * log_uniform(rng, 2, 20), 1.0, 0.3
    added = noise.coloured(rng, len(audio))
    snr_db = rng.uniform(-20, 10)
    gain = rms(shaped(audio, 25, 400, 4)) / rms(shaped(added, 25, 400, 4)) * 10 ** (-snr_db / 20)
    yield audio + gain * added, special.expit((snr_db - EVEN_SNR_DB) / SNR_SCALE_DB), 0.25


def _cases(folder: str) -> list[Case]:
    return list(filter(None, map(corpus.real_case, data.recordings(folder))))


def adults() -> Iterator[Example]:
    for recording in data.recordings("cinc2016/train"):
        good = recording.facts["quality"] == "good"
        yield recording.audio()[:30 * core.RATE], float(good), 1.0 if good else POOR_WEIGHT


def others(rng: Random) -> Iterator[Example]:
    """A recording in which a murmur was made out is good enough, however it sounds."""
    children = _cases("circor/train")
    for case in children + _cases("bmd/train"):
        if case.has(SYSTOLIC) == 1:
            yield case.audio, 1.0, 1.0
    for index in rng.choice(len(children), CHILDREN, False):
        case = excerpt(rng, children[index], 20)
        case = additions.with_findings(rng, case) if rng.random() < 0.4 else case
        yield from _good_and_drowned(rng, case.audio, 0.6)
    for index in range(MADE):
        beats = corpus.beat_count(rng)
        case = corpus.plain_case(rng, beats) if index % 3 else corpus.simulated_case(rng, beats)
        yield from _good_and_drowned(rng, case.audio, 0.8)
    for _ in range(NOISES):
        length = int(rng.uniform(3, 10) * core.RATE)
        audio = _noise(rng, length) + _noise(rng, length) * log_uniform(rng, 1e-3, 1)
        yield _filtered(rng, audio), 0.0, 0.5


def table(examples: Iterator[Example]) -> np.ndarray:
    """A row for each window: its indices, its quality, its weight and its example's number."""
    rows = []
    for number, (audio, quality, weight) in enumerate(examples):
        indices = examine(audio * (0.5 / np.abs(audio).max()), rest_s=np.inf).indices
        shares = (1 - indices[:, -1]) ** 2  # as a recording's quality weighs its windows
        rows.append(np.column_stack([indices, np.full(len(shares), quality),
                                     weight * shares / shares.sum(), np.full(len(shares), number)]))
    return np.nan_to_num(np.concatenate(rows)).astype(np.float32)


def fit(rng: Random, rows: np.ndarray) -> nn.Sequential:
    fitting.begin(SEED)
    network = nn.Sequential(nn.Linear(INDICES, UNITS), nn.Tanh(), nn.Linear(UNITS, 1))
    mean, spread = rows[:, :INDICES].mean(axis=0), rows[:, :INDICES].std(axis=0)
    inputs, quality = torch.tensor((rows[:, :INDICES] - mean) / spread), torch.tensor(rows[:, -3])
    weights = rows[:, -2].astype(float)
    batches = rng.choice(len(rows), (STEPS, BATCH), p=weights / weights.sum())
    losses = ({"quality": nn.functional.binary_cross_entropy_with_logits(
        network(inputs[batch])[:, 0], quality[batch])} for batch in batches)
    fitting.fit(network, losses, STEPS, RATE, "quality", [network[0].weight], DECAY)
    with torch.no_grad():
        network[0].weight /= torch.tensor(spread)
        network[0].bias -= network[0].weight @ torch.tensor(mean)
    return network


def cross_validated_auroc(rng: Random, judged: np.ndarray, rest: np.ndarray) -> float:
    numbers = judged[:, -1].astype(int)
    scores = np.zeros(len(judged))
    for fold in range(FOLDS):
        out = numbers % FOLDS == fold
        network = fit(rng, np.concatenate([judged[~out], rest]))
        scores[out] = network(torch.tensor(judged[out, :INDICES]))[:, 0].sigmoid().detach().numpy()
    weights = np.bincount(numbers, judged[:, -2])
    return auroc(np.bincount(numbers, scores * judged[:, -2]) / weights,
                 np.bincount(numbers, judged[:, -3]) > 0)


def main() -> None:
    rng = np.random.default_rng(SEED)
    judged, rest = table(adults()), table(others(rng))
    network = fit(rng, np.concatenate([judged, rest]))
    export.write(core.ROOT / "dsp/features/quality_weights.inc", "train/features/fit_quality.py",
                 [export.layer(name, layer.weight.detach().numpy(), layer.bias.detach().numpy())
                  for name, layer in (("hidden_layer", network[0]), ("output_layer", network[2]))])
    print("Quality on cinc2016/train, by cross-validation: AUROC",
          f"{cross_validated_auroc(rng, judged, rest):.3f}")


if __name__ == "__main__":
    main()
