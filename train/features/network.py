# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""The network that reads the typical beat, the twin of dsp/features/reader.c."""

import numpy as np
import torch
from torch import nn
from torch.nn import functional

from harness.features.pictures import BANDS, EAR, STEPS_A_DB
from train import export
from train.features.examples import SCORES

DEPTH_DB, MOST_CONTRAST_DB, QUIET_POINTS = 62.0, 24.0, 8
PLACE_MS = 10
UNITS = 48
REACHES = (1, 2, 4, 8, 16, 1)
LAYERS_BEFORE_CONTEXT = 3
EAR_DB = torch.tensor(10 * np.log10(EAR))


def levels_db(typicals: np.ndarray) -> torch.Tensor:
    """Of typical beats that are equally long."""
    return torch.tensor(typicals["levels"][:, :typicals["points"][0]] / np.float32(STEPS_A_DB))


def place_ms(places: int) -> torch.Tensor:
    return (torch.arange(places) + 0.5) * PLACE_MS


def _view_points(levels: torch.Tensor) -> torch.Tensor:
    levels = levels + EAR_DB
    levels = levels - levels.amax((1, 2), keepdim=True)
    low = functional.avg_pool1d(levels.transpose(1, 2), QUIET_POINTS, 2).amin(2)[:, None]
    levels, low = levels.clamp(min=-DEPTH_DB), low.clamp(min=-DEPTH_DB)
    high = levels.amax(1, keepdim=True)
    points = torch.cat([levels / 16 + 2, (levels - low).clamp(0, MOST_CONTRAST_DB) / 8 - 1,
                        (levels - high).clamp(min=-MOST_CONTRAST_DB) / 8 + 2], 2)
    pairs = points.roll(1, 1).reshape(len(levels), -1, 2 * 3 * BANDS)
    return torch.cat([pairs, pairs.roll(-1, 1)], 2)


def _view_times(typicals: np.ndarray, places: int) -> torch.Tensor:
    s2, beats, scatter = (torch.tensor(typicals[name].astype(np.float32))[:, None]
                          for name in ("s2_mark_ms", "beats", "scatter_db"))
    ms, cycle = place_ms(places)[None], places * PLACE_MS
    systole = ms < s2
    return torch.stack(torch.broadcast_tensors(
        (ms / 100).clamp(0, 3) - 2, ((cycle - ms) / 100).clamp(0, 3) - 2,
        ((ms - s2) / 75).clamp(-2, 2), ((ms - s2) / 200).clamp(-2, 2), 2.0 * systole - 1,
        4 * torch.where(systole, ms / s2, (ms - s2) / (cycle - s2)) - 2,
        (s2 / 100).clamp(0, 5) - 3, ((cycle - s2) / 250).clamp(0, 4) - 2,
        3 / beats.sqrt() - 1.5, (scatter / 1.5).clamp(0, 4) - 1.5), 2)


class Network(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.input_layer = nn.Linear(4 * 3 * BANDS + 10, UNITS)
        self.layer = nn.ModuleList(nn.Linear(3 * UNITS, UNITS) for _ in REACHES)
        self.context_layer = nn.Linear(UNITS, UNITS)
        self.output_layer = nn.Linear(UNITS, len(SCORES) + 8)
        self.output_layer.bias.data[:len(SCORES)] = -3

    def forward(self, levels: torch.Tensor, typicals: np.ndarray) -> torch.Tensor:
        """The logits of each place."""
        points = _view_points(levels)
        units = self.input_layer(torch.cat([points, _view_times(typicals, points.shape[1])], 2))
        units = units.relu()
        for index, (layer, reach) in enumerate(zip(self.layer, REACHES)):
            if index == LAYERS_BEFORE_CONTEXT:
                units = units + self.context_layer(units.mean(1, keepdim=True))
            heard = torch.cat([units.roll(reach, 1), units, units.roll(-reach, 1)], 2)
            units = units + layer(heard).relu()
        return self.output_layer(units)

    def as_c(self) -> list[str]:
        """The layers that take most of the time are in 8 bits."""
        return [(export.byte_layer if "." in name else export.layer)(
                    name.replace(".", "_"), layer.weight.detach().numpy(),
                    layer.bias.detach().numpy())
                for name, layer in self.named_modules() if isinstance(layer, nn.Linear)]
