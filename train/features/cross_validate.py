# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""Trains the reader with a third of the train patients left out, three times, and scores each
patient by the network that has not heard them. The quality withholds nothing here."""

import zlib
from collections import defaultdict
from pathlib import Path

import numpy as np
import torch

from harness import data
from harness.analyze import HEARD
from harness.features.pictures import lay
from harness.review import reviewed_beats
from harness.scoring import auroc
from train import fitting
from train.features import fit_reader
from train.features.examples import gather, hearts
from train.features.network import Network, levels_db
from train.features.valves import has_diastolic_cause
from train.tables import heading, row, share

FOLDS, THOUSANDS, STEPS = 3, 40, 6000


def fold_of(patient: bytes) -> int:
    return zlib.crc32(patient) % FOLDS if patient else -1


def murmur_scores(network: Network, recording: data.Recording) -> np.ndarray:
    """The systolic and the diastolic one."""
    audio = recording.audio()
    typicals = np.array([lay(audio, reviewed_beats(audio))])
    if not typicals["beats"][0]:
        return np.zeros(2)
    with torch.no_grad():
        logits = network(levels_db(typicals), typicals)[0]
    return logits[:, fit_reader.MURMURS].amax(0).sigmoid().numpy()


def cross_validate(rng: np.random.Generator, examples: np.ndarray) -> None:
    children = [r for r in data.recordings("circor/train")
                if r.facts["murmur"] in ("present", "absent")]
    adults = data.recordings("bmd/train")
    folds = np.array(list(map(fold_of, examples["patient"])))
    scores: dict[Path, np.ndarray] = {}
    for fold in range(FOLDS):
        fitting.begin(fold)
        network = Network()
        fit_reader.fit(rng, network, examples[folds != fold], STEPS, "reader-fold")
        scores |= {r.path: murmur_scores(network, r) for r in children + adults
                   if fold_of(r.patient.encode()) == fold}

    heading("By cross-validation on train", "Result")
    murmur = np.array([scores[r.path].max() for r in children])
    present = np.array([r.facts["murmur"] == "present" for r in children])
    row("CirCor: AUROC", auroc(murmur, present))
    row("CirCor: heard", share(murmur[present] >= HEARD))
    row("CirCor: false alarms", share(murmur[~present] >= HEARD))
    people: dict[tuple[str, str], np.ndarray] = defaultdict(lambda: np.zeros(2, bool))
    for r in adults:
        people[r.patient, r.facts["valves"]] |= scores[r.path] >= HEARD
    for title, ill in (("valve disease", True), ("healthy", False)):
        row(f"bmd: a murmur, {title}", share(
            heard.any() for (_, valves), heard in people.items() if (valves != "none") == ill))
    for title, cause in (("with MS or AR", True), ("everyone else", False)):
        row(f"bmd: a diastolic murmur, {title}", share(
            heard[1] for (_, valves), heard in people.items()
            if has_diastolic_cause(valves) == cause))


def main() -> None:
    rng = np.random.default_rng(fit_reader.SEED)
    cross_validate(rng, gather(rng, hearts(), THOUSANDS))


if __name__ == "__main__":
    main()
