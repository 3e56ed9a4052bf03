"""A convex quadratic game over polyhedra: one sparse program, then one exact linear solve."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from flint import fmpq
from scipy import sparse

from exactspp import schedule
from exactspp.algebra.linear import ONE, Elimination, Row, value_of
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

_HUGE = fmpq(10) ** 18  # solvers take more for infinity
_NEGLIGIBLE = (1e-9, 1e-5, 0.0)  # a slack or multiplier below this is taken to be zero
_ROUNDINGS = (0.5, 0.1, 1e-2, 1e-4, 1e-7, 1e-11)  # of what the equations leave free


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
    rough = conditions.approx_solution()
    if rough is None or (values := conditions.exact_solution(rough)) is None:
        return None
    point = {i: values[i] for i in range(problem.size)}
    return Equilibrium(game, curvatures, point, conditions.multipliers(values))


def as_iteration(found: Equilibrium) -> Iteration:
    """Return the step for the record of a run."""
    sides, value = found.game.problem.sides, nearest_float(found.game.value(found.point))
    x, y = (tuple(nearest_float(found.point[i]) for i in side.variables) for side in sides)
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
        self._stationary = [
            {j: c * factor for j, c in game.gradient[i].items()}
            for side in game.problem.sides
            for factor in [side.sign / self._unit]
            for i in side.variables
        ]
        for k, slack in enumerate(self._slacks, self._size):
            for i in slack.keys() - {ONE}:
                self._stationary[i][k] = -slack[i]
        self._equal = np.array([facet.is_equality for facet in game.facets], dtype=bool)

    def multipliers(self, values: dict[int, fmpq]) -> list[fmpq]:
        """Return those of the facets as they are stated."""
        return [values[k] * self._unit / unit for k, unit in enumerate(self._units, self._size)]

    def approx_solution(self) -> np.ndarray | None:
        """The maximiser's problem is replaced by its dual, whose multipliers are then y.

        The variables are x, a copy of those y in which F is curved, and Y's multipliers.
        """
        size, split = self._size, len(self._game.problem.sides[0].variables)
        first = sum(facet.side.index == 0 for facet in self._game.facets)
        (slopes, costs), (normals, offsets) = map(self._floats, (self._stationary, self._slacks))
        curved = split + np.flatnonzero(abs(slopes[split:, split:size]).sum(axis=1))
        duals = np.arange(size + first, self._count)
        columns, signed = (
            np.concatenate([np.arange(split), curved, duals]),
            duals[~self._equal[first:]],
        )
        blocks = (
            slopes[:split, :split],
            slopes[curved][:, curved],
            sparse.csr_array((len(duals),) * 2),
        )
        signs = sparse.eye_array(self._count, format="csr")[signed]
        program = QuadraticProgram(
            sparse.csr_array(sparse.block_diag(blocks)),
            np.concatenate([costs[:split], np.zeros(len(curved)), offsets[first:]]),
            sparse.csr_array(sparse.vstack([normals[:first], slopes[split:], signs]))[:, columns],
            np.concatenate([offsets[:first], costs[split:], np.zeros(len(signed))]),
            np.concatenate(
                [self._equal[:first], np.arange(size - split + len(signed)) < size - split]
            ),
        )
        if not np.isfinite(program.offset.sum() + program.cost.sum()):
            return None
        if (found := approx_optimum(program)) is None:
            return None
        point, multipliers = found
        y = multipliers[first : first + size - split]
        return np.concatenate([point[:split], y, multipliers[:first], point[split + len(curved) :]])

    def exact_solution(self, rough: np.ndarray) -> dict[int, fmpq] | None:
        """Guess which facets are active, solve, and revise the guess where a sign is wrong."""
        normals, offsets = self._floats(self._slacks)
        slacks, pulls = normals @ rough + offsets, rough[self._size :]
        tried = []
        for negligible in _NEGLIGIBLE:
            tight = _numbers(self._equal | (slacks <= np.maximum(pulls, negligible)))
            idle = _numbers(~self._equal & (pulls <= np.maximum(slacks, negligible)))
            for _ in range(schedule.MOST_ACTIVE_SETS):
                if (tight, idle) in tried:
                    break
                tried.append((tight, idle))
                if (values := self._solved(tight, idle, rough)) is None:
                    break
                violated, negative = self._wrong_signs(values)
                if not violated and not negative:
                    return values
                tight, idle = (tight | violated) - negative, (idle | negative) - violated
        return None

    def _solved(self, tight: set[int], idle: set[int], rough: np.ndarray) -> dict[int, fmpq] | None:
        """Return a solution with these slacks and these multipliers at zero, if there is one."""
        rows = [*(self._slacks[k] for k in tight), *({self._size + k: fmpq(1)} for k in idle)]
        system = Elimination(rows + self._stationary)
        if not system.is_consistent:
            return None
        for step in _ROUNDINGS:
            values = system.solution(self._count, partial(_rounded, rough, step))
            if len(system.bound) == self._count or not any(self._wrong_signs(values)):
                break
        return values

    def _wrong_signs(self, values: dict[int, fmpq]) -> tuple[set[int], set[int]]:
        """Return the facets that are violated, and those whose multiplier is negative."""
        signed = _numbers(~self._equal)
        return (
            {k for k in signed if value_of(self._slacks[k], values) < 0},
            {k for k in signed if values[self._size + k] < 0},
        )

    def _floats(self, rows: Sequence[Row]) -> tuple[sparse.csr_array, np.ndarray]:
        """Return the rows' linear parts, and their constants."""
        columns = [i % (self._count + 1) for row in rows for i in row]
        values = [float(c) if abs(c) < _HUGE else np.inf for row in rows for c in row.values()]
        starts = np.cumsum([0, *map(len, rows)])
        whole = sparse.csr_array(
            (values, columns, starts), (len(rows), self._count + 1), dtype=float
        )
        return whole[:, :-1], whole[:, [-1]].toarray().ravel()


def _magnitude(rows: Sequence[Row]) -> fmpq:
    """Return a power of two near the largest coefficient; a constant counts only if alone."""
    slopes = [c for row in rows for i, c in row.items() if i != ONE]
    sizes = map(abs, slopes or [c for row in rows for c in row.values()])
    return fmpq(2) ** approx_log2(max(sizes, default=fmpq(1)))


def _numbers(truths: np.ndarray) -> set[int]:
    return set(np.flatnonzero(truths).tolist())


def _rounded(rough: np.ndarray, step: float, i: int) -> fmpq:
    """Finer steps give decimals, which share their denominators."""
    return (simplest_near if step >= 1e-2 else decimal_near)(
        exactly(float(rough[i])), exactly(step)
    )
