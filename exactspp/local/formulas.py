"""A problem whose objective has definitions, in double precision. Its sets have none."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from flint import fmpq
from scipy import sparse

from exactspp import schedule
from exactspp.algebra.extrema import branches, is_opposed
from exactspp.algebra.rewriting import replacing
from exactspp.kkt.floats import Polys, magnitude
from exactspp.kkt.smoothing import Equation, Smoothing
from exactspp.local.constraints import SetConstraints
from exactspp.local.problem import FloatProblem, NumericProblem
from exactspp.local.programs import Program
from exactspp.model.polynomials import Poly, variables_of
from exactspp.model.statement import Side, Statement

_PROBES = 60  # points that tell the size of F
_STEP = 1e-6  # of a finite difference
_WORST = 1e150  # the loss at a pole


def numeric_problem(problem: Statement, detail: float = 1) -> NumericProblem:
    return FormulaProblem(problem, detail) if problem.definitions else FloatProblem(problem)


@dataclass(frozen=True)
class Losses:
    """A program's outputs at the pairs `origins + directions·move`, for one player's moves."""

    program: Program
    origins: np.ndarray
    directions: np.ndarray
    parts: Program | None = None  # smooth functions whose largest is the one output
    weights: np.ndarray | None = None  # if only this sum of the outputs is wanted

    def __len__(self) -> int:
        return len(self.origins) * len(self.program) if self.weights is None else 1

    @property
    def smooth(self) -> "Losses":
        return replace(self, program=self.parts, parts=None) if self.parts else self

    def values(self, points: np.ndarray) -> np.ndarray:
        pairs = self.origins + np.einsum("kij,...j->...ki", self.directions, points)
        outputs = self.program.values(pairs.reshape(-1, pairs.shape[-1]))
        table = outputs.reshape(*points.shape[:-1], len(self.origins) * len(self.program))
        table = np.nan_to_num(table, nan=_WORST, posinf=_WORST, neginf=_WORST)
        return table if self.weights is None else table @ self.weights[:, None]

    def jacobian(self, point: np.ndarray, /) -> np.ndarray:
        slopes = self.program.slopes(self.origins + self.directions @ point, self.directions)
        table = np.nan_to_num(slopes.reshape(len(self.origins) * len(self.program), len(point)))
        return table if self.weights is None else self.weights[None] @ table

    def sparse_hessian(self, point: np.ndarray, multipliers: np.ndarray) -> sparse.csr_array:
        steps = _STEP * np.eye(len(point))
        rows = [multipliers @ (self.jacobian(point + s) - self.jacobian(point - s)) for s in steps]
        return sparse.csr_array((rows + np.transpose(rows)) / (4 * _STEP))


class FormulaProblem(NumericProblem):
    """Its losses run a `Program`, and its KKT points are those of a `Smoothing`."""

    def __init__(self, problem: Statement, detail: float = 1) -> None:
        super().__init__(problem)
        self._detail = detail  # as `Smoothing.at` has it
        self.offset, self.scale = fmpq(0), self._typical_size()
        self.objective = problem.polynomial / self.scale
        losses = [side.sign * self.objective for side in problem.sides]
        self._programs = [Program(problem, [loss]) for loss in losses]
        parts = (_smooth_parts(problem, loss) for loss in losses)
        self._parts = [Program(problem, own) if own[1:] else None for own in parts]
        self._smoothed: dict[tuple[Equation, ...], tuple[Smoothing, FloatProblem]] = {}

    def losses(self, side: Side, opponents: np.ndarray) -> Losses:
        shape = (*opponents.shape, len(side.variables))
        return self._against(side, opponents, np.zeros(shape))

    def mean_loss(self, side: Side, opponents: np.ndarray, weights: np.ndarray) -> Losses:
        return replace(self.losses(side, opponents), parts=None, weights=weights)

    def map_losses(self, side: Side, maps: Sequence[Sequence[Poly]]) -> Losses:
        images, zero = [Polys.of(m, side.variables) for m in maps], np.zeros(len(side.variables))
        offsets = np.array([image.values(zero) for image in images])
        return self._against(side, offsets, np.array([image.jacobian(zero) for image in images]))

    def smoothed(self, point: np.ndarray) -> tuple[Smoothing, FloatProblem, np.ndarray] | None:
        """Return the polynomial problem that stands for this one at a pair, and its unknowns."""
        if (found := Smoothing.at(self.problem, point, self._detail)) is None:
            return None
        if (key := found[0].equations) not in self._smoothed:
            self._smoothed[key] = found[0], FloatProblem(found[0].statement)
        smoothing, numeric = self._smoothed[key]
        return smoothing, numeric, smoothing.with_multipliers(found[1])

    def _against(self, side: Side, offsets: np.ndarray, slopes: np.ndarray) -> Losses:
        size = len(side.variables)
        own = np.zeros((len(offsets), size)), np.tile(np.eye(size), (len(offsets), 1, 1))
        origins, directions = (
            np.concatenate(pair[:: side.sign], axis=1)
            for pair in zip(own, (offsets, slopes), strict=True)
        )
        return Losses(self._programs[side.index], origins, directions, self._parts[side.index])

    def _typical_size(self) -> fmpq:
        """Return a power of two near the amount by which F varies on the sets."""
        random, parts = np.random.default_rng(0), []
        for side, constraints in zip(self.problem.sides, self.constraints, strict=True):
            points = random.uniform(-1, 1, (_PROBES, len(side.variables)))
            if len(constraints):
                stated = SetConstraints(constraints, len(side.equalities))
                points = stated.projections(points, 20, 1e-6)[0]
            parts.append(points)
        unit = magnitude(self.problem.polynomial)
        values = Program(self.problem, [self.problem.polynomial / unit]).values(np.hstack(parts))
        values = values[np.isfinite(values)]
        spread = np.ptp(np.quantile(values, [0.15, 0.85])) if len(values) else 0
        is_plain = spread > 1e-9 * np.abs(values).min(initial=1e300)
        return unit * fmpq(2) ** (round(np.log2(spread)) if is_plain else 0)


def _smooth_parts(problem: Statement, loss: Poly) -> list[Poly]:
    """Return functions whose largest is the loss, and that lack the kinks where it may be least."""
    parts = [loss]
    for i, definition in reversed(problem.numbered.items()):
        users = [part for part in parts if i in variables_of(part)]
        if len(parts) + len(users) <= schedule.MOST_SMOOTH_PARTS:
            split = [part for part in users if is_opposed(definition, i, -part)]
            parts = [part for part in parts if not any(part is other for other in split)]
            parts += [replacing({i: a})(part) for part in split for a in branches(definition)]
    return parts
