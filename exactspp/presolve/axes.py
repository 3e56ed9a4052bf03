"""Axes along a problem's own linear forms: a skewed simplex or box becomes a standard one."""

from collections.abc import Iterator, Sequence
from itertools import chain
from math import comb, prod

import numpy as np
from flint import fmpq, fmpq_mat
from scipy import optimize

from exactspp import schedule
from exactspp.algebra.linear import ONE, Row, as_row
from exactspp.kkt.floats import independent_rows
from exactspp.model import deadline
from exactspp.model.polynomials import Poly, from_terms, terms, variables_of
from exactspp.model.statement import Side, Statement
from exactspp.presolve.coordinates import Coordinates
from exactspp.recognition.rationals import simplest_near

_GROWTH = 3  # of the number of terms, which simpler constraints are worth


def natural_axes(problem: Statement) -> Coordinates:
    """Return the user's own axes, unless others make a set or the objective simpler."""
    best = Coordinates.plain(problem)
    for side in problem.sides:
        if not 1 < len(side.variables) <= schedule.MOST_TURNED_VARIABLES:
            continue
        polyhedron = _Polyhedron(side)
        turned = _with_axes(best, side, _independent(side, _forms(problem, polyhedron)))
        if turned is None or _most_terms(turned, side) > schedule.MOST_TURNED_TERMS:
            continue
        (own, whole), (new_own, new_whole) = (
            _terms(option.inner_problem, polyhedron) for option in (best, turned)
        )
        if new_whole < whole or (new_own < own and new_whole <= _GROWTH * whole + 50):
            best = turned
    return best


class _Polyhedron:
    """The linear constraints of a side. Linear programs tell which matter, in double precision."""

    def __init__(self, side: Side) -> None:
        self.side, self._count = side, len(side.equalities)
        linear = {j: g for j, g in enumerate(side.constraints) if g.total_degree() == 1}
        self.rows = {j: as_row(g / max(map(abs, g.coeffs()))) for j, g in linear.items()}
        places = [*side.variables, ONE]
        self._floats = {
            j: np.array([float(r.get(i, 0)) for i in places]) for j, r in self.rows.items()
        }
        for row in self._floats.values():
            row /= np.abs(row[:-1]).max() + 1e-300
        self.redundant: set[int] = set()

    def facets(self) -> list[Row]:
        """Return inequalities that are not redundant, each divided by its width if that is finite.

        Those on one variable come first. The others follow so that each is far from the earlier.
        """
        signed = [j for j in self.rows if j >= self._count]
        alone = [j for j in signed if len(self.rows[j].keys() - {ONE}) == 1]
        if len(alone) == len(signed):
            return [self.rows[j] for j in alone]
        kept: dict[int, Row] = {}
        for j in alone:
            i = max(self.rows[j])
            if i not in kept and self._matters(j):
                kept[i] = self.rows[j]
        if len(kept) == len(self.side.variables):
            return list(kept.values())
        numbers = [j for j in signed if j not in self.redundant and self._matters(j)]
        widths = {j: -self._least(-self._floats[j], ()) for j in numbers}
        widths = {j: w if 1e-9 < w < np.inf else 1.0 for j, w in widths.items()}
        normals = np.reshape(
            [self._floats[j][:-1] / widths[j] for j in numbers],
            (len(numbers), len(self.side.variables)),
        )
        ranked = sorted((numbers[k] for k in _spanning(normals)), key=lambda j: j not in alone)
        return [self._scaled(j, widths[j]) for j in ranked]

    def _scaled(self, number: int, width: float) -> Row:
        row = self.rows[number]
        unit = max(abs(c) for i, c in row.items() if i != ONE) * simplest_near(width, 1e-9 * width)
        return {i: c / unit for i, c in row.items()}

    def _matters(self, number: int) -> bool:
        if self._least(self._floats[number], [number]) > -1e-9:
            self.redundant.add(number)
        return number not in self.redundant

    def _least(self, function: np.ndarray, without: Sequence[int]) -> float:
        deadline.check()
        tables = [
            np.reshape(
                [
                    self._floats[j]
                    for j in self.rows
                    if j not in {*without, *self.redundant} and (j < self._count) == is_equality
                ],
                (-1, len(function)),
            )
            for is_equality in (False, True)
        ]
        rows = chain.from_iterable((-table[:, :-1], table[:, -1]) for table in tables)
        answer = optimize.linprog(function[:-1], *rows, bounds=(None, None))
        return answer.fun + function[-1] if answer.success else -np.inf


def _spanning(normals: np.ndarray) -> list[int]:
    """Return independent rows of which every row is a combination with small coefficients."""
    chosen = independent_rows(normals).tolist()
    for _ in range(3 * len(chosen)):
        shares = np.abs(np.linalg.lstsq(normals[chosen].T, normals.T)[0])
        if shares.max() < 2:
            break
        out, into = np.unravel_index(shares.argmax(), shares.shape)
        chosen[out] = int(into)
    return chosen


def _forms(problem: Statement, polyhedron: _Polyhedron) -> Iterator[Row]:
    """Yield affine functions of a side's variables, the most telling first."""
    side = polyhedron.side
    yield from polyhedron.facets()
    curved = sorted((g for g in side.constraints if g.total_degree() > 1), key=len)
    for g in curved:
        yield from _factors(g, side.variables, 0)
    for g in curved:
        yield from _squares(g) if g.total_degree() == 2 else ()
    yield from (row for j, row in polyhedron.rows.items() if j < len(side.equalities))
    for depth in (0, 1):
        yield from _factors(problem.polynomial, side.variables, depth)
    yield from ({i: fmpq(1)} for i in side.variables)


def _factors(poly: Poly, variables: range, depth: int) -> Iterator[Row]:
    """Yield the linear factors of the part whose degree is `depth` below the highest."""
    pairs = [(sum(i in variables for i in m), m, c) for m, c in terms(poly)]
    degree = max((k for k, _, _ in pairs), default=0) - depth
    part = [(m, c) for k, m, c in pairs if k == degree]
    if degree > 1 and 0 < len(part) <= schedule.MOST_FACTORED_TERMS:
        for factor, _ in from_terms(poly.context(), part).factor()[1]:
            if factor.total_degree() == 1 and all(i in variables for i in variables_of(factor)):
                yield as_row(factor)


def _squares(quadratic: Poly) -> list[Row]:
    """Return the axes in which the highest part is a sum of squares, if it has one sign."""
    rest = from_terms(quadratic.context(), ((m, c) for m, c in terms(quadratic) if len(m) == 2))
    forms, signs = [], set()
    while rest:
        monomial, weight = terms(rest)[0]
        signs.add(weight > 0)
        if monomial[0] != monomial[1] or len(signs) > 1:
            return []
        form = rest.derivative(monomial[0]) / (2 * weight)
        forms.append(as_row(form))
        rest -= weight * form**2
    return forms


def _independent(side: Side, forms: Iterator[Row]) -> list[Row]:
    chosen: list[Row] = []
    while len(chosen) < len(side.variables):
        trial = [*chosen, next(forms)]
        if fmpq_mat([[row.get(i, 0) for i in side.variables] for row in trial]).rank() == len(
            trial
        ):
            chosen = trial
    return chosen


def _with_axes(old: Coordinates, side: Side, forms: Sequence[Row]) -> Coordinates | None:
    """Return coordinates with the forms as the side's inner variables; None if nothing turns."""
    if all(len(form.keys() - {ONE}) == 1 for form in forms):
        return None
    places, own = [*side.variables, ONE], slice(side.variables.start, side.variables.stop)
    inverse = fmpq_mat([[row.get(i, 0) for i in places] for row in [*forms, {ONE: fmpq(1)}]]).inv()
    outer, inner = list(old.outer), list(old.inner)
    inner[own] = forms
    outer[own] = [
        {i: c for i, c in zip(places, row, strict=True) if c} for row in inverse.tolist()[:-1]
    ]
    return Coordinates(old.problem, tuple(outer), tuple(inner))


def _most_terms(coordinates: Coordinates, side: Side) -> int:
    """Return a bound on the terms of the longest polynomial, before any is expanded."""
    problem = coordinates.problem
    return max(
        min(
            sum(prod(len(coordinates.outer[i]) for i in monomial) for monomial, _ in terms(poly)),
            comb(problem.size + max(poly.total_degree(), 0), problem.size),
        )
        for poly in (problem.polynomial, *side.constraints)
    )


def _terms(problem: Statement, polyhedron: _Polyhedron) -> tuple[int, int]:
    """Return the terms with a variable of the constraints that matter, and with F's terms too."""
    constraints = problem.sides[polyhedron.side.index].constraints
    kept = (g for j, g in enumerate(constraints) if j not in polyhedron.redundant)
    own = sum(bool(monomial) for g in kept for monomial, _ in terms(g))
    return own, own + len(problem.polynomial)
