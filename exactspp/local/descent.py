"""One descent to a local minimum of the largest of some smooth functions."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np
from scipy import optimize, sparse

from exactspp.local.constraints import SetConstraints

_ARRIVED = 1e-3  # so near a known minimum, a descent ends in it
_AT_REST = 1e-10  # steps so short only chase rounding errors


class Pieces(Protocol):
    """Some smooth functions, whose maximum is to be minimised."""

    def __len__(self) -> int: ...
    def values(self, points: np.ndarray) -> np.ndarray: ...
    def jacobian(self, point: np.ndarray, /) -> np.ndarray: ...
    def sparse_hessian(self, point: np.ndarray, multipliers: np.ndarray) -> sparse.csr_array: ...


@dataclass(frozen=True)
class Stack:
    """Two groups of pieces as one."""

    first: Pieces
    second: Pieces

    def __len__(self) -> int:
        return len(self.first) + len(self.second)

    def values(self, points: np.ndarray) -> np.ndarray:
        return np.concatenate([self.first.values(points), self.second.values(points)], axis=-1)

    def jacobian(self, point: np.ndarray) -> np.ndarray:
        return np.vstack([self.first.jacobian(point), self.second.jacobian(point)])

    def sparse_hessian(self, point: np.ndarray, multipliers: np.ndarray) -> sparse.csr_array:
        first, second = np.split(multipliers, [len(self.first)])
        return self.first.sparse_hessian(point, first) + self.second.sparse_hessian(point, second)


def approx_minimiser(
    pieces: Pieces,
    stated: SetConstraints,
    radius: float,
    start: np.ndarray,
    known: Sequence[np.ndarray],
) -> np.ndarray:
    """Run SLSQP on min t subject to pieces ≤ t; with one piece, on that piece itself.

    The run stays within `radius` of the origin, and ends once it is close to a known minimum.
    """
    size, count, extra = len(start), stated.equalities, int(len(pieces) > 1)
    constraints, ends = stated.constraints, np.array(known).reshape(len(known), size)
    values, slopes = _latest(constraints.values), _latest(constraints.jacobian)
    unit, previous, rests = max(1.0, np.abs(pieces.jacobian(start)).max()), start + 1, 0

    def gradients(z: np.ndarray) -> np.ndarray:
        nonlocal previous, rests
        point = z[:size].copy()
        if known and (gaps := np.abs(ends - point).max(axis=1)).min() < _ARRIVED:
            raise _Arrived(known[int(gaps.argmin())])
        previous, rests = point, rests + 1 if np.abs(point - previous).max() < _AT_REST else 0
        if rests > 1:
            raise _Arrived(point)
        return pieces.jacobian(point) / unit

    def padded(jacobian: np.ndarray, slope: float) -> np.ndarray:
        return np.hstack([jacobian, np.full((len(jacobian), 1), slope)]) if extra else jacobian

    def rows(kind: str, part: Any) -> dict[str, Any]:
        return {
            "type": kind,
            "fun": lambda z: values(z[:size])[part],
            "jac": lambda z: padded(slopes(z[:size])[part], 0),
        }

    def cost(z: np.ndarray) -> float:
        return z[size] if extra else pieces.values(z)[0] / unit

    conditions = [rows("eq", stated.independent)] if count else []
    conditions += [rows("ineq", slice(count, None))] if len(constraints) > count else []
    if extra:
        conditions.append(
            {
                "type": "ineq",
                "fun": lambda z: z[size] - pieces.values(z[:size]) / unit,
                "jac": lambda z: padded(-gradients(z), 1),
            }
        )
        start = np.append(start, pieces.values(start).max() / unit)
    box, upward = (
        np.append(np.full(size, radius), [np.inf] * extra),
        np.eye(size + 1)[size],
    )
    try:
        return optimize.minimize(
            cost,
            np.clip(start, -box, box),
            jac=lambda z: upward if extra else gradients(z)[0],
            method="SLSQP",
            bounds=None if radius == np.inf else optimize.Bounds(-box, box),
            constraints=conditions,
            options={"ftol": 1e-13 / unit**0.5, "maxiter": 60 + 3 * size},
        ).x[:size]
    except _Arrived as arrival:
        return arrival.args[0]


class _Arrived(Exception):
    """A descent has reached a known minimum, or has come to rest."""


def _latest(function: Callable[[np.ndarray], np.ndarray]) -> Callable[[np.ndarray], np.ndarray]:
    """Remember the last value, since SLSQP asks for equalities and inequalities apart."""
    memory: list[Any] = [None, None]

    def remembering(point: np.ndarray) -> np.ndarray:
        if (key := point.tobytes()) != memory[0]:
            memory[:] = key, function(point)
        return memory[1]

    return remembering
