# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""Fits the quality regression and writes dsp/features/quality_weights.inc."""

from typing import Iterator

import numpy as np
from scipy import optimize, special

from harness import core, data
from harness.features import channel
from harness.features.additions import Random, log_uniform, shaped
from harness.features.examine import examine
from harness.simulate import random_patient, simulate
from train import export
from train.features import corpus

SEED = 1
CHILDREN, MADE, NOISES = 350, 400, 120
POOR_WEIGHT = 3.0  # of a poor recording of 2016, of which there are few
RUMBLING_SHARE = 0.3  # of the clear hearts come again over a rumble, and are still good
RIDGE = 0.3
EVEN_SNR_DB, SNR_SCALE_DB = -1.0, 3.5

# A recording, its quality and its weight.
Example = tuple[np.ndarray, float, float]


def _filtered(rng: Random, audio: np.ndarray) -> np.ndarray:
    if rng.random() < 0.3:
        audio = channel.stethoscope(rng, audio)
    if rng.random() < 0.3:
        audio = channel.through_band(audio, str(rng.choice(channel.BANDS)))
    return audio


def _good_and_drowned(rng: Random, audio: np.ndarray) -> Iterator[Example]:
    """The quality falls with the ratio of signal to noise in the heart band."""
    yield _filtered(rng, audio), 1.0, 0.6
    if rng.random() < RUMBLING_SHARE:
        rumble = shaped(rng.standard_normal(len(audio)), 2, rng.uniform(6, 12), 4)
        yield audio + rumble * audio.std() / rumble.std() * log_uniform(rng, 2, 20), 1.0, 0.3
    noise = channel.noise(rng, len(audio))
    snr_db = rng.uniform(-18, 12)
    gain = shaped(audio, 25, 400, 4).std() / shaped(noise, 25, 400, 4).std() * 10 ** (-snr_db / 20)
    yield audio + gain * noise, special.expit((snr_db - EVEN_SNR_DB) / SNR_SCALE_DB), 0.3


def examples(rng: Random, adults: list[data.Recording]) -> Iterator[Example]:
    for recording in adults:
        good = recording.facts["quality"] == "good"
        yield recording.audio()[:30 * core.RATE], float(good), 1.0 if good else POOR_WEIGHT
    children = data.recordings("circor/train")
    for index in rng.choice(len(children), CHILDREN, False):
        case = corpus.real_case(children[index])
        if case and len(case.beats) >= 2 * corpus.FEWEST_BEATS:
            yield from _good_and_drowned(rng, corpus.excerpt(rng, case).audio)
    for index in range(MADE):
        audio = (corpus.plain_case(rng).audio if index % 3 == 0
                 else simulate(12, **random_patient(rng)).audio)
        yield from _good_and_drowned(rng, audio)
    for recording in data.recordings("manikin/train"):
        if recording.facts["organ"] == "lung":
            yield _filtered(rng, recording.audio()), 0.0, 1.0
    for _ in range(NOISES):
        count = 10 * core.RATE
        audio = channel.noise(rng, count) + channel.noise(rng, count) * log_uniform(rng, 1e-3, 1)
        yield _filtered(rng, audio), 0.0, 0.5


def table(cases: Iterator[Example]) -> np.ndarray:
    """A row for each window: its indices, 1 for the bias, its quality and its weight."""
    rows = []
    for audio, quality, weight in cases:
        indices = examine(audio).indices
        shares = (1 - indices[:, -1]) ** 2  # as a recording's quality weighs its windows
        rows.append(np.column_stack([indices, np.tile([1.0, quality], (len(indices), 1)),
                                     weight * shares / shares.sum()]))
    return np.concatenate(rows)


def fit(rows: np.ndarray) -> np.ndarray:
    inputs, quality, weights = rows[:, :-2], rows[:, -2], rows[:, -1]

    def loss(coefficients: np.ndarray) -> tuple[float, np.ndarray]:
        logits = inputs @ coefficients
        slopes = np.append(coefficients[:-1], 0)
        return (weights @ (np.logaddexp(0, logits) - quality * logits) + RIDGE * slopes @ slopes,
                (weights * (special.expit(logits) - quality)) @ inputs + 2 * RIDGE * slopes)

    return optimize.minimize(loss, np.zeros(inputs.shape[1]), jac=True, method="L-BFGS-B").x


def main() -> None:
    rows = table(examples(np.random.default_rng(SEED), data.recordings("cinc2016/train")))
    print(f"Fitting the quality regression to {len(rows)} windows", flush=True)
    export.write(core.ROOT / "dsp/features/quality_weights.inc", "train/features/fit_quality.py",
                 [export.floats("quality_weights", fit(rows))])


if __name__ == "__main__":
    main()
