"""The problem, typeset."""

from collections.abc import Iterator

from flint import fmpq

from exactspp.model.polynomials import Poly, terms
from exactspp.model.statement import Side
from exactspp.reports.formats.document import Block, Display, say
from exactspp.reports.formats.formulas import Atom, Formula, added, formula, joined, rational
from exactspp.reports.notation import Notation, domain, move

_MOST_TERMS = 250
_FIRST_TERMS = 30  # that stand for a longer polynomial
_MOST_CONSTRAINTS = 100


def problem_blocks(notation: Notation) -> Iterator[Block]:
    problem = notation.problem
    first, second = problem.sides
    sides = [side for side in problem.sides if side.variables]
    vectors = [formula("{} = {}", move(side), notation.variables(side)) for side in sides]
    if problem.is_minimisation:
        yield say("Minimise over {} in $X$ the polynomial", *vectors)
    else:
        yield say("The minimiser chooses {} in $X$, and the maximiser {} in $Y$, for", *vectors)
    name = notation.objective(first, move(first), move(second))
    yield Display(formula("{} = {},", name, _abridged(notation, problem.polynomial)))
    for side in sides:
        yield Display(_set(notation, side) + formula("." if side is sides[-1] else ","))
    polys = [problem.polynomial, *first.constraints, *second.constraints]
    most = max(len(side.constraints) for side in sides)
    if max(map(len, polys)) > _MOST_TERMS or most > _MOST_CONSTRAINTS:
        yield say(
            "The dots stand for what is too long to show. In full, $F$ has {} terms, and there "
            "are {} constraints.",
            *(len(problem.polynomial), len(polys) - 1),
        )
    if not problem.is_minimisation:
        yield say(
            "A saddle point is a pair $(x^*, y^*) ∈ X × Y$ with "
            "$F(x^*, y) ≤ F(x^*, y^*) ≤ F(x, y^*)$ for all $x ∈ X$ and $y ∈ Y$."
        )


def _abridged(notation: Notation, poly: Poly) -> Formula:
    if len(poly) <= _MOST_TERMS:
        return notation.polynomial(poly)
    return formula("{} + ⋯", added(notation.term(*t) for t in terms(poly)[:_FIRST_TERMS]))


def _set(notation: Notation, side: Side) -> Formula:
    count = len(side.variables)
    reals = (Atom("mark", "ℝ"),)
    space = reals if count == 1 else formula("{}^{}", reals, count)
    if not side.constraints:
        return formula("{} = {}", domain(side), space)
    rules = [
        _constraint(notation, poly, k < len(side.equalities))
        for k, poly in enumerate(side.constraints[:_MOST_CONSTRAINTS])
    ]
    rules += [formula("…")] if len(side.constraints) > _MOST_CONSTRAINTS else []
    return formula("{} = { {} ∈ {} : {} }", domain(side), move(side), space, joined(",", rules))


def _constraint(notation: Notation, poly: Poly, is_equality: bool) -> Formula:
    """Write 1 − x² ≥ 0 as x² ≤ 1."""
    constant = dict(terms(poly)).get((), fmpq(0))
    rest = poly - constant
    sign = -1 if rest and rest.leading_coefficient() < 0 else 1
    relation = "=" if is_equality else "≥" if sign > 0 else "≤"
    return formula(
        f"{{}} {relation} {{}}", _abridged(notation, sign * rest), rational(-sign * constant)
    )
