"""Moves of one coordinate at a time across its whole interval, on many points at once.

They jump the barriers at which a descent stops: to the other end of an edge, or the other well.
"""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from exactspp.kkt.floats import Polys
from exactspp.local.box import Box
from exactspp.model import deadline

_SWEEPS = 4
_GRID = np.linspace(0, 1, 17)


def swept(loss: Polys, box: Box, variables: Iterable[int], points: np.ndarray) -> np.ndarray:
    """Return the points after moves in the variables, which lower the one polynomial in `loss`."""
    degree, size = loss.monomials.degree, loss.monomials.size
    having = defaultdict(list)
    for monomial, weight in next(loss.rows()):
        for i in set(monomial):
            others = [j for j in monomial if j != i]
            having[i].append(
                (weight, len(monomial) - len(others), others + [size] * (degree - len(others)))
            )
    tables = {
        i: [np.array(part) for part in zip(*having[i], strict=True)] for i in variables if having[i]
    }
    padded, powers = np.column_stack([points, np.ones(len(points))]), np.arange(degree + 1)
    for _ in range(_SWEEPS):
        for i, (weights, exponents, factors) in tables.items():
            deadline.check()
            along = (padded[:, factors].prod(axis=2) * weights) @ np.eye(degree + 1)[exponents]
            grid = box.low[i] + _GRID * (box.high[i] - box.low[i])
            heights = along @ (grid[:, None] ** powers).T
            is_better = heights.min(axis=1) < (along * padded[:, [i]] ** powers).sum(axis=1)
            padded[is_better, i] = grid[heights.argmin(axis=1)][is_better]
    return padded[:, :size]
