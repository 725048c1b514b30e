# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""Fits the logistic regression by which dsp/channel/ecg_look.c tells an ECG from a sound."""

import ctypes

import numpy as np
from scipy import optimize, signal

from harness import channel, core, data, noise
from harness.chance import Random, decibels, rms
from harness.simulate import ecg_of, random_patient, simulate
from train import export

SEED = 1
EXAMPLES = 1500  # of each kind
SIGNS = 5
DECAY = 1e-3
SIMULATED_SHARE = 0.1


def _signs(audio: np.ndarray) -> np.ndarray:
    signs = np.zeros(SIGNS)
    if not core.call("aus_train_ecg_signs", core.samples(0.1 * audio / rms(audio)), len(audio),
                     signs, returns=ctypes.c_bool):
        raise ValueError("an example has less than a second of sound")
    return signs


def _through_a_sound_card(rng: Random, audio: np.ndarray) -> np.ndarray:
    if rng.random() < 0.3:
        edge_hz = int(rng.choice([5, 10, 20]))
        audio = signal.sosfilt(channel.butterworth(1, "highpass", edge_hz), audio)
    if rng.random() < 0.4:
        added = noise.make(rng, rng.choice(["noise", "hum"]), len(audio))
        audio = audio + rms(audio) * decibels(rng, -50, -15) * added
    return audio


def _ecg(rng: Random, seconds: int) -> np.ndarray:
    if rng.random() < SIMULATED_SHARE:
        return ecg_of(simulate(seconds, **random_patient(rng)))
    return noise.make(rng, "ecg", seconds * core.RATE)


def _sound(rng: Random, seconds: int, sets: list[list[data.Recording]]) -> np.ndarray:
    if rng.random() < SIMULATED_SHARE:
        return simulate(seconds, **random_patient(rng)).audio
    recordings = sets[rng.integers(len(sets))]
    return recordings[rng.integers(len(recordings))].audio()[:seconds * core.RATE]


def main() -> None:
    rng = np.random.default_rng(SEED)
    sets = [data.recordings(f"{name}/train") for name in ("circor", "cinc2016", "cinc2016", "bmd")]
    seconds = rng.integers(3, 20, EXAMPLES).tolist()
    examples = [_ecg(rng, s) for s in seconds] + [_sound(rng, s, sets) for s in seconds]
    inputs = np.array([[*_signs(_through_a_sound_card(rng, audio)), 1] for audio in examples])
    sides = np.repeat([1, -1], EXAMPLES)

    def loss(weights: np.ndarray) -> float:
        return float(np.logaddexp(0, -sides * (inputs @ weights)).mean()
                     + DECAY * weights[:SIGNS] @ weights[:SIGNS])

    weights = optimize.minimize(loss, np.zeros(SIGNS + 1)).x
    export.write(core.ROOT / "dsp/channel/ecg_look_weights.inc", "train/ecg_look.py",
                 [export.floats("weights", weights[:SIGNS]),
                  export.floats("bias", weights[SIGNS:])])
    print(f"Right in {np.mean(sides * (inputs @ weights) > 0):.1%} of the examples")


if __name__ == "__main__":
    main()
