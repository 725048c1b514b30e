# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""The tracker's network, which dsp/segment/network.c runs."""

from pathlib import Path

import numpy as np
import torch
from torch import nn

from harness.tracker.drive import CUES
from train import export
from train.tracker import gru

# The moments whose phase the network names, in frames from the end of the newest frame.
MOMENTS = np.arange(-13, 3)

FRONT, STATE, HEAD = 64, 80, 64
RECALL = 10  # the head also sees the first layer's state of this many frames ago

Memory = tuple[torch.Tensor, torch.Tensor]


class Network(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.front = nn.Linear(CUES, FRONT)
        self.first = nn.GRUCell(FRONT, STATE)
        self.second = nn.GRUCell(STATE, STATE)
        self.head = nn.Linear(2 * STATE, HEAD)
        self.output = nn.Linear(HEAD, 4 * len(MOMENTS) + 1)
        with torch.no_grad():  # begin with memories from one frame to a few beats long
            for cell, longest in ((self.first, 2.5), (self.second, 4.0)):
                cell.bias_hh[STATE:2 * STATE] = torch.linspace(-1.0, longest, STATE)

    @staticmethod
    def blank(rows: int) -> Memory:
        return torch.zeros(RECALL, rows, STATE), torch.zeros(1, rows, STATE)

    def forward(self, cues: torch.Tensor, memory: Memory) -> tuple[torch.Tensor, Memory]:
        """From cues (frames, rows, CUES) to logits: each phase at each moment, then "a heart"."""
        first = gru.run(self.first, torch.relu(self.front(cues)), memory[0][-1])
        second = gru.run(self.second, first, memory[1][-1])
        recalled = torch.cat([memory[0], first[:-RECALL]])
        logits = self.output(torch.relu(self.head(torch.cat([second, recalled], 2))))
        return logits, (first[-RECALL:].detach().clone(), second[-1:].detach().clone())

    def _layers(self) -> dict[str, tuple[torch.Tensor, torch.Tensor]]:
        """The weights and biases by their names in C, sharing the network's memory."""
        layers = {name: (layer.weight, layer.bias) for name, layer in self.named_children()
                  if isinstance(layer, nn.Linear)}
        for name, cell in (("first", self.first), ("second", self.second)):
            layers[f"{name}_input"] = cell.weight_ih, cell.bias_ih
            layers[f"{name}_recurrent"] = cell.weight_hh, cell.bias_hh
        return {f"{name}_layer": (w.detach(), b.detach()) for name, (w, b) in layers.items()}

    def export(self, path: Path) -> None:
        """Writes the weights, and keeps them as they were rounded."""
        layers = {name: (w.numpy(), b.numpy()) for name, (w, b) in self._layers().items()}
        export.write(path, "train/tracker/fit.py",
                     [export.byte_layer(name, *layer) for name, layer in layers.items()])
        for weights, _ in layers.values():
            rounded, scales = export.to_bytes(weights.astype(float))
            weights[:] = rounded * scales[:, None]

    def restore(self, path: Path) -> None:
        """From a checkpoint, or from weights that `export` wrote."""
        if path.suffix != ".inc":
            self.load_state_dict(torch.load(path))
            return
        for name, tensors in self._layers().items():
            for tensor, values in zip(tensors, export.read(path, name)):
                tensor.copy_(torch.from_numpy(values))
