"""A descent in many variables: Newton's method on an augmented Lagrangian, inside a box."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from exactspp.kkt.matrices import assembled, plus_diagonal, symmetric_factors
from exactspp.local.box import Box
from exactspp.local.constraints import SetConstraints
from exactspp.local.descent import Pieces
from exactspp.model import deadline

_ROUNDS = 25  # of new multipliers
_FLAT = 1e-12  # a gradient or a violation at which to stop
_MOST_DAMPING = 1e8


def approx_sparse_minimiser(
    pieces: Pieces, stated: SetConstraints, box: Box, start: np.ndarray
) -> np.ndarray:
    """Minimise t subject to pieces ≤ t; with one piece, that piece itself."""
    point, extra = start.clip(box.low, box.high), int(len(pieces) > 1)
    heights = pieces.values(point)
    multipliers = np.zeros(len(stated.constraints) + extra * len(pieces))
    if extra:
        multipliers[len(stated.constraints) + int(heights.argmax())] = 1
        point, box = (
            np.append(point, heights.max()),
            Box(np.append(box.low, -np.inf), np.append(box.high, np.inf)),
        )
    merit, before = _Lagrangian(pieces, stated, multipliers, 100.0), np.inf
    for _ in range(_ROUNDS):
        point = _descended(merit, box, point)
        multipliers = merit.updated(point)
        miss = np.abs(multipliers - merit.multipliers).max(initial=0) / merit.penalty
        if not miss > _FLAT or merit.penalty > 1e9:
            break
        penalty, before = merit.penalty * (10 if miss > before / 4 else 1), miss
        merit = _Lagrangian(pieces, stated, multipliers, penalty)
    return point[: len(start)]


@dataclass(frozen=True)
class _Lagrangian:
    """With several pieces, the last variable is t and the last constraints are t - pieces ≥ 0."""

    pieces: Pieces
    stated: SetConstraints
    multipliers: np.ndarray
    penalty: float

    def updated(self, z: np.ndarray) -> np.ndarray:
        """Return the multipliers that the constraints' values at z ask for."""
        constraints = self.stated.constraints
        values = constraints.values(x := z[: constraints.monomials.size])
        if len(x) < len(z):
            values = np.append(values, z[-1] - self.pieces.values(x))
        updated, count = self.multipliers - self.penalty * values, self.stated.equalities
        return np.append(updated[:count], updated[count:].clip(0))

    def value(self, z: np.ndarray) -> float:
        cost = z[-1] if len(self.pieces) > 1 else self.pieces.values(z)[0]
        new, old = self.updated(z), self.multipliers
        return cost + (new - old) @ (new + old) / (2 * self.penalty)

    def derivatives(self, z: np.ndarray) -> tuple[np.ndarray, sparse.csr_array]:
        """Return the gradient, and the Hessian with a border for the penalty of what is active."""
        constraints, updated = self.stated.constraints, self.updated(z)
        x, count = z[: constraints.monomials.size], len(constraints)
        shares = updated[count:] if len(x) < len(z) else np.ones(1)
        slopes, hessian = self.pieces.jacobian(x), self.pieces.sparse_hessian(x, shares)
        gradient, border = np.append(shares @ slopes, 1 - shares.sum())[: len(z)], []
        if len(active := np.flatnonzero(updated[:count])):
            normals = constraints.sparse_jacobian(x)[active]
            gradient[: len(x)] -= updated[active] @ normals
            hessian = hessian - constraints.sparse_hessian(x, updated[:count])
            border.append((len(z), 0, normals))
        size = len(z) + len(active)
        if len(x) < len(z):
            border.append((size, 0, np.insert(-slopes[shares > 0], len(x), 1, axis=1)))
            size += int(np.count_nonzero(shares))
        blocks = [(0, 0, hessian), *border, *((0, row, block.T) for row, _, block in border)]
        return gradient, assembled(blocks, size) if border else hessian


def _descended(merit: _Lagrangian, box: Box, z: np.ndarray) -> np.ndarray:
    """Damp each step until the Hessian is positive definite and the merit falls."""
    value, damping = merit.value(z), 1e-3
    for _ in range(100 + 3 * len(z)):
        deadline.check()
        gradient, matrix = merit.derivatives(z)
        held = np.where(gradient > 0, z <= box.low, z >= box.high)
        if not np.abs(gradient[~held]).max(initial=0) > _FLAT:
            break
        border = matrix.shape[0] - len(z)
        free = np.flatnonzero(np.append(~held, np.ones(border)))
        matrix = matrix[free][:, free] if held.any() else matrix
        right = -np.append(gradient, np.zeros(border))[free]
        while damping < _MOST_DAMPING:
            diagonal = np.repeat([damping, -1 / merit.penalty], [len(free) - border, border])
            factors = symmetric_factors(plus_diagonal(matrix, diagonal))
            if factors is not None and np.count_nonzero(factors.U.diagonal() < 0) == border:
                step = np.zeros(len(z))
                step[~held] = factors.solve(right)[: len(free) - border]
                if -gradient @ step < 1e-15 * abs(value):  # no gain could be seen
                    return (z + step).clip(box.low, box.high)
                trials = ((z + length * step).clip(box.low, box.high) for length in (1, 0.3))
                if better := next(((t, v) for t in trials if (v := merit.value(t)) < value), None):
                    (z, value), damping = better, max(damping / 5, 1e-14)
                    break
            damping = max(8 * damping, 1e-7)
        else:
            break
    return z
