"""Sample points with the values of the copies there, which tell the cases that are worth having."""

from collections.abc import Sequence

import numpy as np

from exactspp.checker.facts import Facts
from exactspp.kkt.floats import nearest_float
from exactspp.local.columns import applied
from exactspp.model.polynomials import Poly
from exactspp.prover.identities.scalars import approx_coefficients


class Probes:
    """A table with a row for each point, and a column for each variable of the facts."""

    def __init__(self, facts: Facts, variables: Sequence[int], points: np.ndarray) -> None:
        """The points have a column for each of the variables."""
        self._constants, self._table = (
            facts.constants,
            np.zeros((len(points), facts.constants.first)),
        )
        self._table[:, list(variables)] = points
        for i, value, definition in facts.copies:
            arguments = np.column_stack([self._values(a) for a in definition.arguments])
            self._table[:, i] = applied(definition, arguments) - self._values(value)

    def signs(self, poly: Poly) -> list[int]:
        """Return the signs that the polynomial is seen to have; both if it is not seen at all."""
        values = self._values(poly)
        return [sign for sign in (1, -1) if (sign * values > 0).any()] or [1, -1]

    def meet(self, polys: Sequence[Poly]) -> bool:
        """Whether some point makes none of them negative."""
        fails = np.zeros(len(self._table), dtype=bool)
        for poly in polys:
            fails |= self._values(poly) < 0
        return not fails.all()

    def _values(self, poly: Poly) -> np.ndarray:
        values = np.zeros(len(self._table))
        for monomial, coefficient in approx_coefficients(self._constants, poly).items():
            values += nearest_float(coefficient) * self._table[:, list(monomial)].prod(axis=1)
        return values
