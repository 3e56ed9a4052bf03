"""The ways to refute a goal. Each yields the costs of its steps, and the cheapest goes on.

Each returns a refutation, or None, which proves nothing.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial

from exactspp.algebra.drafts import assumed, either
from exactspp.algebra.layout import goal_of
from exactspp.algebra.monomials import coefficients_of
from exactspp.algebra.numbering import FactList
from exactspp.algebra.rewriting import replacing, rewritten
from exactspp.checker import facts as rebuild
from exactspp.checker.errors import InvalidCertificate
from exactspp.checker.facts import Facts
from exactspp.checker.proofs import Identity, Refutation
from exactspp.checker.refutation import check_refutation
from exactspp.model.constants import Constants
from exactspp.model.polynomials import Poly, embed, total, variables_of
from exactspp.prover.cases.branching import Cases
from exactspp.prover.ends import at_ends
from exactspp.prover.goal import Goal
from exactspp.prover.identities.race import Search, race, together, weighted
from exactspp.prover.identities.refute import IdentitySearch
from exactspp.prover.identities.tightness import SLACK, Tightness
from exactspp.prover.lemmas import moved_lemmas

Strategy = Callable[[Goal], Search[Refutation]]


def prove(goal: Goal) -> Refutation | None:
    """Return the refutation of the first strategy that finds one."""
    found = race([_by_any(goal)])
    if found is not None and goal.point is not None and goal.facts.constants.is_field:
        goal.known.optimal.append((goal.facts.constants, goal.point, found))
    return found


def by_translation(goal: Goal) -> Search[Refutation]:
    """All best replies to one move share a proof, up to the origin of the displacement."""
    constants, side, point = goal.facts.constants, goal.side, goal.point
    if point is None:
        return None
    others = goal.known.problem.opponent(side).variables
    for field, old, refutation in goal.known.optimal:
        if field == constants and all(old[i] == point[i] for i in others):
            yield 0
            shift = {i: constants.ring.gen(i) + point[i] - old[i] for i in side.variables}
            moved = rewritten(refutation, partial(_shifted, constants, shift))
            with suppress(InvalidCertificate):
                check_refutation(goal.facts, moved)
                return moved
    return None


def in_rationals(goal: Goal) -> Search[Refutation]:
    """Only the displacement may be irrational. Then the faces are rational without it."""
    constants, side, point = goal.facts.constants, goal.side, goal.point
    is_plain = goal.known.is_exact and len(goal.cuts) == 1
    if point is None or len(constants.box) != 1 or not is_plain or not goal.facts.strict:
        return None
    symbols = constants.ring.gens()
    back = {i: symbols[i] - point[i] for i in side.variables}
    gain = _shifted(constants, back, goal.facts.inequalities[goal_of(goal.facts)])
    if constants.first in variables_of(gain):
        return None
    stated = rebuild.membership(Constants(constants.first), [side])
    found = yield from _identity(goal, stated.with_positive(embed(gain, goal.known.problem.ring)))
    forth = {i: symbols[i] + point[i] for i in side.variables}
    return found and rewritten(
        found, lambda p: _shifted(constants, forth, embed(p, constants.ring))
    )


def by_one_identity(goal: Goal) -> Search[Refutation]:
    """Look for an identity of the facts as they stand."""
    if not goal.suits_one_identity:
        return None
    effort = goal.effort
    if goal.suits_cases and effort.case_work:  # those would go on alone, and they spot a lost cause
        effort = replace(effort, programs=3 * effort.programs)
    return (yield from IdentitySearch(goal.facts, goal.tight).thorough(effort))


def by_lemmas(goal: Goal) -> Search[Refutation]:
    """Look for one after adding linear inequalities that the set implies."""
    if not goal.suits_one_identity or not goal.known.is_exact:
        return None
    while (cost := next(goal.known.derivation, None)) is not None:
        yield cost
    if not goal.known.lemmas:
        return None
    given = FactList.of(goal.facts)
    lemmas = moved_lemmas(goal.stated(given), goal.side, goal.known.lemmas, goal.moved)
    extended = given.plus(*lemmas)
    found = yield from _identity(goal, extended.facts, goal.tight)
    return found and given.numbered(extended.attached(found))


def by_puncturing(goal: Goal) -> Search[Refutation]:
    """Treat the origin apart, so that a denominator may vanish there, as that of a form must."""
    facts, constants = goal.facts, goal.facts.constants
    if goal.point is None or not constants.is_field or not facts.strict:
        return None
    gain = facts.inequalities[goal_of(facts)]
    if min(map(len, coefficients_of(constants, gain)), default=0) < 3:
        return None
    radius = total(constants.ring, (constants.ring.gen(i) ** 2 for i in goal.side.variables))
    given, away = FactList.of(facts), assumed(constants, radius, is_strict=True)
    cases = []
    for fact, zeros in ((away, goal.tight.zeros), (away.opposite(), goal.tight.zeros[:1])):
        known = given.plus(fact)
        if (found := (yield from _identity(goal, known.facts, Tightness(zeros)))) is None:
            return None
        cases.append((fact, known.attached(found)))
    return given.numbered(either(*cases))


def by_ends(goal: Goal) -> Search[Refutation]:
    """Leave out a variable such as the sign s in s·error, where that spares high precision."""
    return (yield from at_ends(goal, _by_any)) if goal.effort.is_thin else None


def by_cases(goal: Goal) -> Search[Refutation]:
    """Split a bounded set until each cell has a small identity of its own."""
    if not goal.suits_cases:
        return None
    yield sum(map(len, goal.facts.inequalities)) / 10  # reading the facts twice
    return (yield from Cases(goal).refutation())


# What each costs to start, and a factor on its steps. One identity is the nicest proof to read.
STRATEGIES: dict[Strategy, tuple[float, float]] = {
    by_translation: (0, 1),
    in_rationals: (0, 0.5),
    by_ends: (0, 0.1),
    by_one_identity: (0, 1),
    by_lemmas: (50, 2),
    by_puncturing: (50, 1),
    by_cases: (150, 1),
}


def _by_any(goal: Goal) -> Search[Refutation]:
    return together(_handicapped(strategy(goal), *costs) for strategy, costs in STRATEGIES.items())


def _handicapped(search: Search[Refutation], start: float, factor: float) -> Search[Refutation]:
    yield start
    return (yield from weighted(search, lambda cost: factor * cost))


def _identity(goal: Goal, facts: Facts, tight: Tightness = SLACK) -> Search[Identity]:
    return IdentitySearch(facts, tight).thorough(goal.effort)


def _shifted(constants: Constants, shift: dict[int, Poly], poly: Poly) -> Poly:
    return constants.reduce(replacing(shift)(poly))
