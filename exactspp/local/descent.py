"""One descent to a local minimum of the largest of some smooth functions."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np
from scipy import optimize, sparse

from exactspp.local.constraints import SetConstraints

_ARRIVED = 1e-3  # so near a known minimum, a descent ends in it
_CRAWLS = 8  # steps in a row, and one for each variable, that the line search may cut short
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


def smooth_parts(pieces: Pieces) -> Pieces:
    """Return pieces with the same maximum, and without the kinks that they know to have."""
    if isinstance(pieces, Stack):
        return Stack(smooth_parts(pieces.first), smooth_parts(pieces.second))
    return getattr(pieces, "smooth", pieces)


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
    constraints = stated.constraints
    values, slopes = _latest(constraints.values), _latest(constraints.jacobian)
    jacobian = _latest(pieces.jacobian)
    unit, watch = max(1.0, np.abs(jacobian(start)).max()), _Watch(known)

    def gradients(z: np.ndarray) -> np.ndarray:
        watch.step_to(z[:size].copy())
        return jacobian(z[:size]) / unit

    def padded(matrix: np.ndarray, slope: float) -> np.ndarray:
        if not extra:
            return matrix
        wider = np.empty((len(matrix), size + 1))
        wider[:, :size], wider[:, size] = matrix, slope
        return wider

    def rows(kind: str, part: Any) -> dict[str, Any]:
        return {
            "type": kind,
            "fun": lambda z: values(z[:size])[part],
            "jac": lambda z: padded(slopes(z[:size])[part], 0),
        }

    def cost(z: np.ndarray) -> float:
        watch.trials += 1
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
    except _Ended as end:
        return end.args[0]


def approx_box_minimiser(piece: Pieces, ends: np.ndarray, start: np.ndarray) -> np.ndarray:
    """Run L-BFGS-B, whose steps stay cheap in dozens of variables, where those of SLSQP do not."""
    return optimize.minimize(
        lambda point: (piece.values(point)[0], piece.jacobian(point)[0]),
        start.clip(*ends),
        jac=True,
        method="L-BFGS-B",
        bounds=optimize.Bounds(*ends),
        options={"ftol": 1e-16, "gtol": 1e-11, "maxiter": 200 + 5 * len(start)},
    ).x


class _Ended(Exception):
    """A descent is over, at the point that this carries."""


class _Watch:
    """Ends a descent that reaches a known minimum, has come to rest, or only crawls."""

    def __init__(self, known: Sequence[np.ndarray]) -> None:
        self._known, self._table = known, np.array(known)
        self._previous: np.ndarray | float = np.inf
        self._rests = self._crawls = 0
        self.trials = 0  # of the line search under way

    def step_to(self, point: np.ndarray) -> None:
        if self._known and (gaps := np.abs(self._table - point).max(axis=1)).min() < _ARRIVED:
            raise _Ended(self._known[int(gaps.argmin())])
        self._rests = self._rests + 1 if np.abs(point - self._previous).max() < _AT_REST else 0
        self._crawls = self._crawls + 1 if self.trials > 2 else 0
        self._previous, self.trials = point, 0
        if self._rests > 1 or self._crawls > _CRAWLS + len(point):
            raise _Ended(point)


def _latest(function: Callable[[np.ndarray], np.ndarray]) -> Callable[[np.ndarray], np.ndarray]:
    """Remember the last value, since SLSQP asks for some of them twice."""
    memory: list[Any] = [None, None]

    def remembering(point: np.ndarray) -> np.ndarray:
        if (key := point.tobytes()) != memory[0]:
            memory[:] = key, function(point)
        return memory[1]

    return remembering
