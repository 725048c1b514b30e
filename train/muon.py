# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""The Muon optimiser (Jordan et al., 2024): momentum whose singular values are all set near 1."""

from typing import Iterable

import torch


def orthogonal(matrix: torch.Tensor) -> torch.Tensor:
    """Five Newton-Schulz steps, on a matrix that is no taller than wide."""
    x = matrix / (matrix.norm() + 1e-12)
    for _ in range(5):
        gram = x @ x.T
        x = 3.4445 * x + (2.0315 * gram @ gram - 4.775 * gram) @ x
    return x


class Muon:
    def __init__(self, matrices: Iterable[torch.Tensor], decay: float) -> None:
        self.decay = decay
        self.momenta = [(matrix, torch.zeros_like(matrix)) for matrix in matrices]

    def step(self, rate: float) -> None:
        """`rate` is on Adam's scale."""
        for matrix, momentum in self.momenta:
            assert matrix.grad is not None
            momentum.lerp_(matrix.grad, 0.05)
            ahead = torch.lerp(matrix.grad, momentum, 0.95).flatten(1)
            tall = ahead.shape[0] > ahead.shape[1]
            update = orthogonal(ahead.T).T if tall else orthogonal(ahead)
            matrix.data.mul_(1 - rate * self.decay)
            matrix.data.add_(update.reshape(matrix.shape),
                             alpha=-rate * 0.2 * max(ahead.shape) ** 0.5)
