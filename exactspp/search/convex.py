"""A convex quadratic game over polyhedra: one sparse program, then one exact linear solve."""

from collections.abc import Sequence

import numpy as np
from flint import fmpq
from scipy import sparse

from exactspp import schedule
from exactspp.algebra.linear import ONE, LinearSystem, Row, value_of
from exactspp.kkt.floats import nearest_float
from exactspp.model.constants import Constants
from exactspp.model.statement import Statement
from exactspp.moments.programs import QuadraticProgram, approx_optimum
from exactspp.presolve.quadratic import QuadraticGame
from exactspp.prover.convex import Equilibrium
from exactspp.prover.squares import as_blocks
from exactspp.recognition.rationals import approx_log2, decimal_near, exactly, simplest_near
from exactspp.search.record import Candidate, Iteration, Step
from exactspp.search.state import LOG

_ZOOM = 10**6  # by which each round magnifies what the last has left
_HUGE = 10**7  # at which a magnified slack or multiplier is capped
_NEGLIGIBLE = (1e-9, 1e-5)  # a slack or multiplier below this is taken to be zero
# What the equations leave free is rounded by these steps. Decimals share their denominators.
_SIMPLE, _DECIMAL = (fmpq(1, 2), fmpq(1, 10), fmpq(1, 100)), (1e-4, 1e-7, 1e-11)


def equilibrium(problem: Statement) -> Equilibrium | None:
    """Return an exact saddle point, or None if the problem is of another kind or none is found."""
    if (game := QuadraticGame.of(problem)) is None:
        return None
    curvatures = []
    for side in problem.sides:
        if (blocks := as_blocks(Constants(problem.size), game.curvature(side))) is None:
            return None
        curvatures.append(blocks)
    LOG.info("solving a convex program")
    conditions = _Conditions(game)
    if (values := conditions.solution()) is None:
        return None
    point = {i: values[i] for i in range(problem.size)}
    return Equilibrium(game, curvatures, point, conditions.multipliers(values))


def as_iteration(found: Equilibrium, outer: Statement) -> Iteration:
    """Return the step for the record of a run on the user's problem."""
    sides, value = found.game.problem.sides, nearest_float(found.game.value(found.point))
    x, y = (
        tuple(nearest_float(found.point[i]) for i in side.variables[: len(own.variables)])
        for side, own in zip(sides, outer.sides, strict=True)
    )
    return Iteration((Candidate(x, y, value, value, value),), (), (), step=Step.CONVEX_PROGRAM)


class _Conditions:
    """The KKT conditions, scaled. The unknowns are the point, then a multiplier for each facet."""

    def __init__(self, game: QuadraticGame) -> None:
        self._game, self._size = game, game.problem.size
        self._count, self._unit = self._size + len(game.facets), _magnitude(game.gradient)
        self._units = [_magnitude([facet.row]) for facet in game.facets]
        self._slacks = [
            {i: c / unit for i, c in facet.row.items()}
            for facet, unit in zip(game.facets, self._units, strict=True)
        ]
        factors = [side.sign / self._unit for side in game.problem.sides for _ in side.variables]
        self._stationary = [
            {j: c * factor for j, c in row.items()}
            for row, factor in zip(game.gradient, factors, strict=True)
        ]
        for k, slack in enumerate(self._slacks, self._size):
            for i in slack.keys() - {ONE}:
                self._stationary[i][k] = -slack[i]
        self._equal = np.array([facet.is_equality for facet in game.facets], dtype=bool)
        self._slopes, self._normals = (
            _linear_parts(rows, self._count) for rows in (self._stationary, self._slacks)
        )

    def multipliers(self, values: dict[int, fmpq]) -> list[fmpq]:
        """Return those of the facets as they are stated."""
        return [values[k] * self._unit / unit for k, unit in enumerate(self._units, self._size)]

    def solution(self) -> dict[int, fmpq] | None:
        """Solve in floats, guess which facets are active, and solve for those exactly.

        Near ties make that guess wrong. Then the same program, magnified, corrects the last answer.
        """
        base, zoom = dict.fromkeys(range(self._count), fmpq(0)), 1 / self._reach()
        for count in range(schedule.MOST_ZOOMS):
            residuals, slacks, multipliers = self._magnified(
                base, zoom, _HUGE if count else _HUGE**2
            )
            if (step := self._approx_step(residuals, slacks, multipliers)) is None:
                return None
            base = {i: value + exactly(float(step[i])) / zoom for i, value in base.items()}
            slacks, multipliers = slacks + self._normals @ step, multipliers + step[self._size :]
            for negligible in _NEGLIGIBLE:
                tight = self._equal | (slacks <= np.maximum(multipliers, negligible))
                idle = ~self._equal & (multipliers <= np.maximum(slacks, negligible))
                if values := self._exact(tight, idle, base, zoom):
                    return values
            zoom *= _ZOOM
        return None

    def _reach(self) -> fmpq:
        """Return about the size of the solution, from the typical constant."""
        sizes = sorted(abs(row[ONE]) for row in (*self._slacks, *self._stationary) if ONE in row)
        return fmpq(2) ** approx_log2(sizes[len(sizes) // 2]) if sizes else fmpq(1)

    def _magnified(self, base: dict[int, fmpq], zoom: fmpq, most: int) -> list[np.ndarray]:
        """Return the residuals of stationarity, the slacks and the multipliers, times the zoom."""
        residuals = (value_of(row, base) for row in self._stationary)
        slacks = (value_of(row, base) for row in self._slacks)
        multipliers = (base[k] for k in range(self._size, self._count))
        groups = (
            [nearest_float(v * zoom) for v in group] for group in (residuals, slacks, multipliers)
        )
        return [np.clip(group, -most, most) for group in groups]

    def _approx_step(
        self, residuals: np.ndarray, slacks: np.ndarray, multipliers: np.ndarray
    ) -> np.ndarray | None:
        """The maximiser's problem is replaced by its dual, whose multipliers are then y.

        The variables are the changes of x, of a copy of those y in which F is curved, of Y's
        multipliers, and of X's slacks.
        """
        size, split = self._size, len(self._game.problem.sides[0].variables)
        first = sum(facet.side.index == 0 for facet in self._game.facets)
        slopes, normals, signed = self._slopes, self._normals[:first], ~self._equal
        curved = split + np.flatnonzero(abs(slopes[split:, split:size]).sum(axis=1))
        duals = np.arange(size + first, self._count)
        columns = np.concatenate([np.arange(split), curved, duals])
        # The rows: X's slacks and y's stationarity, as equations; then the signs.
        signs = sparse.eye_array(self._count, format="csr")[duals[signed[first:]]]
        rows = sparse.csr_array(sparse.vstack([normals, slopes[split:], signs]))[:, columns]
        links, own = -sparse.eye_array(rows.shape[0], first), sparse.eye_array(first)
        offset = (
            np.zeros(first),
            residuals[split:],
            multipliers[first:][signed[first:]],
            slacks[:first],
        )
        equal = np.arange(rows.shape[0]) < first + size - split, self._equal[:first]
        cost = (
            residuals[:split],
            np.zeros(len(curved)),
            slacks[first:],
            (signed * multipliers)[:first],
        )
        flat = sparse.csr_array((len(duals) + first,) * 2)
        hessian = sparse.block_diag([slopes[:split, :split], slopes[curved][:, curved], flat])
        program = QuadraticProgram(
            sparse.csr_array(hessian),
            np.concatenate(cost),
            sparse.csr_array(sparse.block_array([[rows, links], [None, own]])),
            np.concatenate(offset),
            np.concatenate(equal),
        )
        if (found := approx_optimum(program)) is None:
            return None
        point, own_duals = found
        x, y = point[:split], own_duals[first : first + size - split]
        return np.concatenate([x, y, own_duals[:first], point[split + len(curved) : len(columns)]])

    def _exact(
        self, tight: np.ndarray, idle: np.ndarray, near: dict[int, fmpq], zoom: fmpq
    ) -> dict[int, fmpq] | None:
        """Return a solution with these slacks and these multipliers at zero, if one is found."""
        rows = [self._slacks[k] for k in _numbers(tight)]
        rows += [{self._size + k: fmpq(1)} for k in _numbers(idle)]
        system = LinearSystem(rows + self._stationary)
        if not system.is_consistent:
            return None
        steps = [*_SIMPLE, *(exactly(step) / zoom for step in _DECIMAL)]
        for step in steps if len(system.bound) < self._count else steps[:1]:
            near_to = simplest_near if step in _SIMPLE else decimal_near
            free = {i: near_to(value, step) for i, value in near.items() if i not in system.bound}
            values = system.solution(free)
            if all(
                values[self._size + k] >= 0 and value_of(self._slacks[k], values) >= 0
                for k in _numbers(~self._equal)
            ):
                return values
        return None


def _linear_parts(rows: Sequence[Row], count: int) -> sparse.csr_array:
    columns = [[i for i in row if i != ONE] for row in rows]
    values = [float(row[i]) for row, own in zip(rows, columns, strict=True) for i in own]
    places, starts = [i for own in columns for i in own], np.cumsum([0, *map(len, columns)])
    return sparse.csr_array((values, places, starts), (len(rows), count), dtype=float)


def _magnitude(rows: Sequence[Row]) -> fmpq:
    """Return a power of two near the largest coefficient; a constant counts only if alone."""
    slopes = [c for row in rows for i, c in row.items() if i != ONE]
    sizes = map(abs, slopes or [c for row in rows for c in row.values()])
    return fmpq(2) ** approx_log2(max(sizes, default=fmpq(1)))


def _numbers(truths: np.ndarray) -> list[int]:
    return np.flatnonzero(truths).tolist()
