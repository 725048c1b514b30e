# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""The murmur network, the twin of dsp/features/murmur.c."""

import numpy as np
import torch
from torch import nn

from harness.features.examine import BANDS, SLOTS, TIMINGS
from train import export

DEPTH = 6.0
MOST_CONTRAST = 3.0
SLOT_UNITS, PAIR_UNITS, BEAT_UNITS = 24, 16, 48
SCORES = ("murmur", "s3", "s4")


def tensors(profiles: np.ndarray) -> tuple[torch.Tensor, torch.Tensor]:
    """The levels, and the inputs that describe the beat as a whole."""
    whole = np.column_stack([2 * np.log(profiles["systole_s"] / 0.28),
                             np.log(profiles["diastole_s"] / 0.4), 2 / profiles["beats"]])
    return torch.tensor(profiles["levels"].copy()), torch.tensor(whole, dtype=torch.float32)


class Network(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.slot_layer = nn.Linear(3 * 3 * BANDS, SLOT_UNITS)
        self.pair_layer = nn.Linear(2 * SLOT_UNITS, PAIR_UNITS)
        self.beat_layer = nn.Linear(SLOTS // 2 * PAIR_UNITS + 3, BEAT_UNITS)
        self.output_layer = nn.Linear(BEAT_UNITS, len(SCORES) + len(TIMINGS))
        self.dropout = nn.Dropout(0.1)

    def forward(self, levels: torch.Tensor, whole: torch.Tensor) -> torch.Tensor:
        level = (levels - levels.amax((1, 2), keepdim=True)).clamp(min=-DEPTH)
        rows = torch.cat([
            0.5 * (level + 0.5 * DEPTH),
            (level - level.amin(1, keepdim=True)).clamp(max=MOST_CONTRAST) - 1,
            (level - level.amax(1, keepdim=True)).clamp(min=-MOST_CONTRAST) + 1.5], 2)
        slots = self.slot_layer(torch.cat([rows.roll(1, 1), rows, rows.roll(-1, 1)], 2)).relu()
        pairs = self.pair_layer(slots.reshape(len(levels), SLOTS // 2, -1)).relu()
        beat = self.beat_layer(torch.cat([self.dropout(pairs.flatten(1)), whole], 1)).relu()
        return self.output_layer(beat)

    def as_c(self) -> list[str]:
        return [export.layer(name, layer.weight.detach().numpy(), layer.bias.detach().numpy())
                for name, layer in self.named_children() if isinstance(layer, nn.Linear)]
