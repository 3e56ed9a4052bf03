"""A problem whose objective has definitions, in double precision. Its sets have none."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from flint import fmpq

from exactspp.kkt.floats import magnitude
from exactspp.kkt.smoothing import Equation, Smoothing
from exactspp.local.columns import scaled
from exactspp.local.losses import Losses
from exactspp.local.problem import FloatProblem, NumericProblem
from exactspp.model.polynomials import Poly
from exactspp.model.statement import Side, Statement


def numeric_problem(problem: Statement, detail: float = 1) -> NumericProblem:
    return FormulaProblem(problem, detail) if problem.definitions else FloatProblem(problem)


class FormulaProblem(NumericProblem):
    """Its losses run a `Program`, and its KKT points are those of a `Smoothing`."""

    def __init__(self, problem: Statement, detail: float = 1) -> None:
        super().__init__(problem)
        self._detail = detail  # as `Smoothing.at` has it
        columns, unit = self._forms.columns, magnitude(problem.polynomial)
        value = self._forms.objective or columns.polynomial(problem.polynomial / unit)
        spread = self._spread(value)
        self.offset, self.scale = fmpq(0), unit * spread
        self.objective = problem.polynomial / self.scale
        losses = [scaled(value, side.sign / spread) for side in problem.sides]
        self._programs = [self._program([loss]) for loss in losses]
        parts = map(columns.smooth_parts, losses)
        self._parts = [self._program(own) if own[1:] else None for own in parts]
        self._smoothed: dict[tuple[Equation, ...], tuple[Smoothing, FloatProblem]] = {}

    def losses(self, side: Side, opponents: np.ndarray) -> Losses:
        each = Losses.against(self._programs[side.index], side, opponents)
        return replace(each, parts=self._parts[side.index])

    def mean_loss(self, side: Side, opponents: np.ndarray, weights: np.ndarray) -> Losses:
        return replace(self.losses(side, opponents), parts=None, weights=weights)

    def map_losses(self, side: Side, maps: Sequence[Sequence[Poly]]) -> Losses:
        each = Losses.against_maps(self._programs[side.index], side, maps)
        return replace(each, parts=self._parts[side.index])

    def smoothed(self, point: np.ndarray) -> tuple[Smoothing, FloatProblem, np.ndarray] | None:
        """Return the polynomial problem that stands for this one at a pair, and its unknowns."""
        if (found := Smoothing.at(self.problem, point, self._detail)) is None:
            return None
        if (key := found[0].equations) not in self._smoothed:
            self._smoothed[key] = found[0], FloatProblem(found[0].statement)
        smoothing, numeric = self._smoothed[key]
        return smoothing, numeric, smoothing.with_multipliers(found[1])
