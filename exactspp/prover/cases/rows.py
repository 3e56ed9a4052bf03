"""The rows of a cell's linear program: products of its bounds and the facts, by their monomials.

In coordinates that make the cell the unit cube, the products of bounds are the same for every
cell. They are the Bernstein polynomials of each monomial, and McCormick's envelope of a product.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import groupby, product
from math import comb, prod

import numpy as np
from scipy import sparse

from exactspp import schedule
from exactspp.checker.facts import Facts
from exactspp.kkt.floats import Monomials
from exactspp.model import deadline
from exactspp.model.polynomials import Monomial
from exactspp.prover.identities.scalars import approx_coefficients

FloatPoly = dict[Monomial, float]  # in the axes, numbered from 0


@dataclass(frozen=True)
class Row:
    """A polynomial times some lower bounds and some upper bounds, each given by its axis."""

    poly: int = 0  # 0 stands for 1, and then come the equalities and the inequalities
    lower: Monomial = ()
    upper: Monomial = ()
    sign: int = 1  # an equality has both


def table_size(facts: Facts) -> int:
    """Return about how many entries the rows would have."""
    polys = (approx_coefficients(facts.constants, p) for p in facts.equalities + facts.inequalities)
    divisors = (prod(k + 1 for k in Counter(m).values()) for m in set().union(*polys))
    return sum(count**2 // 3 + 1 for count in divisors)


class Rows:
    """Lists the rows for some polynomials, and finds their coefficients in any cell."""

    def __init__(
        self, axes: int, equalities: Sequence[FloatPoly], inequalities: Sequence[FloatPoly]
    ) -> None:
        self.rows: list[Row] = []
        self._axes, self._equalities = axes, len(equalities)
        self._polys: list[FloatPoly] = [{(): 1}]
        self._places = {m: k for k, m in enumerate([(), *((i,) for i in range(axes))])}
        self._covered = set(self._places)  # by products of bounds
        # A row, a monomial's place in it, a place in its polynomial, and the factor between them:
        self._entries: list[tuple[int, int, int, int]] = []
        self.extend([*equalities, *inequalities])

    @property
    def cost(self) -> float:
        """Return about how many milliseconds a linear program on these rows takes."""
        return 4 + len(self._entries) / 1500 + len(self.rows) * len(self._places) / 20_000

    def extend(self, polys: Sequence[FloatPoly]) -> None:
        """Add inequalities, and the products of bounds that their monomials call for."""
        first = len(self._polys)
        self._polys += polys
        for number in range(first, len(self._polys)):
            self._add(Row(number))
        if first == 1:
            self._multiply()
        for monomial in sorted(self._places, key=len, reverse=True):
            for upper, _ in _divisors(monomial)[1:] if monomial not in self._covered else ():
                self._covered.add(upper)
                self._add(Row(0, _quotient(monomial, upper), upper))
        self.monomials = Monomials(list(self._places), range(self._axes))
        self.owners = np.array([row.poly for row in self.rows])
        self._table = np.zeros((len(self._places), len(self._polys)))
        for number, poly in enumerate(self._polys):
            self._table[[self._places[m] for m in poly], number] = list(poly.values())
        places, self._entry_table = self._places, np.transpose(self._entries)
        self._binomials = np.transpose(
            [
                (places[divisor], place, places[_quotient(monomial, divisor)], ways)
                for monomial, place in places.items()
                for divisor, ways in _divisors(monomial)
            ]
        )

    def in_cell(
        self, low: np.ndarray, widths: np.ndarray
    ) -> tuple[sparse.csr_array, np.ndarray, np.ndarray]:
        """Return the coefficients, what each row was divided by, and the size of its summands."""
        target, source, rest, ways = self._binomials
        factors = self.monomials.values(widths)[target] * self.monomials.values(low)[rest] * ways
        shift = sparse.csr_array((factors, (target, source)), (len(self._places),) * 2)
        local = shift @ self._table
        sizes = np.abs(local[1:]).max(axis=0, initial=0) + 1e-3 * np.abs(local[0]) + 1e-300
        sizes[0], (row, place, origin, factor) = 1, self._entry_table
        values = factor * (local / sizes)[origin, self.owners[row]]
        matrix = sparse.csr_array((values, (row, place)), (len(self.rows), len(self._places)))
        summands = (abs(shift) @ abs(self._table)).sum(axis=0) / sizes
        return matrix, sizes[self.owners], summands[self.owners]

    def _multiply(self) -> None:
        """Add each constraint times each bound, if that raises no degree and stays small."""
        degree = max(map(len, self._places))
        curved = sorted({k for monomial in self._places if len(monomial) > 1 for k in monomial})
        numbered = enumerate(self._polys)
        low = [j for j, p in numbered if sum(map(len, p)) > 1 and max(map(len, p)) < degree]
        if len(curved) * sum(len(self._polys[j]) for j in low) <= schedule.MOST_BOUND_PRODUCTS:
            for j, k in product(low, curved):
                self._add(Row(j, lower=(k,)))
                if j > self._equalities:
                    self._add(Row(j, upper=(k,)))

    def _add(self, row: Row) -> None:
        deadline.check()
        sources = {divisor for m in self._polys[row.poly] for divisor, _ in _divisors(m)}
        entries = [
            (self._place(source + row.lower + part), self._place(source), (-1) ** len(part) * ways)
            for source in sorted(sources)
            for part, ways in _divisors(row.upper)
        ]
        for sign in (1, -1) if 0 < row.poly <= self._equalities else (1,):
            self._entries += [(len(self.rows), a, b, sign * factor) for a, b, factor in entries]
            self.rows.append(replace(row, sign=sign))

    def _place(self, factors: Monomial) -> int:
        return self._places.setdefault(tuple(sorted(factors)), len(self._places))


@lru_cache(maxsize=10_000)
def _divisors(monomial: Monomial) -> list[tuple[Monomial, int]]:
    """Return the terms of Π(1 + v) over the monomial's factors v, the constant first."""
    powers = [(k, len(list(run))) for k, run in groupby(monomial)]
    return [
        (
            tuple(k for (k, _), a in zip(powers, chosen, strict=True) for _ in range(a)),
            prod(comb(n, a) for (_, n), a in zip(powers, chosen, strict=True)),
        )
        for chosen in product(*(range(n + 1) for _, n in powers))
    ]


def _quotient(monomial: Monomial, divisor: Monomial) -> Monomial:
    return tuple((Counter(monomial) - Counter(divisor)).elements())
