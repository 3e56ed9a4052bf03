"""The linear map from Gram entries and multiplier coefficients to a polynomial's coefficients.

Read by rows it is a sum-of-squares identity; read by columns, moment and localizing matrices.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cache
from random import Random
from typing import Any

import numpy as np
from scipy import sparse

from exactspp.algebra.monomials import monomials
from exactspp.model import deadline
from exactspp.model.polynomials import Monomial

Terms = Sequence[tuple[int, Any]]  # the keys of monomials, with float or arb coefficients


def key(monomial: Monomial) -> int:
    """Return a number for the monomial such that a product's key is the sum of the keys.

    Two monomials share one by a chance of 2^-100, and that could only lose a proof.
    """
    return sum(map(_variable_key, monomial))


@cache
def _variable_key(variable: int) -> int:
    return Random(variable).getrandbits(100)


def leading(candidates: Iterable[Monomial]) -> Monomial:
    """Return the largest monomial in the order of the polynomial rings."""
    return min(candidates, key=lambda m: (-len(m), m))


def standard_monomials(
    variables: Sequence[int], degree: int, leaders: Sequence[Monomial]
) -> list[Monomial]:
    """Return the monomials up to a degree that equalities with these leaders cannot rewrite."""
    divisors = [Counter(m) for m in leaders if len(m) <= degree]
    return [
        m
        for m in monomials(variables, degree)
        if not any(all(m.count(i) >= k for i, k in d.items()) for d in divisors)
    ]


class Table:
    """A sparse matrix, built a column at a time, with one row for each monomial that occurs."""

    def __init__(self, noise: float = 1e-14) -> None:
        self.row_of: dict[int, int] = {}
        self.rows: list[int] = []
        self.values: list[Any] = []
        self.starts = [0]
        self._noise = noise

    def add(self, first: Terms, second: Terms) -> None:
        """Add the column that holds the product of two polynomials."""
        row_of = self.row_of
        for monomial, value in self.product(first, second):
            self.rows.append(row_of.setdefault(monomial, len(row_of)))
            self.values.append(value)
        self.starts.append(len(self.rows))

    def add_block(self, weight: Terms, basis: Sequence[Terms]) -> None:
        """Add the columns weight·basis[i]·basis[j] for i ≤ j."""
        for i, element in enumerate(basis):
            deadline.check()
            weighted = self.product(weight, element)
            for other in basis[i:]:
                self.add(weighted, other)

    def entries(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Return the rows, the columns and the values of the nonzero entries, column by column."""
        values = np.array(self.values, dtype=float)
        columns = np.repeat(np.arange(len(self.starts) - 1), np.diff(self.starts))
        used = values != 0
        return np.array(self.rows, dtype=int)[used], columns[used], values[used]

    def matrix(self) -> sparse.csc_array:
        """Return the table in double precision."""
        shape = len(self.row_of), len(self.starts) - 1
        return sparse.csc_array((list(map(float, self.values)), self.rows, self.starts), shape)

    def product(self, first: Terms, second: Terms) -> Terms:
        """Return the product, without the terms that have cancelled."""
        if len(second) == 1:
            ((shift, factor),) = second
            return [(monomial + shift, value * factor) for monomial, value in first]
        sums: dict[int, Any] = {}
        for shift, factor in second:
            for monomial, value in first:
                term = value * factor
                total = sums.pop(monomial + shift, 0) + term
                if abs(float(total)) > self._noise * abs(float(term)):  # else it cancelled
                    sums[monomial + shift] = total
        return list(sums.items())
