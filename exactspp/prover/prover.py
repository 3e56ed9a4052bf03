"""The proofs of each kind of claim, from numerical evidence. It does not matter who found that."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np
from flint import fmpq

from exactspp.checker import facts as rebuild
from exactspp.checker.facts import Facts
from exactspp.checker.proofs import EmptyProof, Guarantee, KktProof, Matrix, Reply
from exactspp.kkt.newton import Vector
from exactspp.model.constants import Constants
from exactspp.model.polynomials import Poly, embed
from exactspp.model.problem import Problem, Side
from exactspp.prover.cases import Cases
from exactspp.prover.optimality import Optimality
from exactspp.prover.refute import Effort, refute
from exactspp.prover.rewriting import rewritten
from exactspp.prover.sets import KnownSet, Sampled
from exactspp.prover.witnesses import exact_points

_MOST_CUTS = 14  # in one identity, where cases are an option


class Prover:
    """Proves statements about one problem; `SaddleAttempt` does so for saddle points.

    Every method returns None if it finds no proof, and that proves nothing.
    """

    def __init__(self, problem: Problem, sets: Sequence[Sampled]) -> None:
        self.problem = problem
        self._sets = [KnownSet(problem, *pair) for pair in zip(problem.sides, sets, strict=True)]
        self.optimality = [Optimality(known) for known in self._sets]

    def emptiness(self, side: Side, effort: Effort) -> EmptyProof | None:
        refutation = refute(rebuild.membership(Constants(self.problem.size), [side]), effort)
        return EmptyProof(side.index, refutation) if refutation else None

    def polynomial_reply(
        self, side: Side, coordinates: Sequence[Poly], seen: Sequence[Side]
    ) -> Reply | None:
        """Prove that a map of the `seen` players' variables lands in the side's set."""
        given, landing = rebuild.membership(Constants(self.problem.size), seen), []
        for escape in rebuild.leaving(given, side, coordinates):
            if (refutation := refute(escape, Effort())) is None:
                return None
            landing.append(refutation)
        return Reply(tuple(coordinates), tuple(landing))

    def guarantee(
        self,
        against: Side,
        level: fmpq,
        points: Sequence[Vector],
        maps: Sequence[Reply],
        weights: Sequence[fmpq] | None,
        tolerance: fmpq,
        effort: Effort,
        respond: Callable[[np.ndarray], Vector] | None = None,
    ) -> Guarantee | None:
        """Prove that replies within `tolerance` of the points, or the maps, beat the level.

        `respond` gives a good reply to any move, in case the others are not enough.
        """
        problem, opponent = self.problem, self.problem.opponent(against)
        constants, exact = exact_points(problem, [(opponent, p) for p in points], tolerance)
        if weights is not None and None in exact:
            return None
        replies = [Reply(point) for point in exact if point is not None]
        if weights is None:
            replies = [*_distinct(replies), *(_lifted(reply, constants) for reply in maps)]
        if not replies:
            return None

        def resisting(chosen: Sequence[Reply]) -> Facts:
            coordinates = [reply.coordinates for reply in chosen]
            return rebuild.resistance(problem, against, level, constants, coordinates, weights)

        def further_cut(move: np.ndarray) -> Poly | None:
            wanted = [(opponent, respond(move))] if respond and weights is None else []
            own, found = exact_points(problem, wanted, tolerance)
            if own.box or not found or found[0] is None:
                return None
            replies.append(_lifted(Reply(found[0]), constants))
            return resisting(replies[-1:]).inequalities[-1]

        facts, known, refutation = resisting(replies), self._sets[against.index], None
        if weights or len(replies) <= _MOST_CUTS or not known.suits_cases(effort):
            whole, lift = partial(refute, effort=effort), partial(embed, target=constants.ring)
            refutation = known.refutation(facts, whole, lift)
        if refutation is None and known.suits_cases(effort):
            cases = Cases(facts, against, known.region.projected, effort, oracle=further_cut)
            refutation, used = cases.refutation(known.region.samples) or (None, [])
            replies = replies if weights else [replies[k] for k in used]
            known.region.include(cases.counterexamples)
        shares = None if weights is None else tuple(weights)
        if refutation is None:
            return None
        return Guarantee(against.index, level, constants, tuple(replies), shares, refutation)

    def no_kkt_point(
        self,
        inverses: Sequence[Matrix],
        points: Sequence[tuple[Side, Vector]],
        maps: Sequence[tuple[Side, Reply]],
        tolerance: fmpq,
        effort: Effort,
    ) -> KktProof | None:
        """Prove that (4.1) has no solution once these cuts are added."""
        constants, exact = exact_points(self.problem, points, tolerance)
        owned = [(s, Reply(p)) for (s, _), p in zip(points, exact, strict=True) if p is not None]
        owned += [(side, _lifted(reply, constants)) for side, reply in maps]
        k1, k2 = (
            tuple(_distinct([reply for owner, reply in owned if owner.index == index]))
            for index in (0, 1)
        )
        g1, h1 = (
            tuple(tuple(embed(entry, constants.ring) for entry in row) for row in inverse)
            for inverse in inverses
        )
        coordinates = [[cut.coordinates for cut in cuts] for cuts in (k1, k2)]
        refutation = refute(
            rebuild.kkt_system(self.problem, constants, (g1, h1), coordinates), effort
        )
        return KktProof(constants, (g1, h1), (k1, k2), refutation) if refutation else None


def _lifted(reply: Reply, constants: Constants) -> Reply:
    lift = partial(embed, target=constants.ring)
    landing = tuple(rewritten(refutation, lift) for refutation in reply.landing)
    return Reply(tuple(map(lift, reply.coordinates)), landing)


def _distinct(replies: Sequence[Reply]) -> Iterator[Reply]:
    return (reply for k, reply in enumerate(replies) if reply not in replies[:k])
