"""The facts that each kind of proof must refute, rebuilt from the problem and the claim.

The prover and the reports call the same functions, so all three number the facts alike.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain

from flint import fmpq

from exactspp.checker.copies import (
    Copy,
    Images,
    at_reply,
    collected,
    displaced,
    images_of,
    originals,
    put,
    settled_by,
)
from exactspp.checker.proofs import Lemma, Matrix, Reply
from exactspp.model.arithmetic import (
    add,
    as_function,
    collect,
    derivative,
    dot,
    extend,
    memory_with,
    multiply,
    substitute,
    subtract,
    widen,
)
from exactspp.model.constants import Constants
from exactspp.model.polynomials import Poly, variables_of
from exactspp.model.statement import Side, Statement

Coordinates = Sequence[Poly]


@dataclass(frozen=True)
class Facts:
    """Each equality is 0, each inequality is ≥ 0, and those numbered in `strict` are > 0."""

    constants: Constants
    equalities: tuple[Poly, ...] = ()
    inequalities: tuple[Poly, ...] = ()
    strict: frozenset[int] = frozenset()
    added_bytes: int = field(default=0, compare=False)  # of those that splits and steps have added
    copies: tuple[Copy, ...] = field(default=(), compare=False)  # whose facts are among them

    def with_zero(self, polys: Iterable[Poly]) -> "Facts":
        return replace(self, equalities=extend(self.equalities, self._reduced(polys)))

    def with_nonnegative(self, polys: Iterable[Poly]) -> "Facts":
        return replace(self, inequalities=extend(self.inequalities, self._reduced(polys)))

    def with_positive(self, poly: Poly) -> "Facts":
        return replace(self.with_nonnegative([poly]), strict=self.strict | {len(self.inequalities)})

    def with_copies(self, copies: Iterable[Copy]) -> "Facts":
        """Add the equality of each copy, and then the inequalities of each."""
        if not (fresh := tuple(collected(copies))):
            return self
        facts = self.with_zero(d.equality(value) for _, value, d in fresh)
        facts = facts.with_nonnegative(g for _, value, d in fresh for g in d.inequalities(value))
        return replace(facts, copies=self.copies + fresh)

    def cases(self, poly: Poly) -> tuple["Facts", "Facts"]:
        """Return the facts with poly < 0, and with poly ≥ 0."""
        return self.assuming(-poly, is_strict=True), self.assuming(poly, is_strict=False)

    def with_lemma(self, lemma: Lemma) -> "Facts":
        return self.assuming(lemma.polynomial, lemma.is_strict)

    def denying(self, lemma: Lemma) -> "Facts":
        """Return the facts that the lemma's proof must refute."""
        return self.assuming(-lemma.polynomial, not lemma.is_strict)

    def assuming(self, poly: Poly, is_strict: bool) -> "Facts":
        """Add an inequality that a proof has chosen. All such are limited as a whole."""
        facts = self.with_positive(poly) if is_strict else self.with_nonnegative([poly])
        return replace(facts, added_bytes=memory_with(self.added_bytes, facts.inequalities[-1]))

    def _reduced(self, polys: Iterable[Poly]) -> Iterator[Poly]:
        return (self.constants.reduce(widen(p, self.constants.ring)) for p in polys)


def at(poly: Poly, constants: Constants, variables: range, values: Coordinates) -> Poly:
    """Return a polynomial of the problem with some variables replaced."""
    if len(values) != len(variables):
        raise ValueError("there is not one value for each variable")
    used = (i for i in variables_of(poly) if i in variables)
    return substitute(widen(poly, constants.ring), {i: values[i - variables.start] for i in used})


def membership(constants: Constants, sides: Iterable[Side]) -> Facts:
    """The players' constraints hold."""
    facts = Facts(constants)
    for side in sides:
        facts = facts.with_zero(side.equalities).with_nonnegative(side.inequalities)
    return facts


def inside(problem: Statement, constants: Constants, sides: Sequence[Side]) -> Facts:
    """The players' variables lie in their sets, whose definitions have their values."""
    numbers = (i for side in sides for i in side.definitions)
    return membership(constants, sides).with_copies(originals(problem, constants.ring, numbers))


def without_value(problem: Statement) -> Iterator[Facts | None]:
    """For each definition of F that can be: it is the first without a value somewhere on X × Y."""
    facts = inside(problem, Constants(problem.width()), problem.sides)
    copies = collected(originals(problem, facts.constants.ring, problem.objective_definitions))
    needed = max((k for k, copy in enumerate(copies) if not copy.definition.is_total), default=0)
    facts.with_copies(copies[:needed])  # limited as a whole
    for k, copy in enumerate(copies):
        last = copy.definition.arguments[-1]
        if copy.definition.is_total:
            yield None
        else:
            yield facts.with_positive(-last) if copy.definition.degree else facts.with_zero([last])
        facts = facts.with_copies([copy]) if k < needed else facts


def leaving(given: Facts, side: Side, coordinates: Coordinates) -> Iterator[Facts]:
    """Each way in which a polynomial map could leave a player's set."""
    bounds = [p for h in side.equalities for p in (h, -h)] + list(side.inequalities)
    for g in bounds:
        yield given.with_positive(-at(g, given.constants, side.variables, coordinates))


def improvement(problem: Statement, side: Side, constants: Constants, place: Coordinates) -> Facts:
    """The player's variables are a displacement that is feasible and does better.

    `place` has the point's coordinates, and then the values of the definitions there.
    """
    target, everything = constants.ring, range(problem.width())
    moved, copies = displaced(problem, target, side, place)
    before = at(problem.polynomial, constants, everything, place)
    after = at(problem.polynomial, constants, everything, moved)
    return (
        Facts(constants)
        .with_zero(at(h, constants, everything, moved) for h in side.equalities)
        .with_nonnegative(at(g, constants, everything, moved) for g in side.inequalities)
        .with_copies(copies)
        .with_positive(side.sign * subtract(before, after))
    )


def resistance(
    problem: Statement,
    side: Side,
    level: fmpq,
    constants: Constants,
    replies: Sequence[Reply],
    weights: Sequence[fmpq] | None,
) -> Facts:
    """The player is feasible and does as well as `level` against each reply, or their mean."""
    opponent, target = problem.opponent(side), constants.ring
    payoff = as_function(widen(problem.polynomial, target), opponent.variables)
    defined: list[Images] = []

    def copies() -> Iterator[Copy]:
        yield from originals(problem, target, settled_by(problem, side))
        for number, reply in enumerate(replies):
            given = images_of(problem, opponent, reply.coordinates, reply.values)
            images, fresh = at_reply(problem, target, given, number)
            defined.append({i: image for i, image in images.items() if i >= problem.size})
            yield from fresh

    facts = membership(constants, [side]).with_copies(copies())
    slacks: Iterable[Poly] = (
        side.sign * subtract(target.constant(level), put(payoff(reply.coordinates), target, images))
        for reply, images in zip(replies, defined, strict=True)
    )
    if weights is not None:
        pairs = zip(weights, slacks, strict=True)
        slacks = [add(target, (multiply(target.constant(w), slack) for w, slack in pairs))]
    return facts.with_nonnegative(slacks)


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
