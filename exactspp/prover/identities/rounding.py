"""From an approximate solution with a margin to an identity that holds exactly."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from math import prod

import numpy as np
from flint import fmpq

from exactspp import schedule
from exactspp.algebra.cofactors import Cofactors, dropped, unreduced_sum, with_cofactors
from exactspp.algebra.layout import goal_of
from exactspp.algebra.monomials import coefficients_of, from_coefficients
from exactspp.algebra.univariate import reduced_in_field
from exactspp.checker.proofs import Block, Identity
from exactspp.model import deadline
from exactspp.model.polynomials import Poly, total
from exactspp.moments.margin import Margin
from exactspp.moments.table import key
from exactspp.prover.identities import scalars
from exactspp.prover.identities.ansatz import Ansatz
from exactspp.prover.identities.tightness import LagrangeMultipliers
from exactspp.recognition.rationals import approx_log2, exactly


def rounded(
    ansatz: Ansatz, margin: Margin, lagrange: LagrangeMultipliers | None
) -> Identity | None:
    """Round to the coarsest grid that works, and put the exact remainder into pivot entries.

    A point known by an enclosure allows no division, so `lagrange` must give the entries that
    cancel the linear terms.
    """
    rounding = _Rounding(ansatz, lagrange)
    positive = exactly(margin.entries[0])
    room = exactly(margin.least) / positive / max(ansatz.sizes)
    bits = max(-approx_log2(room), 0)
    values = [exactly(entry) / positive for entry in margin.entries]
    for extra in (3, 10, 30) if len(values) < 3000 else (10, 30):
        unit = fmpq(2) ** -(bits + extra)
        identity = rounding.completed([(value / unit).round() * unit for value in values])
        if identity is None:
            return None
        if all(
            scalars.seems_positive_definite(ansatz.facts.constants, b.gram) for b in identity.blocks
        ):
            return identity
    return None


class _Rounding:
    def __init__(self, ansatz: Ansatz, lagrange: LagrangeMultipliers | None) -> None:
        self.ansatz, self.lagrange, self.constants = ansatz, lagrange, ansatz.facts.constants
        self.bases = [
            tuple(from_coefficients(self.constants, b) for b in s.basis) for s in ansatz.shapes
        ]
        factors = [ansatz.shapes[k].weight for k, _, _ in ansatz.places]
        factors += [relation.factor for relation, _ in ansatz.multiples]
        self.scales = [factors[0].scale / factor.scale for factor in factors]
        self.plain = [
            s.weight.poly == 1 and all([*b.values()] == [1] for b in s.basis) for s in ansatz.shapes
        ]
        self.given: list[Poly] = []  # the constant terms of the equalities' multipliers, if fixed
        self.cofactors: Cofactors = {}
        self.column = cache(self._column)
        self.triangular = self._peel()

    def completed(self, rounded_values: Sequence[fmpq]) -> Identity | None:
        """Return an exact identity near the values; its Gram matrices may be indefinite."""
        constant = self.constants.ring.constant
        values = [constant(v * s) for v, s in zip(rounded_values, self.scales, strict=True)]
        if self.lagrange is not None:
            self._fix_corners(values, self.lagrange)
        remainder = self._rows(
            self.constants.reduce(unreduced_sum(self.ansatz.facts, self._identity(values)))
        )

        def shift(column: int, change: Poly) -> None:
            values[column] += change
            for row, entry in self.column(column).items():
                remainder[row] = remainder.get(row, 0) + scalars.times(
                    self.constants, change, entry
                )

        for column, change in self._dense_changes(remainder):
            shift(column, change)
        for row, column in reversed(self.triangular):
            if remainder.get(row):
                deadline.check()
                pivot = scalars.inverse(self.constants, self.column(column)[row])
                shift(column, -scalars.times(self.constants, remainder[row], pivot))
        return None if any(remainder.values()) else self._identity(values)

    def _peel(self) -> list[tuple[int, int]]:
        """Return rows with a pivot column that touches no row further down the list."""
        rows, columns, values = self.ansatz.table.entries()
        open_rows, sizes = np.ones(len(self.ansatz.table.row_of), dtype=bool), np.abs(values)
        lengths = np.bincount(columns)
        largest = np.zeros(len(lengths))
        np.maximum.at(largest, columns, sizes)
        usable = np.flatnonzero((columns > 0) & (sizes > largest[columns] / 64))
        usable = usable[np.argsort(lengths[columns[usable]], kind="stable")]
        pairs: list[tuple[int, int]] = []
        while True:
            is_open, before = open_rows[rows], len(pairs)
            single = usable[(is_open & (np.bincount(columns, is_open) == 1)[columns])[usable]]
            for row, column in zip(rows[single].tolist(), columns[single].tolist(), strict=True):
                if open_rows[row] and (
                    self.constants.is_field
                    or scalars.is_invertible(self.constants, self.column(column)[row])
                ):
                    open_rows[row] = False
                    pairs.append((row, column))
            if len(pairs) == before:
                return pairs

    def _dense_changes(self, remainder: dict[int, Poly]) -> list[tuple[int, Poly]]:
        """Return changes that clear the rows which `_peel` could not reach."""
        rows = sorted(set(range(self.ansatz.matrix.shape[0])) - {r for r, _ in self.triangular})
        if not any(remainder.get(row) for row in rows):
            return []
        part = self.ansatz.matrix.tocsr()[rows].tocsc()
        columns = [j for j in np.flatnonzero(np.diff(part.indptr)).tolist() if j]
        zero = self.constants.ring.constant(0)
        if not self.constants.is_field:
            columns = [
                j for j in columns if all(self.column(j).get(r, zero).is_constant() for r in rows)
            ]
        if not 0 < len(rows) * len(columns) <= schedule.MOST_ENTRIES_FOR_ROUNDING:
            return []
        kept, chosen = scalars.pivots(part[:, columns].toarray())
        if self.constants.box and len(kept) > schedule.MOST_IRRATIONAL_UNKNOWNS:
            return []
        square = [[self.column(columns[j]).get(rows[i], zero) for j in chosen] for i in kept]
        right = [[-remainder.get(rows[i], zero)] for i in kept]
        solution = scalars.solve(self.constants, square, right) or []
        return [(columns[j], change) for j, (change,) in zip(chosen, solution, strict=False)]

    def _fix_corners(self, values: list[Poly], lagrange: LagrangeMultipliers) -> None:
        """Make the linear terms a multiple of the Lagrangian's, which the equations cancel.

        The corner of each active fact's own block becomes what the others leave of its λ.
        """
        facts, shapes = self.ansatz.facts, self.ansatz.shapes
        at_zero = [scalars.at_origin(self.constants, g) for g in facts.inequalities]
        shares, corners = defaultdict[int, Poly](int), {}
        for column, (k, i, j) in enumerate(self.ansatz.places):
            factors = shapes[k].factors
            if i == j == 0 and () in shapes[k].basis[0]:
                active = [f for f in factors if not at_zero[f]]
                if len(factors) == 1 and factors[0] in lagrange.inequalities:
                    corners[factors[0]] = column
                elif len(active) == 1:
                    others = (at_zero[f] for f in factors if at_zero[f])
                    shares[active[0]] += prod(others, start=values[column])
        denominator = total(self.constants.ring, (shares[j] for j in facts.strict if shares[j]))
        for fact, column in corners.items():
            values[column] = denominator * lagrange.inequalities[fact] - shares[fact]
        for column, (_, monomial) in enumerate(self.ansatz.multiples, len(self.ansatz.places)):
            if not monomial:
                values[column] *= 0
        self.given = [denominator * multiplier for multiplier in lagrange.equalities]
        if not denominator.is_constant():  # reducing sees only rational multiples of an equation
            goal = facts.inequalities[goal_of(facts)]
            vanishing = dropped(self.constants, goal + lagrange.combination(facts))
            self.cofactors = {j: -denominator * c for j, c in vanishing.items()}

    def _identity(self, values: Sequence[Poly]) -> Identity:
        ansatz, target = self.ansatz, self.constants.ring
        grams: list[list[list[Poly]]] = [[[] for _ in basis] for basis in self.bases]
        for (k, _, j), value in zip(ansatz.places, values, strict=False):
            grams[k][j].append(value)
        blocks = [
            Block(shape.factors, basis, tuple(map(tuple, gram)))
            for shape, basis, gram in zip(ansatz.shapes, self.bases, grams, strict=True)
        ]
        parts: list[list[Poly]] = [[] for _ in ansatz.facts.equalities]
        for (relation, monomial), value in zip(
            ansatz.multiples, values[len(ansatz.places) :], strict=True
        ):
            for number, cofactor in relation.cofactors.items() if value else ():
                parts[number].append(
                    from_coefficients(self.constants, {monomial: value * cofactor})
                )
        for part, multiplier in zip(parts, self.given, strict=False):
            part.append(multiplier)
        multipliers = tuple(total(target, part) for part in parts)
        identity = Identity(blocks[0].factors, tuple(blocks[1:]), multipliers)
        return (
            with_cofactors(ansatz.facts, identity, self.cofactors) if self.cofactors else identity
        )

    def _column(self, column: int) -> dict[int, Poly]:
        """Return exactly what a unit change of one unknown adds to the identity."""
        places = self.ansatz.places
        if column < len(places):
            k, i, j = places[column]
            if self.plain[k]:  # most columns are these, and the table has their one entry
                row = self.ansatz.table.rows[self.ansatz.table.starts[column]]
                return {row: self.constants.ring.constant(1 if i == j else 2)}
            poly = self.ansatz.shapes[k].weight.poly * self.bases[k][i] * self.bases[k][j]
            poly *= 1 if i == j else 2
        else:
            relation, monomial = self.ansatz.multiples[column - len(places)]
            poly = from_coefficients(self.constants, {monomial: relation.factor.poly})
        return self._rows(reduced_in_field(self.constants, poly))

    def _rows(self, poly: Poly) -> dict[int, Poly]:
        row_of = self.ansatz.table.row_of
        # A monomial that double precision saw cancel gets a row that nothing can clear.
        return {
            row_of.get(key(m), -1 - key(m)): s
            for m, s in coefficients_of(self.constants, poly).items()
        }
