"""The ways to refute a goal. Each returns a refutation, or None, which proves nothing."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial

import numpy as np

from exactspp.algebra.monomials import coefficients_of
from exactspp.algebra.rewriting import replacing, rewritten
from exactspp.checker import facts as rebuild
from exactspp.checker.errors import InvalidCertificate
from exactspp.checker.facts import Facts
from exactspp.checker.proofs import Refutation, Split
from exactspp.checker.refutation import check_refutation
from exactspp.model.constants import Constants
from exactspp.model.polynomials import Poly, embed, total, variables_of
from exactspp.prover.cases import Cases
from exactspp.prover.goal import Goal
from exactspp.prover.identities.faces import Zero
from exactspp.prover.identities.refute import refute
from exactspp.prover.identities.scalars import approx_floats
from exactspp.prover.lemmas import with_lemmas

Strategy = Callable[[Goal], Refutation | None]


def prove(goal: Goal) -> Refutation | None:
    """Return the refutation of the first strategy that finds one."""
    for strategy in STRATEGIES:
        if (found := strategy(goal)) is not None:
            if goal.point is not None and goal.facts.constants.is_field:
                goal.known.optimal.append((goal.facts.constants, goal.point, found))
            return found
    return None


def by_translation(goal: Goal) -> Refutation | None:
    """All best replies to one move share a proof, up to the origin of the displacement."""
    constants, side, point = goal.facts.constants, goal.side, goal.point
    if point is None:
        return None
    others = goal.known.problem.opponent(side).variables
    for field, old, refutation in goal.known.optimal:
        if field == constants and all(old[i] == point[i] for i in others):
            shift = {i: constants.ring.gen(i) + point[i] - old[i] for i in side.variables}
            moved = rewritten(refutation, partial(_shifted, constants, shift))
            with suppress(InvalidCertificate):
                check_refutation(goal.facts, moved)
                return moved
    return None


def in_rationals(goal: Goal) -> Refutation | None:
    """Only the displacement may be irrational. Then the faces are rational without it."""
    constants, side, point = goal.facts.constants, goal.side, goal.point
    if point is None or len(constants.box) != 1:
        return None
    symbols = constants.ring.gens()
    back = {i: symbols[i] - point[i] for i in side.variables}
    gain = _shifted(constants, back, goal.facts.inequalities[-1])
    if constants.first in variables_of(gain):
        return None
    stated = rebuild.membership(Constants(constants.first), [side])
    found = refute(stated.with_positive(embed(gain, goal.known.problem.ring)), goal.effort)
    forth = {i: symbols[i] + point[i] for i in side.variables}
    return found and rewritten(
        found, lambda p: _shifted(constants, forth, embed(p, constants.ring))
    )


def by_one_identity(goal: Goal) -> Refutation | None:
    """Look for an identity of the facts as they stand."""
    if not goal.suits_one_identity:
        return None
    return refute(goal.facts, goal.effort, goal.zeros, goal.lagrange)


def by_lemmas(goal: Goal) -> Refutation | None:
    """Look for one after adding linear inequalities that the set implies."""
    if not goal.suits_one_identity:
        return None
    search = partial(refute, effort=goal.effort, zeros=goal.zeros, lagrange=goal.lagrange)
    return with_lemmas(goal.facts, goal.side, goal.known.lemmas, goal.moved, search)


def by_puncturing(goal: Goal) -> Refutation | None:
    """Treat the origin apart, so that a denominator may vanish there, as that of a form must."""
    facts, constants = goal.facts, goal.facts.constants
    if goal.point is None or not constants.is_field:
        return None
    *stated, gain = facts.inequalities
    if min(map(len, coefficients_of(constants, gain)), default=0) < 3:
        return None
    radius = total(constants.ring, (constants.ring.gen(i) ** 2 for i in goal.side.variables))
    last = len(stated)

    def case(fact: Poly, strict: set[int], zeros: Sequence[Zero]) -> Refutation | None:
        # The search wants the gain to be the last fact, and the checker appends the new one.
        ordered = Facts(constants, facts.equalities, (*stated, fact, gain), frozenset(strict))
        swap = {last: last + 1, last + 1: last}
        found = refute(ordered, goal.effort, zeros)
        return found and rewritten(found, number=lambda i: swap.get(i, i))

    away = case(radius, {last, last + 1}, goal.zeros)
    origin = away and case(-radius, {last + 1}, goal.zeros[:1])
    return away and origin and Split(-radius, away, origin)


def by_cases(goal: Goal) -> Refutation | None:
    """Halve a bounded set until each cell has a small identity of its own."""
    if not goal.suits_cases or (goal.point is not None and not goal.effort.halvings):
        return None
    region, variables = goal.known.region, goal.side.variables
    centre = np.zeros(len(variables))
    if goal.point is not None:
        centre += approx_floats(goal.facts.constants, [goal.point[i] for i in variables])
    cases = Cases(
        goal.facts,
        goal.side,
        lambda steps: region.projected(centre + steps) - centre,
        goal.effort,
        goal.zeros,
        goal.lagrange,
        goal.replies.further_cut if goal.replies else None,
    )
    found = cases.refutation(region.samples - centre)
    region.include([centre + step for step in cases.counterexamples])
    if found is None:
        return None
    refutation, used = found
    if goal.replies:
        goal.replies.keep(used)
    return refutation


STRATEGIES: tuple[Strategy, ...] = (  # the cheapest first
    by_translation,
    in_rationals,
    by_one_identity,
    by_lemmas,
    by_puncturing,
    by_cases,
)


def _shifted(constants: Constants, shift: dict[int, Poly], poly: Poly) -> Poly:
    return constants.reduce(replacing(shift)(poly))
