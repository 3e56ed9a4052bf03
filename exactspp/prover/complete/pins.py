"""Among some equalities, the linear ones that leave a displacement no room."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from exactspp import schedule
from exactspp.algebra.linear import components
from exactspp.algebra.monomials import coefficients_of
from exactspp.checker.facts import Facts
from exactspp.checker.proofs import Pins
from exactspp.model.polynomials import Poly
from exactspp.prover.identities.scalars import approx_floats, approx_matrix, pivots


def find_pins(facts: Facts, variables: Sequence[int]) -> Pins | None:
    """Return groups that pin the variables, as small as can be found."""
    system, groups, wanted = _System(facts), [], set(variables)
    while wanted:
        group = system.single() or next(system.squares(), None)
        if group is None:
            return None
        groups.append(group)
        wanted -= system.pin(group)
    return Pins(tuple(groups))


class _System:
    """The equalities, without the terms that have a pinned variable."""

    def __init__(self, facts: Facts) -> None:
        self._constants = facts.constants
        self._rows = [coefficients_of(facts.constants, h) for h in facts.equalities]
        self._places = defaultdict(list)
        for j, row in enumerate(self._rows):
            for monomial in row:
                for i in set(monomial):
                    self._places[i].append((j, monomial))
        self._short = [j for j, row in enumerate(self._rows) if len(row) == 1][::-1]

    def single(self) -> tuple[int, ...] | None:
        """Return an equality that has one variable left."""
        while self._short:
            row = self._rows[j := self._short.pop()]
            if self._is_linear(j) and self._seems_nonzero(*row.values()):
                return (j,)
        return None

    def squares(self) -> Iterator[tuple[int, ...]]:
        """Yield linear equalities that are as many as their variables, and seem independent."""
        linear, zero = (
            list(filter(self._is_linear, range(len(self._rows)))),
            self._constants.ring.constant(0),
        )
        for part in components([self._rows[j] for j in linear]):
            numbers = [linear[k] for k in part]
            columns = sorted(set().union(*(self._rows[j] for j in numbers)))
            if len(columns) <= min(len(numbers), schedule.MOST_PINNED_AT_ONCE):
                entries = [[self._rows[j].get(m, zero) for m in columns] for j in numbers]
                matrix = approx_matrix(self._constants, entries)
                matrix /= np.abs(matrix).max(axis=1, keepdims=True, initial=1e-300)
                kept, _ = pivots(matrix / np.abs(matrix).max(axis=0, initial=1e-300))
                if len(kept) == len(columns):
                    yield tuple(numbers[k] for k in kept)

    def pin(self, group: Sequence[int]) -> set[int]:
        """Set the group's variables to zero, and return them."""
        variables = {i for j in group for (i,) in self._rows[j]}
        for i in sorted(variables):
            for j, monomial in self._places[i]:
                if self._rows[j].pop(monomial, None) is not None and len(self._rows[j]) == 1:
                    self._short.append(j)
        return variables

    def _is_linear(self, j: int) -> bool:
        return set(map(len, self._rows[j])) == {1}

    def _seems_nonzero(self, scalar: Poly) -> bool:
        return scalar.is_constant() or bool(approx_floats(self._constants, [scalar])[0])
