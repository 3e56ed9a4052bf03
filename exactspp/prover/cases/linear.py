"""The linear relaxation of a cell: products of its bounds and the facts, with each monomial free.

In coordinates u that make the cell the unit cube, the products of bounds are the same for every
cell. They span the Bernstein polynomials of each monomial, and McCormick's envelope of a product.
"""

import os
from collections import Counter
from dataclasses import dataclass, replace
from functools import cache
from itertools import groupby, product
from math import comb, prod
from typing import Any

import numpy as np
from scipy import sparse

from exactspp import schedule
from exactspp.checker.facts import Facts
from exactspp.kkt.floats import Monomials, Polys, nearest_float
from exactspp.model import deadline
from exactspp.model.dense import Monomial
from exactspp.moments.programs import approx_vertex
from exactspp.prover.identities.ansatz import Factor
from exactspp.prover.identities.scalars import approx_coefficients

_PENALTY = 1000  # for violating a constraint, against the slack of the cuts
_NOISE = 1e-12  # of a coefficient, relative to the terms that it is the sum of
_THIN = 1e-7


@dataclass(frozen=True)
class Row:
    """The product of some lower bounds, some upper bounds, and perhaps one fact."""

    lower: Monomial = ()  # axes
    upper: Monomial = ()
    fact: int | None = None  # the equalities are counted first
    sign: int = 1  # an equality has both


@dataclass(frozen=True)
class Bound:
    """A cell's relaxation. With `weights`, their sum of the rows stays below -1 in the cell."""

    point: np.ndarray  # in the unit cube
    errors: np.ndarray  # how much of the relaxation's weakness lies with each axis
    weights: dict[Row, float] | None = None  # for the facts as they stand, and bounds of slope 1
    accuracy: float = 0  # that the weights need, relatively


def relaxation_size(facts: Facts) -> int:
    """Return about how many entries the linear program would have."""
    polys = (approx_coefficients(facts.constants, p) for p in facts.equalities + facts.inequalities)
    return sum(len(_divisors(m)) ** 2 // 3 + 1 for m in set().union(*polys))


class LinearRelaxation:
    """The linear programs of all cells, for facts whose inequalities from `first` on are cuts."""

    def __init__(self, facts: Facts, variables: range, first: int) -> None:
        self._variables, self._first = variables, len(facts.equalities) + first
        self._equalities = len(facts.equalities)
        self._places: dict[Monomial, int] = {(): 0}
        self._covered: set[Monomial] = {(), *((k,) for k in range(len(variables)))}
        self._polys: list[dict[Monomial, float]] = [{(): 1}]  # 1, and then the facts
        self._scales: list[float] = [1]
        self._rows: list[Row] = []
        self._entries: list[tuple[int, int, int, int, int]] = []  # row, place, poly, source, factor
        for k in range(len(variables)):
            self._place((k,))
        self._read(facts)
        self._multiply(first=0)
        self._arrays = self._compiled()

    @property
    def cost(self) -> float:
        return 4 + len(self._entries) / 1500 + len(self._rows) * len(self._places) / 20_000

    def bound(self, facts: Facts, low: np.ndarray, widths: np.ndarray) -> Bound | None:
        """Maximise the least cut over a cell's relaxation. The facts may have gained cuts."""
        if len(facts.equalities + facts.inequalities) >= len(self._polys):
            self._read(facts)
            self._arrays = self._compiled()
        monomials, table, (target, source, binomials, lows), entries, kinds = self._arrays
        scaled = monomials.values(widths)[target] * monomials.values(low)[lows] * binomials
        shift = sparse.csr_array((scaled, (target, source)), (len(table),) * 2)
        local = shift @ table
        sizes = np.abs(local[1:]).max(axis=0, initial=0) + 1e-3 * np.abs(local[0]) + 1e-300
        sizes[0], (row, place, poly, origin, factor) = 1, entries
        owners = np.array([0 if r.fact is None else r.fact + 1 for r in self._rows])
        matrix = sparse.csr_array(
            (factor * (local / sizes)[origin, poly], (row, place)), (len(self._rows), len(table))
        )
        offset = matrix[:, [0]].toarray().ravel()
        cost, ends = np.zeros(len(table) + 1), np.tile([0.0, 1], (len(table) + 1, 1))
        cost[-2:], ends[-2:] = (-1, _PENALTY), [[-np.inf, 1e4], [0, np.inf]]
        rows = sparse.hstack([matrix[:, 1:], kinds], format="csr")
        if not np.isfinite(rows.data).all() or not (
            found := approx_vertex(cost, rows, offset, ends)
        ):
            return None
        moments, duals = np.append(1, found[0][:-2]), np.where(found[1] > 1e-12, found[1], 0)
        point = moments[1 : len(low) + 1]
        pull = abs(matrix).T @ (duals * (owners > 0))
        gaps = pull * abs(moments - monomials.values(point))
        errors = Polys(gaps[None], monomials).jacobian(np.ones(len(low)))[0]
        combined = matrix.T @ duals
        room = -combined[0] - combined[1:].clip(0).sum()
        noise = _NOISE * duals @ ((abs(shift) @ abs(table)).sum(axis=0) / sizes)[owners]
        spread = (abs(matrix).T @ duals).sum()
        if room <= noise + _THIN * spread:
            return Bound(point, errors)
        weights = {
            r: duals[k]
            / room
            / sizes[owners[k]]
            / self._scales[owners[k]]
            / prod(widths[[*r.lower, *r.upper]].clip(1e-30))
            for k in np.flatnonzero(duals).tolist()
            for r in [self._rows[k]]
        }
        return Bound(point, errors, weights, room / spread / 8)

    def _read(self, facts: Facts) -> None:
        constants, start = facts.constants, self._variables.start
        for poly in (facts.equalities + facts.inequalities)[len(self._polys) - 1 :]:
            factor = Factor(constants, poly)
            self._polys.append({tuple(i - start for i in m): c for m, c in factor.floats.items()})
            self._scales.append(nearest_float(factor.scale))
            self._add(Row(fact=len(self._polys) - 2))

    def _multiply(self, first: int) -> None:
        """Add each constraint times each bound, if that raises no degree and stays small."""
        degree = max(map(len, self._places)) + int(os.environ.get("XD", 0))
        curved = sorted({k for monomial in self._places if len(monomial) > 1 for k in monomial})
        low = [
            j
            for j, poly in enumerate(self._polys[1:])
            if max(map(len, poly), default=degree) < degree and sum(map(len, poly)) > 1
        ]
        if len(curved) * sum(len(self._polys[j + 1]) for j in low) <= schedule.MOST_BOUND_PRODUCTS:
            for j, k in product(low, curved):
                self._add(Row(lower=(k,), fact=j))
                if j >= self._equalities:
                    self._add(Row(upper=(k,), fact=j))

    def _add(self, row: Row) -> None:
        deadline.check()
        number = 0 if row.fact is None else row.fact + 1
        sources = {d for monomial in self._polys[number] for d, _ in _divisors(monomial)}
        entries = [
            (
                self._place(tuple(sorted(source + row.lower + d))),
                number,
                self._place(source),
                (-1) ** len(d) * ways,
            )
            for source in sorted(sources)
            for d, ways in _divisors(row.upper)
        ]
        for sign in (1, -1) if 0 < number <= self._equalities else (1,):
            self._entries += [(len(self._rows), *entry[:3], sign * entry[3]) for entry in entries]
            self._rows.append(replace(row, sign=sign))

    def _place(self, monomial: Monomial) -> int:
        return self._places.setdefault(monomial, len(self._places))

    def _compiled(self) -> Any:
        """Give each new monomial its products of bounds, and return the tables as arrays."""
        for monomial in sorted(self._places, key=len, reverse=True):
            if monomial not in self._covered:
                for upper, _ in _divisors(monomial):
                    self._covered.add(upper)
                    if upper:
                        self._add(Row(_quotient(monomial, upper), upper))
        table = np.zeros((len(self._places), len(self._polys)))
        for number, poly in enumerate(self._polys):
            table[[self._places[m] for m in poly], number] = list(poly.values())
        shift = [
            (self._places[d], place, ways, self._places[_quotient(monomial, d)])
            for monomial, place in self._places.items()
            for d, ways in _divisors(monomial)
        ]
        is_cut = [
            r.fact is not None and r.fact >= self._first and not r.lower + r.upper
            for r in self._rows
        ]
        kinds = [
            (-1, 0) if cut else (0, r.fact is not None)
            for r, cut in zip(self._rows, is_cut, strict=True)
        ]
        monomials = Monomials(list(self._places), range(len(self._variables)))
        return (
            monomials,
            table,
            np.transpose(shift),
            np.transpose(self._entries),
            sparse.csr_array(np.array(kinds, dtype=float)),
        )


@cache
def _divisors(monomial: Monomial) -> list[tuple[Monomial, int]]:
    """Return the terms of Π(1 + v) over the monomial's factors v."""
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
