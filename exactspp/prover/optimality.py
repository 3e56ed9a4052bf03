"""One half of a saddle point's proof: that no feasible step does better for one player."""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial

import numpy as np

from exactspp.checker import facts as rebuild
from exactspp.checker.errors import InvalidCertificate
from exactspp.checker.facts import Facts
from exactspp.checker.proofs import Refutation, Split
from exactspp.checker.refutation import check_refutation
from exactspp.model.constants import Constants
from exactspp.model.polynomials import Poly, embed, total, variables_of
from exactspp.prover.ansatz import spread
from exactspp.prover.cases import Cases
from exactspp.prover.faces import Zero
from exactspp.prover.refute import Effort, refute
from exactspp.prover.rewriting import replacing, rewritten
from exactspp.prover.rounding import Anchors
from exactspp.prover.scalars import approx_floats
from exactspp.prover.sets import KnownSet


class Optimality:
    """Tries the ways to such a proof, the cheapest first, and remembers those that it finds."""

    def __init__(self, known: KnownSet) -> None:
        self._set = known
        self._proved: list[tuple[Constants, Sequence[Poly], Refutation]] = []

    def refutation(
        self,
        facts: Facts,
        point: Sequence[Poly],
        effort: Effort,
        zeros: Sequence[Zero],
        anchors: Anchors | None,
    ) -> Refutation | None:
        """Refute the facts of `checker.facts.improvement`; the first zero is the point itself."""
        constants, side, region = facts.constants, self._set.side, self._set.region
        moved = [point[i] + constants.ring.gen(i) for i in side.variables]
        centre = np.array(approx_floats(constants, [point[i] for i in side.variables]))

        def displaced(poly: Poly) -> Poly:
            whole = rebuild.at(poly, constants, side.variables, moved)
            return constants.reduce(whole) if constants.is_field else whole

        def project(steps: np.ndarray) -> np.ndarray:
            return region.projected(centre + steps) - centre

        at_once = partial(refute, effort=effort, zeros=zeros, anchors=anchors)
        found = (
            self._translated(facts, point)
            or self._in_rationals(facts, point, effort)
            or self._set.refutation(facts, at_once, displaced)
            or _punctured(facts, side.variables, effort, zeros)
        )
        if found is None and effort.level and self._set.suits_cases(effort):
            cases = Cases(facts, side, project, effort, zeros, anchors)
            found, _ = cases.refutation(region.samples - centre) or (None, None)
            region.include([centre + step for step in cases.counterexamples])
        if found is not None and constants.is_field:
            self._proved.append((constants, point, found))
        return found

    def _in_rationals(
        self, facts: Facts, point: Sequence[Poly], effort: Effort
    ) -> Refutation | None:
        """Only the displacement may be irrational. Then the faces are rational without it."""
        constants, side, symbols = facts.constants, self._set.side, facts.constants.ring.gens()
        if len(constants.box) != 1:
            return None
        back = {i: symbols[i] - point[i] for i in side.variables}
        goal = _shifted(constants, back, facts.inequalities[-1])
        if constants.first in variables_of(goal):
            return None
        stated = rebuild.membership(Constants(constants.first), [side])
        found = refute(stated.with_positive(embed(goal, self._set.problem.ring)), effort)
        forth = {i: symbols[i] + point[i] for i in side.variables}
        return found and rewritten(
            found, lambda p: _shifted(constants, forth, embed(p, constants.ring))
        )

    def _translated(self, facts: Facts, point: Sequence[Poly]) -> Refutation | None:
        """All best replies to one move share a proof, up to the origin of the displacement."""
        constants, side = facts.constants, self._set.side
        others = self._set.problem.opponent(side).variables
        for field, old, refutation in self._proved:
            if field == constants and all(old[i] == point[i] for i in others):
                shift = {i: constants.ring.gen(i) + point[i] - old[i] for i in side.variables}
                moved = rewritten(refutation, partial(_shifted, constants, shift))
                with suppress(InvalidCertificate):
                    check_refutation(facts, moved)
                    return moved
        return None


def _punctured(
    facts: Facts, variables: range, effort: Effort, zeros: Sequence[Zero]
) -> Refutation | None:
    """Treat the origin apart, so that a denominator may vanish there, as that of a form must."""
    constants, last = facts.constants, len(facts.inequalities) - 1
    *stated, goal = facts.inequalities
    if not constants.is_field or min(map(len, spread(constants, goal)), default=0) < 3:
        return None
    radius = total(constants.ring, (constants.ring.gen(i) ** 2 for i in variables))

    def case(fact: Poly, strict: set[int], tight: Sequence[Zero]) -> Refutation | None:
        # The search takes the last fact for the goal, and the checker appends the new one.
        ordered = Facts(constants, facts.equalities, (*stated, fact, goal), frozenset(strict))
        swap = {last: last + 1, last + 1: last}
        found = refute(ordered, effort, tight)
        return found and rewritten(found, number=lambda i: swap.get(i, i))

    away = case(radius, {last, last + 1}, zeros)
    origin = away and case(-radius, {last + 1}, zeros[:1])
    return away and origin and Split(-radius, away, origin)


def _shifted(constants: Constants, shift: dict[int, Poly], poly: Poly) -> Poly:
    return constants.reduce(replacing(shift)(poly))
