"""The shape of an identity whose Gram matrices and multipliers are still unknown."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from math import prod
from typing import Any

import numpy as np
from flint import fmpq
from scipy import sparse

from exactspp.algebra.monomials import Coefficients, coefficients_of
from exactspp.algebra.univariate import reduced_in_field
from exactspp.checker.facts import Facts
from exactspp.model.caching import cached_property
from exactspp.model.constants import Constants
from exactspp.model.polynomials import Monomial, Poly, rational
from exactspp.model.precision import LOCK, precision
from exactspp.moments.sdp import triangle
from exactspp.moments.table import Table, Terms, key, leading
from exactspp.prover.identities.scalars import approx_balls, approx_coefficients, approx_floats
from exactspp.recognition.rationals import approx_log2


class Factor:
    """A known polynomial of the identity. The solver sees it over `scale`.

    Most programs fail, so a product is expanded exactly only when somebody asks.
    """

    def __init__(self, constants: Constants, poly: Poly) -> None:
        self._constants, self._first, self._others = constants, poly, tuple[Factor, ...]()

    @classmethod
    def product(cls, constants: Constants, factors: Iterable["Factor"]) -> "Factor":
        made = cls(constants, constants.ring.constant(1))
        made._others = tuple(factors)
        return made

    @cached_property
    def poly(self) -> Poly:
        whole = prod((other.poly for other in self._others), start=self._first)
        return reduced_in_field(self._constants, whole) if self._others else whole

    @cached_property
    def parts(self) -> Coefficients:
        return coefficients_of(self._constants, self.poly)

    @cached_property
    def scale(self) -> fmpq:
        if self._others:
            return prod(other.scale for other in self._others)
        return fmpq(2) ** approx_log2(max(map(abs, self.values.values()), default=0) or fmpq(1))

    @cached_property
    def floats(self) -> dict[Monomial, float]:
        """The coefficients, divided by `scale`."""
        return {m: float(v / self.scale) for m, v in self.values.items() if v}

    @cached_property
    def keyed(self) -> Terms:
        """The same by their keys."""
        if self._others:
            return reduce(Table().product, (other.keyed for other in self._others))
        return [(key(m), value) for m, value in self.floats.items()]

    @cached_property
    def values(self) -> dict[Monomial, fmpq]:
        """The coefficients, approximately."""
        return approx_coefficients(self._constants, self.poly)


@dataclass(frozen=True)
class Shape:
    """One block: weight · basisᵀ·Q·basis, where the weight is the product of some facts."""

    factors: tuple[int, ...]
    weight: Factor
    basis: tuple[Coefficients, ...]


@dataclass(frozen=True)
class Relation:
    """A rational combination of the equalities."""

    factor: Factor
    cofactors: dict[int, fmpq]

    @cached_property
    def leader(self) -> Monomial:
        return leading(self.factor.parts)


def relations(facts: Facts) -> list[Relation]:
    """Return combinations that span the equalities, with distinct leaders where ℚ allows it."""
    constants, found = facts.constants, []
    by_leader: dict[Monomial, Relation] = {}
    for number, equality in enumerate(facts.equalities):
        relation = Relation(Factor(constants, equality), {number: fmpq(1)})
        while relation.factor.poly and relation.factor.parts[relation.leader].is_constant():
            other = by_leader.setdefault(relation.leader, relation)
            if other is relation:
                break
            mine, theirs = (rational(r.factor.parts[r.leader]) for r in (relation, other))
            cofactors = dict(relation.cofactors)
            for j, c in other.cofactors.items():
                cofactors[j] = cofactors.get(j, 0) - c * mine / theirs
            poly = relation.factor.poly - other.factor.poly * (mine / theirs)
            relation = Relation(Factor(constants, poly), cofactors)
        if relation.factor.poly:
            found.append(relation)
    return found


@dataclass(frozen=True)
class Ansatz:
    """Σ shapes + Σ multiples = 0. The first shape is the strictly positive term, of size 1."""

    facts: Facts
    shapes: tuple[Shape, ...]
    multiples: tuple[tuple[Relation, Monomial], ...]

    @property
    def sizes(self) -> tuple[int, ...]:
        return tuple(len(shape.basis) for shape in self.shapes)

    @cached_property
    def places(self) -> list[tuple[int, int, int]]:
        """The block, row and column of each Gram entry, in the order of the table's columns."""
        return [
            (k, i, j)
            for k, size in enumerate(self.sizes)
            for i, j in zip(*(part.tolist() for part in triangle(size)), strict=True)
        ]

    @cached_property
    def table(self) -> Table:
        return self._tabulate(Table(), None)

    @cached_property
    def matrix(self) -> sparse.csc_array:
        return self.table.matrix()

    def precise_table(self, bits: int) -> Table:
        with LOCK, precision(bits):
            return self._tabulate(Table(noise=0), bits)

    def with_bases(self, bases: Sequence[Sequence[Coefficients]]) -> "Ansatz | None":
        """Return the ansatz on a smaller face, or None if that leaves no positive term."""
        pairs = zip(self.shapes, bases, strict=True)
        shapes = tuple(replace(shape, basis=tuple(basis)) for shape, basis in pairs if basis)
        return replace(self, shapes=shapes) if bases[0] else None

    def pruned(self) -> "Ansatz | None":
        """Drop what must vanish because some monomial gets only diagonal entries of one sign."""
        starts = np.cumsum([0, *self.sizes])
        block, row, column = np.array(self.places).T
        row, column, count = starts[block] + row, starts[block] + column, len(block)
        diagonal = np.append(row == column, np.zeros(len(self.multiples), dtype=bool))
        rows, columns, values = self.table.entries()
        height, is_rising, is_mixed = len(self.table.row_of), values > 0, ~diagonal[columns]

        def in_rows(chosen: np.ndarray) -> np.ndarray:
            return np.bincount(rows[chosen], minlength=height)

        def meeting(chosen_rows: np.ndarray) -> np.ndarray:
            return np.bincount(columns[chosen_rows[rows]], minlength=len(diagonal)) > 0

        elements, live = np.ones(starts[-1], dtype=bool), np.ones(len(diagonal), dtype=bool)
        while elements[0]:
            is_live = live[columns]
            present, rising = in_rows(is_live), in_rows(is_live & is_rising)
            one_sided = (in_rows(is_live & is_mixed) == 0) & ((rising == 0) | (rising == present))
            zero = live & diagonal & meeting(one_sided)
            zero[count:] = (live & meeting(present == 1))[count:]
            if not zero.any():
                break
            elements[row[zero[:count]]] = False
            live &= ~zero
            live[:count] = elements[row] & elements[column]
        if live.all():
            return self
        kept = tuple(m for m, alive in zip(self.multiples, live[count:], strict=True) if alive)
        return replace(self, multiples=kept).with_bases(
            [
                [element for i, element in enumerate(shape.basis) if elements[start + i]]
                for shape, start in zip(self.shapes, starts, strict=False)
            ]
        )

    def _tabulate(self, table: Table, bits: int | None) -> Table:
        constants = self.facts.constants

        def numeric(parts: Coefficients) -> Terms:
            scalars = list(parts.values())
            values: list[Any] = (
                approx_balls(constants, scalars, bits)
                if bits
                else approx_floats(constants, scalars)
            )
            return list(zip(map(key, parts), values, strict=True))

        def scaled(factor: Factor) -> Terms:
            if not bits:
                return factor.keyed
            return numeric({m: scalar / factor.scale for m, scalar in factor.parts.items()})

        for shape in self.shapes:
            table.add_block(scaled(shape.weight), [numeric(b) for b in shape.basis])
        previous = None
        for relation, monomial in self.multiples:
            if relation is not previous:
                previous, equality = relation, scaled(relation.factor)
            table.add(equality, [(key(monomial), 1)])
        return table
