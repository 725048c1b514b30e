# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""The split estimator's network, as dsp/split/network.c runs it."""

from typing import Any

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from harness.split.meter import GAPS, ONSETS, STEP_MS

TAPS, FILTERS, WIDTH = 48, 32, 48
DILATIONS = (1, 2, 5, 1)
POWER_FLOOR = 1e-4


def gabor_pairs() -> Tensor:
    """The filters' starting point: cosines, then sines, in a short and a long window."""
    hz = np.concatenate([np.geomspace(35, 400, 14), np.geomspace(35, 330, FILTERS - 14)])[:, None]
    sigma_ms = np.where(np.arange(FILTERS)[:, None] < 14, 0.8 + 250 / hz, 4 + 330 / hz)
    ms = np.arange(TAPS) - (TAPS - 1) / 2
    wavelets = np.exp(-0.5 * (ms / sigma_ms) ** 2 + 2j * np.pi * hz * ms / 1000)
    wavelets /= np.linalg.norm(wavelets, axis=1, keepdims=True)
    return torch.tensor(np.concatenate([wavelets.real, wavelets.imag]), dtype=torch.float32)


class Network(nn.Module):
    """Pairs of filters give envelopes, which know no polarity; convolutions over time turn them
    into a score for every pair of onsets."""

    def __init__(self) -> None:
        super().__init__()
        self.filters = nn.Parameter(gabor_pairs())
        self.gather = nn.Conv2d(FILTERS, WIDTH, (1, 4), (1, 2), (0, 1))
        self.blocks = nn.ModuleList(nn.Conv2d(WIDTH, WIDTH, (1, 3), 1, (0, d), (1, d))
                                    for d in DILATIONS)
        self.mix = nn.Linear(WIDTH, WIDTH)
        self.head = nn.Linear(WIDTH, 6 + GAPS)

    def forward(self, clips: Tensor) -> tuple[Tensor, Tensor]:
        """Log odds against "no S2", by first onset and gap; and the log ratio by second onset."""
        margin = (TAPS - STEP_MS) // 2
        windows = functional.pad(clips, (margin, margin)).unfold(1, TAPS, STEP_MS).contiguous()
        real, imaginary = (windows @ half.T for half in self.filters.chunk(2))
        envelopes = (real * real + imaginary * imaginary + POWER_FLOOR).sqrt().sqrt() - 1
        state = self.gather(envelopes.unsqueeze(1).permute(0, 3, 1, 2))
        for block in self.blocks:
            state = state + block(state.relu())
        out = self.head(self.mix(state.permute(0, 2, 3, 1).squeeze(1).relu()).relu())
        marks, gaps = out.split([6, GAPS], dim=2)
        first, second, ratio = (part.flatten(1) for part in marks.chunk(3, dim=2))
        later = functional.pad(second, (0, GAPS - 1), value=-1e4).unfold(1, GAPS, 1)
        scores = first.unsqueeze(2) + later * (torch.arange(GAPS) > 0)
        return (scores.view(-1, ONSETS // 2, 2, GAPS) + gaps.unsqueeze(2)).flatten(1, 2), ratio

    def layers(self) -> dict[str, tuple[np.ndarray, np.ndarray]]:
        """The weights and biases of each layer, with a convolution's taps in order of time."""
        blocks = {f"block{i}": block for i, block in enumerate(self.blocks)}
        named: dict[str, Any] = {"gather": self.gather, **blocks, "mix": self.mix,
                                 "head": self.head}
        layers = {"filters": (self.filters.detach().numpy(), np.zeros(2 * FILTERS))}
        for name, layer in named.items():
            weights = layer.weight.detach().movedim(1, -1).flatten(1)
            layers[name] = weights.numpy(), layer.bias.detach().numpy()
        return layers
