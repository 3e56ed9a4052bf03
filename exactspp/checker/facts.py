"""The facts that each kind of proof must refute, rebuilt from the problem and the claim.

The prover and the reports call the same functions, so all three number the facts alike.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain

from flint import fmpq

from exactspp.checker.proofs import Matrix
from exactspp.model.arithmetic import (
    add,
    as_function,
    collect,
    derivative,
    dot,
    extend,
    multiply,
    substitute,
    subtract,
    widen,
)
from exactspp.model.constants import Constants
from exactspp.model.polynomials import Poly
from exactspp.model.statement import Side, Statement

Coordinates = Sequence[Poly]


@dataclass(frozen=True)
class Facts:
    """Each equality is 0, each inequality is ≥ 0, and those numbered in `strict` are > 0."""

    constants: Constants
    equalities: tuple[Poly, ...] = ()
    inequalities: tuple[Poly, ...] = ()
    strict: frozenset[int] = frozenset()
    splits: int = field(default=0, compare=False)  # how many of the last inequalities are cases

    def with_zero(self, polys: Iterable[Poly]) -> "Facts":
        return replace(self, equalities=extend(self.equalities, self._reduced(polys)))

    def with_nonnegative(self, polys: Iterable[Poly]) -> "Facts":
        return replace(self, inequalities=extend(self.inequalities, self._reduced(polys)))

    def with_positive(self, poly: Poly) -> "Facts":
        return replace(self.with_nonnegative([poly]), strict=self.strict | {len(self.inequalities)})

    def cases(self, poly: Poly) -> tuple["Facts", "Facts"]:
        """Return the facts with poly < 0, and with poly ≥ 0."""
        collect(self.inequalities[len(self.inequalities) - self.splits :])  # limited as a whole
        known = replace(self, splits=self.splits + 1)
        return known.with_positive(-poly), known.with_nonnegative([poly])

    def _reduced(self, polys: Iterable[Poly]) -> Iterator[Poly]:
        return (self.constants.reduce(widen(p, self.constants.ring)) for p in polys)


def at(poly: Poly, constants: Constants, variables: range, values: Coordinates) -> Poly:
    """Return a polynomial of the problem with some variables replaced."""
    if len(values) != len(variables):
        raise ValueError("there is not one value for each variable")
    poly = widen(poly, constants.ring)
    if len(poly) < len(variables):  # too short to be worth a table of all the variables
        return as_function(poly, variables)(values)
    return substitute(poly, dict(zip(variables, values, strict=True)))


def membership(constants: Constants, sides: Iterable[Side]) -> Facts:
    """The players' variables lie in their sets."""
    facts = Facts(constants)
    for side in sides:
        facts = facts.with_zero(side.equalities).with_nonnegative(side.inequalities)
    return facts


def leaving(given: Facts, side: Side, coordinates: Coordinates) -> Iterator[Facts]:
    """Each way in which a polynomial map could leave a player's set."""
    bounds = [p for h in side.equalities for p in (h, -h)] + list(side.inequalities)
    for g in bounds:
        yield given.with_positive(-at(g, given.constants, side.variables, coordinates))


def improvement(problem: Statement, side: Side, constants: Constants, point: Coordinates) -> Facts:
    """The player's variables are a displacement from `point` that is feasible and does better."""
    target, everything = constants.ring, range(problem.size)
    moved = [p + target.gen(i) if i in side.variables else p for i, p in enumerate(point)]
    before = at(problem.polynomial, constants, everything, point)
    after = at(problem.polynomial, constants, everything, moved)
    own = [moved[i] for i in side.variables]
    return (
        Facts(constants)
        .with_zero(at(h, constants, side.variables, own) for h in side.equalities)
        .with_nonnegative(at(g, constants, side.variables, own) for g in side.inequalities)
        .with_positive(side.sign * subtract(before, after))
    )


def resistance(
    problem: Statement,
    side: Side,
    level: fmpq,
    constants: Constants,
    replies: Sequence[Coordinates],
    weights: Sequence[fmpq] | None,
) -> Facts:
    """The player is feasible and does as well as `level` against each reply, or their mean."""
    others, target = problem.opponent(side).variables, constants.ring
    payoff = as_function(widen(problem.polynomial, target), others)
    slacks: Iterable[Poly] = (
        side.sign * subtract(target.constant(level), payoff(v)) for v in replies
    )
    if weights is not None:
        pairs = zip(weights, slacks, strict=True)
        slacks = [add(target, (multiply(target.constant(w), slack) for w, slack in pairs))]
    return membership(constants, [side]).with_nonnegative(slacks)


def constraint_matrix(side: Side) -> list[list[Poly]]:
    """Return the columns of G: ∇g_j above g_j in place j."""
    count, height = len(side.constraints), len(side.variables) + len(side.constraints)
    entries = collect(
        entry
        for j, g in enumerate(side.constraints)
        for entry in chain(
            (derivative(g, i) for i in side.variables), (g * int(j == k) for k in range(count))
        )
    )
    return [list(entries[j * height : (j + 1) * height]) for j in range(count)]


def stationarity(facts: Facts, objective: Poly, side: Side, inverse: Matrix) -> Facts:
    """Add the KKT conditions of minimising `objective`, with multipliers L·∇objective."""
    target = facts.constants.ring
    gradient = collect(widen(derivative(objective, i), target) for i in side.variables)
    constraints = collect(widen(g, target) for g in side.constraints)
    multipliers = collect(dot(target, row, gradient) for row in inverse)
    pairs = list(zip(multipliers, constraints, strict=True))
    residuals = (
        add(target, chain([slope], (multiply(m, -g.derivative(i)) for m, g in pairs)))
        for i, slope in zip(side.variables, gradient, strict=True)
    )
    signed = pairs[len(side.equalities) :]
    facts = facts.with_zero(residuals).with_zero(multiply(m, g) for m, g in signed)
    return facts.with_nonnegative(m for m, _ in signed)


def kkt_system(
    problem: Statement,
    constants: Constants,
    inverses: Sequence[Matrix],
    cuts: Sequence[Sequence[Coordinates]],
) -> Facts:
    """The pair (x, y) is a KKT point, and no cut does better for its player."""
    facts = membership(constants, problem.sides)
    objective = widen(problem.polynomial, constants.ring)
    for side, inverse in zip(problem.sides, inverses, strict=True):
        facts = stationarity(facts, side.sign * objective, side, inverse)
    payoffs = [as_function(objective, side.variables) for side in problem.sides]
    return facts.with_nonnegative(
        side.sign * subtract(payoff(u), objective)
        for side, payoff, points in zip(problem.sides, payoffs, cuts, strict=True)
        for u in points
    )
