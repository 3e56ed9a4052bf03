"""Where pictures evaluate F, in floating point: a window for one variable, or paths in a set."""

from collections.abc import Sequence

import numpy as np

from exactspp.algebra.univariate import as_univariate
from exactspp.local.problem import FloatProblem
from exactspp.model.statement import Side

_CELLS = 241
_STEPS = 40  # each way along a path
_TOLERANCE = 1e-9


def objective(numeric: FloatProblem, side: Side, own: np.ndarray, other: np.ndarray) -> np.ndarray:
    """Return F with a row for each of the player's points, and a column for each of the other's."""
    losses = numeric.losses(side, other).values(own)
    return float(numeric.offset) + side.sign * float(numeric.scale) * losses


def window(
    numeric: FloatProblem, side: Side, marks: Sequence[float]
) -> tuple[np.ndarray, np.ndarray]:
    """Return values of a player's one variable around the marks, and which are feasible."""
    roots = [
        float(root.real)
        for poly in side.constraints
        for root in np.roots([float(c) for c in reversed(as_univariate(poly).coeffs())])
        if abs(root.imag) <= 1e-6 * abs(root)
    ]
    ends = [r for r in roots if numeric.violation(side, np.array([r])) <= 1e-6]
    low, high = min([*ends, *marks], default=0.0), max([*ends, *marks], default=0.0)
    span = (high - low) or abs(low) or 1.0
    beyond = numeric.violation(side, np.array([[low - span], [high + span]])) <= 0
    left, right = (span * (1.0 if goes_on else 0.06) for goes_on in beyond)
    values, step = np.linspace(low - left, high + right, _CELLS, retstep=True)
    feasible = numeric.violation(side, values[:, None]) <= _TOLERANCE
    for end in ends:  # an isolated point of the set would fall between the cells
        feasible |= np.abs(values - end) <= step
    return values, feasible


def path(numeric: FloatProblem, side: Side, start: np.ndarray, index: int) -> np.ndarray:
    """Return feasible points through `start` along which one coordinate moves steadily."""
    step = (np.abs(start).max() or 1.0) / _STEPS
    for _ in range(4):
        back, forth = (_walk(numeric, side, start, index, s) for s in (-step, step))
        if len(back) + len(forth) >= _STEPS // 4:
            break
        step /= 10
    return np.array([*reversed(back), start, *forth])


def _walk(
    numeric: FloatProblem, side: Side, start: np.ndarray, index: int, step: float
) -> list[np.ndarray]:
    points = [start]
    for _ in range(_STEPS):
        moved = points[-1].copy()
        moved[index] += step
        mended = _mended(numeric, side, moved, index)
        # Where the others run away, as along x·y = 1, they would flatten every curve.
        if mended is None or np.abs(mended - moved).max() > 6 * abs(step):
            break
        points.append(mended)
    return points[1:]


def _mended(numeric: FloatProblem, side: Side, point: np.ndarray, fixed: int) -> np.ndarray | None:
    """Move all coordinates but one, by the least that restores the constraints."""
    constraints = numeric.constraints[side.index]
    active = np.arange(len(constraints)) < len(side.equalities)
    for _ in range(20):
        if numeric.violation(side, point) <= _TOLERANCE:
            return point
        values = constraints.values(point)
        active |= values < -_TOLERANCE
        slopes = constraints.jacobian(point)[active]
        slopes[:, fixed] = 0
        if not (np.isfinite(slopes).all() and np.isfinite(values).all()):
            break
        point = point - np.linalg.lstsq(slopes, values[active])[0]
    return None
