# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""A GRU layer that trains about twice as fast as PyTorch's on one core, and computes the same."""

import ctypes
from typing import Any

import torch

from harness import core


def _steps(tensor: torch.Tensor) -> list[ctypes.c_void_p]:
    start, stride = tensor.data_ptr(), tensor.stride(0) * tensor.element_size()
    return [ctypes.c_void_p(start + t * stride) for t in range(len(tensor))]


class _Recurrence(torch.autograd.Function):
    @staticmethod
    def forward(ctx: Any, *inputs: torch.Tensor) -> torch.Tensor:  # type: ignore[override]
        x, state, input_weights, input_biases, weights, biases = inputs
        frames, rows, _ = x.shape
        size = state.shape[1]
        gates = torch.nn.functional.linear(x, input_weights, input_biases)
        recurrent = torch.empty_like(gates)
        states = torch.empty(frames + 1, rows, size)
        states[0] = state
        transposed = weights.t().contiguous()
        g, r, s = _steps(gates), _steps(recurrent), _steps(states)
        for t, (before, out) in enumerate(zip(states.unbind(), recurrent.unbind())):
            torch.addmm(biases, before, transposed, out=out)
            core.call("aus_train_gru_forward", g[t], r[t], s[t], s[t + 1], rows, size)
        ctx.kept = x, gates, recurrent, states, input_weights, weights
        return states[1:].clone()

    @staticmethod
    def backward(ctx: Any, *gradients: torch.Tensor) -> Any:
        x, gates, recurrent, states, input_weights, weights = ctx.kept
        frames, rows, size = gradients[0].shape
        carried = torch.zeros(rows, size)
        pointer = ctypes.c_void_p(carried.data_ptr())
        g, r, s = _steps(gates), _steps(recurrent), _steps(states)
        given, through = gradients[0].unbind(), recurrent.unbind()
        for t in reversed(range(frames)):
            carried.add_(given[t])
            core.call("aus_train_gru_backward", g[t], r[t], s[t], pointer, rows, size)
            carried.addmm_(through[t], weights)
        d_in, d_recurrent = gates.flatten(0, 1), recurrent.flatten(0, 1)
        return (gates @ input_weights, None, d_in.t() @ x.flatten(0, 1), d_in.sum(0),
                d_recurrent.t() @ states[:-1].flatten(0, 1), d_recurrent.sum(0))


def run(cell: torch.nn.GRUCell, x: torch.Tensor, state: torch.Tensor) -> torch.Tensor:
    """The states of `cell` over `x` (frames, rows, inputs). No gradient reaches `state`."""
    return _Recurrence.apply(x, state, cell.weight_ih, cell.bias_ih, cell.weight_hh, cell.bias_hh)
