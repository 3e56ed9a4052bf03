"""The proofs of each kind of claim, from numerical evidence. It does not matter who found that."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np
from flint import fmpq

from exactspp import schedule
from exactspp.algebra.evaluation import as_reply
from exactspp.algebra.layout import slacks_of
from exactspp.algebra.rewriting import embedded_reply
from exactspp.checker import facts as rebuild
from exactspp.checker.copies import images_of
from exactspp.checker.facts import Facts
from exactspp.checker.proofs import EmptyProof, Guarantee, KktProof, Matrix, Reply
from exactspp.kkt.floats import Vector
from exactspp.model.constants import Constants
from exactspp.model.polynomials import Poly, embed
from exactspp.model.statement import Side, Statement
from exactspp.prover.formulas.case import Case
from exactspp.prover.formulas.leaves import Leaves, eliminated
from exactspp.prover.formulas.values import with_values
from exactspp.prover.goal import Goal
from exactspp.prover.identities.refute import refute
from exactspp.prover.sets import KnownSet, Sampled
from exactspp.prover.strategies import prove
from exactspp.prover.witnesses import exact_points
from exactspp.schedule import Effort


class Prover:
    """Proves statements about one problem; `SaddleAttempt` does so for saddle points.

    Every method returns None if it finds no proof, and that proves nothing.
    """

    def __init__(self, problem: Statement, sets: Sequence[Sampled], encloses: bool = True) -> None:
        self.problem, self.encloses = problem, encloses  # whether a point may be an enclosure
        self.sets = [KnownSet(problem, *pair) for pair in zip(problem.sides, sets, strict=True)]

    def emptiness(self, side: Side, effort: Effort) -> EmptyProof | None:
        refutation = refute(rebuild.membership(Constants(self.problem.size), [side]), effort)
        return EmptyProof(side.index, refutation) if refutation else None

    def polynomial_reply(
        self, side: Side, coordinates: Sequence[Poly], seen: Sequence[Side]
    ) -> Reply | None:
        """Prove that a map of the `seen` players' variables lands in the side's set."""
        given, landing = rebuild.membership(Constants(self.problem.size), seen), []
        unknown = (None,) * len(self.problem.definitions)
        for escape in rebuild.leaving(given, side, coordinates):
            if (refutation := refute(escape, schedule.FIRST)) is None:
                return None
            landing.append(refutation)
        return Reply(tuple(coordinates), tuple(landing), unknown)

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
        replies, maps = (replies, ()) if weights is not None else (list(_distinct(replies)), maps)
        if not (count := len(replies) + len(maps)):
            return None
        if problem.definitions:
            given = [images_of(problem, opponent, reply.coordinates, ()) for reply in replies]
            constants, given = with_values(problem, constants, given, problem.width(count))
            replies = [as_reply(problem, opponent, images) for images in given]
        replies += [embedded_reply(reply, constants.ring) for reply in maps]

        def resisting(chosen: Sequence[Reply]) -> Facts:
            return rebuild.resistance(problem, against, level, constants, chosen, weights)

        def answer(move: np.ndarray) -> Reply | None:
            wanted = [(opponent, respond(move))] if respond else []
            own, found = exact_points(problem, wanted, tolerance)
            if own.box or not found or found[0] is None:
                return None
            return embedded_reply(Reply(found[0]), constants.ring)

        facts, known = resisting(replies), self.sets[against.index]
        if problem.definitions:
            case = Case.of(facts, slacks_of(facts, count, weights is not None))
            refutation = eliminated(case, known, Leaves(against.variables, effort, known))
        else:
            supply = _Replies(replies, answer, resisting) if weights is None else None
            refutation = prove(Goal(facts, known, effort, replies=supply))
        if refutation is None:
            return None
        shares = None if weights is None else tuple(weights)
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
        owned += [(side, embedded_reply(reply, constants.ring)) for side, reply in maps]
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


@dataclass(frozen=True)
class _Replies:
    """Changes a guarantee's list of replies in place, as a proof by cases asks."""

    replies: list[Reply]
    answer: Callable[[np.ndarray], Reply | None]
    resisting: Callable[[Sequence[Reply]], Facts]
    offered: list[Reply] = field(default_factory=list)

    def further_cut(self, move: np.ndarray) -> Poly | None:
        if (reply := self.answer(move)) is None or reply in self.replies + self.offered:
            return None
        self.offered.append(reply)
        facts = self.resisting([reply])
        (slack,) = slacks_of(facts, 1, is_weighted=False)
        return facts.inequalities[slack]

    def keep(self, numbers: Sequence[int]) -> None:
        known = self.replies + self.offered
        self.replies[:] = [known[k] for k in numbers]


def _distinct(replies: Sequence[Reply]) -> Iterator[Reply]:
    return (reply for k, reply in enumerate(replies) if reply not in replies[:k])
