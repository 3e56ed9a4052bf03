"""Axes along a problem's own linear forms: a skewed simplex or box becomes a standard one."""

from collections.abc import Iterator, Sequence
from math import comb, prod

from flint import fmpq, fmpq_mat

from exactspp import schedule
from exactspp.algebra.linear import ONE, Row, as_row
from exactspp.algebra.monomials import completed_squares
from exactspp.model.polynomials import Poly, from_terms, terms, variables_of
from exactspp.model.statement import Side, Statement
from exactspp.presolve.coordinates import Coordinates
from exactspp.presolve.polyhedron import Polyhedron

_GROWTH = 3  # of the number of terms, which simpler constraints are worth


def natural_axes(problem: Statement) -> tuple[Coordinates, list[set[int]]]:
    """Return the user's own axes, unless others make a set or the objective simpler.

    With them come, for each side, the numbers of the constraints that seem redundant.
    """
    best, redundant = Coordinates.plain(problem), [set[int](), set[int]()]
    for side in problem.sides:
        if not 1 < len(side.variables) <= schedule.MOST_TURNED_VARIABLES:
            continue
        polyhedron = Polyhedron(side)
        turned = _with_axes(best, side, _independent(side, _forms(problem, polyhedron)))
        redundant[side.index] = polyhedron.redundant
        if turned is None or _most_terms(turned, side) > schedule.MOST_TURNED_TERMS:
            continue
        (own, whole), (new_own, new_whole) = (
            _terms(option.inner_problem, polyhedron) for option in (best, turned)
        )
        if new_whole < whole or (new_own < own and new_whole <= _GROWTH * whole + 50):
            best = turned
    return best, redundant


def _forms(problem: Statement, polyhedron: Polyhedron) -> Iterator[Row]:
    """Yield affine functions of a side's variables, the most telling first."""
    side = polyhedron.side
    yield from polyhedron.axes()
    kept = (g for j, g in enumerate(side.constraints) if j not in polyhedron.redundant)
    curved = sorted((g for g in kept if g.total_degree() > 1), key=len)
    for g in curved:
        yield from _factors(g, side.variables, 0)
    for g in curved:
        squares, rest = completed_squares(g) if g.total_degree() == 2 else ([], g)
        if rest.total_degree() < 2 and len({weight > 0 for weight, _ in squares}) == 1:
            yield from (as_row(form) for _, form in squares)
    yield from polyhedron.equalities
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


def _terms(problem: Statement, polyhedron: Polyhedron) -> tuple[int, int]:
    """Count the highest terms of the constraints that matter, and those with F's terms too."""
    constraints = problem.sides[polyhedron.side.index].constraints
    kept = (g for j, g in enumerate(constraints) if j not in polyhedron.redundant)
    own = sum(len(m) == g.total_degree() for g in kept for m, _ in terms(g))
    return own, own + len(problem.polynomial)
