# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later

"""The fitting loop of every network. A model brings its network and a stream of losses:

    def losses():
        while True:
            inputs, truth = next_batch()
            yield {"murmur": cross_entropy(network(inputs), truth)}

    fitting.begin(seed)
    network = Network()
    fitting.fit(network, losses(), steps=20000, rate=4e-3, checkpoint="murmur")
"""

import ctypes
import time
from pathlib import Path
from typing import Iterable, Iterator, Optional

import numpy as np
import torch

from harness import core
from train.muon import Muon

WARM_UP_STEPS = 100
REPORT_STEPS = 250
M_TRIM_THRESHOLD, M_MMAP_THRESHOLD = -1, -3

Losses = dict[str, torch.Tensor]  # the named parts of a batch's loss, which are summed


def begin(seed: int) -> None:
    """Call before making the network."""
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    torch.manual_seed(seed)
    # Otherwise glibc gives each large tensor back to the system, and faults it in at the next step.
    for setting, size in ((M_MMAP_THRESHOLD, 1 << 25), (M_TRIM_THRESHOLD, 1 << 29)):
        ctypes.CDLL(None).mallopt(setting, size)


def checkpoint_path(name: str) -> Path:
    return core.BUILD / "train" / f"{name}.pt"


def _save(network: torch.nn.Module, name: str) -> None:
    path = checkpoint_path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    torch.save(network.state_dict(), path.with_suffix(".part"))
    path.with_suffix(".part").replace(path)


def fit(network: torch.nn.Module, losses: Iterator[Losses], steps: int, rate: float,
        checkpoint: str, matrices: Optional[Iterable[torch.Tensor]] = None, decay: float = 0.04,
        longest_gradient: float = 0.5) -> None:
    """The learning rate rises to `rate` and falls in a line. Muon moves `matrices` (by default
    every parameter with two axes or more) and shrinks them by `decay`; Adam moves the rest."""
    parameters: list[torch.Tensor] = list(network.parameters())
    chosen = [p for p in parameters if p.ndim > 1] if matrices is None else list(matrices)
    muon = Muon(chosen, decay)
    adam = torch.optim.Adam([p for p in parameters if not any(p is m for m in chosen)],
                            betas=(0.9, 0.99))
    recent = []
    network.train()
    for step, parts in zip(range(1, steps + 1), losses):
        network.zero_grad(set_to_none=True)
        torch.stack(list(parts.values())).sum().backward()
        torch.nn.utils.clip_grad_norm_(parameters, longest_gradient, error_if_nonfinite=True)
        pace = rate * min(step / WARM_UP_STEPS, 1.01 - step / steps)
        adam.param_groups[0]["lr"] = pace
        adam.step()
        muon.step(pace)

        recent.append([part.item() for part in parts.values()])
        if step % REPORT_STEPS == 0 or step == steps:
            means = ", ".join(f"{name} {mean:.4f}" for name, mean in zip(parts, np.mean(recent, 0)))
            print(f"{checkpoint}: step {step} of {steps}, {time.process_time() / 60:.1f} min: "
                  f"{means}", flush=True)
            recent.clear()
            _save(network, checkpoint)
    network.eval()
