"""Where pictures evaluate F, in floating point: a window for one variable, or paths in a set."""

from collections.abc import Sequence

import numpy as np

from exactspp.algebra.univariate import as_univariate
from exactspp.kkt.floats import magnitude
from exactspp.local.columns import Columns, scaled
from exactspp.model.polynomials import terms
from exactspp.model.statement import Side, Statement

_CELLS = 241
_STEPS = 40  # each way along a path
_TOLERANCE = 1e-9
_ON_AN_END = 1e-6
_HALVINGS = 70
_SCAN = np.logspace(-9, 9, 3601)  # the distances at which a constraint's sign is probed


class Sampler:
    """F and the sets as the user stated them, with all their definitions."""

    def __init__(self, problem: Statement) -> None:
        self._problem, unit, graph = problem, magnitude(problem.polynomial), problem.written
        columns = Columns(problem.width(), problem.numbered, graph.nodes if graph else ())
        if graph:  # whose brackets mostly keep terms from cancelling, wherever the window lies
            (value,) = columns.formulas([graph.objective])
        else:
            value = columns.polynomial(problem.polynomial)
        self._unit = float(unit)
        self._objective = columns.program([scaled(value, 1 / unit)], range(problem.size))
        varying = problem.polynomial - dict(terms(problem.polynomial)).get((), 0)
        self.scale = float(magnitude(varying))  # roughly, of the changes of F
        self._constraints, numbered = [], problem.numbered
        for side in problem.sides:
            own = (numbered[i] for i in side.definitions)
            rules = [*side.constraints, *(d.arguments[0] for d in own if d.is_even_root)]
            values = [columns.polynomial(g / magnitude(g)) for g in rules]
            self._constraints.append(columns.program(values, side.variables))

    def objective(self, side: Side, own: np.ndarray, other: np.ndarray) -> np.ndarray:
        """Return F at each of the player's points, against one of the other's."""
        pairs = np.zeros((len(own), self._problem.size))
        pairs[:, side.variables] = own
        pairs[:, self._problem.opponent(side).variables] = other
        values = self._unit * self._objective.values(pairs)[:, 0]
        return np.where(np.isfinite(values), values, np.nan)

    def constraints(self, side: Side, points: np.ndarray) -> np.ndarray:
        """Return a row for each point: the equalities, the inequalities and the even radicands."""
        with np.errstate(all="ignore"):
            return self._constraints[side.index].values(points)

    def slopes(self, side: Side, point: np.ndarray) -> np.ndarray:
        return self._constraints[side.index].jacobian(point)

    def violation(self, side: Side, points: np.ndarray) -> np.ndarray:
        """Return by how much each point misses the set; infinitely where a value is lacking."""
        values = self.constraints(side, points)
        values[:, : len(side.equalities)] = -np.abs(values[:, : len(side.equalities)])
        return np.where(np.isfinite(values), -values, np.inf).max(axis=-1, initial=0)


def window(sampler: Sampler, side: Side, marks: Sequence[float]) -> tuple[np.ndarray, np.ndarray]:
    """Return values of a player's one variable around the marks, and a feasible point for each.

    That is the value itself, or an end of the set next to it, or else NaN.
    """
    roots = _crossings(sampler, side, marks) if side.definitions else _roots(side)
    ends = roots[sampler.violation(side, roots[:, None]) <= _ON_AN_END]
    low, high = min([*ends, *marks], default=0.0), max([*ends, *marks], default=0.0)
    span = high - low if high - low > _TOLERANCE * abs(low) else abs(low) or 1.0
    beyond = sampler.violation(side, np.array([[low - span], [high + span]])) <= 0
    left, right = (span * (1.0 if goes_on else 0.06) for goes_on in beyond)
    values, step = np.linspace(low - left, high + right, _CELLS, retstep=True)
    places = np.where(sampler.violation(side, values[:, None]) <= _TOLERANCE, values, np.nan)
    # An isolated point of the set would fall between the cells. An end at a pole is not in the set.
    nearness = np.abs(sampler.constraints(side, ends[:, None])).min(axis=-1, initial=np.inf)
    for end in ends[nearness <= _ON_AN_END]:
        places[np.isnan(places) & (np.abs(values - end) <= step)] = end
    return values, places


def _roots(side: Side) -> np.ndarray:
    polys = ([float(c) for c in reversed(as_univariate(g).coeffs())] for g in side.constraints)
    return np.array([r.real for p in polys for r in np.roots(p) if abs(r.imag) <= 1e-6 * abs(r)])


def _crossings(sampler: Sampler, side: Side, marks: Sequence[float]) -> np.ndarray:
    """Return the marks, and points on both sides of each change of sign that is seen."""
    grid = np.unique([c + sign * _SCAN for c in (0.0, *marks[:4]) for sign in (-1, 1)])
    signs = sampler.constraints(side, grid[:, None]) >= 0
    cells, columns = np.nonzero(signs[:-1] != signs[1:])
    low, high = grid[cells], grid[cells + 1]
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        there = sampler.constraints(side, middle[:, None])[np.arange(len(cells)), columns] >= 0
        is_as_low = there == signs[cells, columns]
        low, high = np.where(is_as_low, middle, low), np.where(is_as_low, high, middle)
    ends, near = np.concatenate([low, high]), np.concatenate([grid[cells], grid[cells + 1]])
    is_pole = np.isinf(sampler.violation(side, ends[:, None]))
    return np.concatenate([np.where(is_pole, near, ends), marks])


def path(sampler: Sampler, side: Side, start: np.ndarray, index: int) -> np.ndarray:
    """Return feasible points through `start` along which one coordinate moves steadily."""
    step = (np.abs(start).max() or 1.0) / _STEPS
    for _ in range(4):
        back, forth = (_walk(sampler, side, start, index, s) for s in (-step, step))
        if len(back) + len(forth) >= _STEPS // 4:
            break
        step /= 10
    return np.array([*reversed(back), start, *forth])


def _walk(
    sampler: Sampler, side: Side, start: np.ndarray, index: int, step: float
) -> list[np.ndarray]:
    points = [start]
    for _ in range(_STEPS):
        moved = points[-1].copy()
        moved[index] += step
        mended = _mended(sampler, side, moved, index)
        # Where the others run away, as along x·y = 1, they would flatten every curve.
        if mended is None or np.abs(mended - moved).max() > 6 * abs(step):
            break
        points.append(mended)
    return points[1:]


def _mended(sampler: Sampler, side: Side, point: np.ndarray, fixed: int) -> np.ndarray | None:
    """Move all coordinates but one, by the least that restores the constraints."""
    active = set(range(len(side.equalities)))
    for _ in range(20):
        if sampler.violation(side, point[None])[0] <= _TOLERANCE:
            return point
        (values,) = sampler.constraints(side, point[None])
        active.update(np.flatnonzero(values < -_TOLERANCE).tolist())
        slopes = sampler.slopes(side, point)[sorted(active)]
        slopes[:, fixed] = 0
        if not (np.isfinite(slopes).all() and np.isfinite(values).all()):
            break
        point = point - np.linalg.lstsq(slopes, values[sorted(active)])[0]
    return None
