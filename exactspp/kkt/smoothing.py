"""Next to a point, a problem with definitions as a polynomial one with the same KKT points.

Each definition is an unknown, tied by the equation h of its branch there, and F gains the term
μ·h. At a kink there are two such equations. Both players share the multipliers μ.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from flint import fmpq

from exactspp.algebra.evaluation import approx_place
from exactspp.kkt.floats import Polys, floats, magnitude, vector
from exactspp.model.caching import cached_property
from exactspp.model.polynomials import Poly, embed, ring, total
from exactspp.model.statement import Side, Statement

_KINK = 1e-6  # branches that are relatively so close count as tied
_APEX = 1e-7  # so small a root has no slope that Newton's method could use


class Equation(NamedTuple):
    """A definition's equality, or one of its inequalities taken as an equation."""

    variable: int
    branch: int | None


@dataclass(frozen=True, eq=False)
class Smoothing:
    """The unknowns are the players' variables, the definitions, and a μ for each equation."""

    original: Statement
    equations: tuple[Equation, ...]

    @classmethod
    def at(
        cls, problem: Statement, point: np.ndarray, detail: float = 1
    ) -> "tuple[Smoothing, np.ndarray] | None":
        """Return the one that holds at a pair, and the pair with the definitions' values.

        `detail` is the size of the features of F that matter, relative to its terms.
        """
        place = approx_place(problem, vector(point), 64) if np.isfinite(point).all() else None
        if place is None:
            return None
        equations: list[Equation] = []
        for i, definition in problem.numbered.items():
            value = problem.polynomial.context().gen(i)
            slacks = [float(g(*place)) for g in definition.inequalities(value)]
            near = _KINK * (detail + abs(float(place[i]))) if definition.is_extremum else _APEX
            branches: list[int | None] = [k for k, slack in enumerate(slacks) if slack < near]
            equations += [Equation(i, branch) for branch in branches or [None]]
        return cls(problem, tuple(equations)), floats(place)

    def with_multipliers(self, place: np.ndarray) -> np.ndarray:
        """Return all the unknowns, with μ such that the slopes along the definitions cancel."""
        slopes = self._floats.jacobian(place)[:, self.original.size :]
        if not np.isfinite(slopes).all():
            return np.append(place, np.zeros(len(self.equations)))
        return np.append(place, np.linalg.lstsq(slopes[1:].T, -slopes[0], rcond=1e-14)[0])

    @cached_property
    def units(self) -> list[fmpq]:
        """The factors that make each equation as large as F."""
        return [magnitude(self.original.polynomial) / magnitude(h) for h in self._polys]

    @cached_property
    def statement(self) -> Statement:
        """The new unknowns are listed as the maximiser's. Without constraints, either would do."""
        problem, first = self.original, self.original.width()
        target = ring(first + len(self.equations))
        ties = (target.gen(k) * embed(h, target) for k, h in enumerate(self._scaled, first))
        objective = total(target, [embed(problem.polynomial, target), *ties])
        x, y = (
            Side(
                side.index,
                range(side.variables.start, target.nvars()) if side.index else side.variables,
                tuple(embed(h, target) for h in side.equalities),
                tuple(embed(g, target) for g in side.inequalities),
            )
            for side in problem.sides
        )
        return Statement(None, ("",) * target.nvars(), objective, (x, y))

    @cached_property
    def _polys(self) -> list[Poly]:
        problem, found = self.original, []
        for i, branch in self.equations:
            definition = problem.definitions[i - problem.size]
            value = problem.polynomial.context().gen(i)
            own = (definition.equality(value), *definition.inequalities(value))
            found.append(own[0 if branch is None else 1 + branch])
        return found

    @cached_property
    def _scaled(self) -> list[Poly]:
        return [unit * h for unit, h in zip(self.units, self._polys, strict=True)]

    @cached_property
    def _floats(self) -> Polys:
        unit = magnitude(self.original.polynomial)
        polys = [p / unit for p in (self.original.polynomial, *self._scaled)]
        return Polys.of(polys, range(self.original.width()))
