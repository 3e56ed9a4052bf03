"""The cells that part a player's listed points, and the proof for each."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from flint import fmpq

from exactspp.algebra.layout import goal_of
from exactspp.algebra.numbering import FactList
from exactspp.algebra.rewriting import Renumbering, embedded_reply, rewritten
from exactspp.checker import rivalry
from exactspp.checker.facts import Facts, improvement
from exactspp.checker.proofs import (
    Cover,
    Directions,
    Identity,
    Isolation,
    Reply,
    SaddlePair,
    Split,
)
from exactspp.checker.rivalry import Walls
from exactspp.model.caching import cached_property
from exactspp.model.polynomials import embed, ring
from exactspp.model.statement import Side, Statement
from exactspp.prover.complete.confinement import Confiner
from exactspp.prover.complete.directions import FeasibleDirections
from exactspp.prover.complete.remainder import Remainder, Scout
from exactspp.recognition.rationals import simplest_near
from exactspp.schedule import Effort


def cover_of(
    problem: Statement,
    side: Side,
    points: Mapping[int, Sequence[fmpq]],
    isolate: Callable[[int, Walls], Isolation | None],
    walls: Walls = (),
) -> Cover | None:
    """Part about these points, which are given by the numbers of their pairs, at the widest gap."""
    if len(points) == 1:
        return isolate(min(points), walls)
    columns = (sorted(column) for column in zip(*points.values(), strict=True))
    gaps = ((high - low, -axis, low) for axis, c in enumerate(columns) for low, high in pairwise(c))
    width, axis, low = max(gaps)
    level = simplest_near(low + width / 2, width / 6)
    wall, cases = problem.ring.gen(side.variables[-axis]) - level, []
    for is_above in (False, True):
        own = {k: point for k, point in points.items() if (point[-axis] > level) == is_above}
        if (case := cover_of(problem, side, own, isolate, (*walls, (wall, is_above)))) is None:
            return None
        cases.append(case)
    return Split(embed(wall, ring(problem.width())), *cases)


class Isolator:
    """Proves that one pair's half is alone in a cell."""

    def __init__(
        self,
        problem: Statement,
        side: Side,
        number: int,
        pair: SaddlePair,
        replies: Sequence[Reply] = (),
    ) -> None:
        """The replies have rational coordinates and values."""
        self._problem, self._side, self._number, self._pair = problem, side, number, pair
        self._constants, self._place = rivalry.with_room(problem, pair, len(replies))
        self._replies = tuple(embedded_reply(reply, self._constants.ring) for reply in replies)
        self._is_own = self._constants is pair.constants

    @cached_property
    def _facts(self) -> tuple[Facts, Facts]:
        """Those that the pair refutes, and those of any half of a saddle point."""
        problem, side, place = self._problem, self._side, self._place
        better = improvement(problem, side, self._constants, place)
        return better, rivalry.rivalry(better, problem, side, place, self._replies)

    @cached_property
    def _facts_without_gain(self) -> tuple[Facts, Facts]:
        """With 0 for the gain, which is dear to expand and of no use to the pair's own identity."""
        given = self._problem
        problem = Statement(None, given.names, 0 * given.polynomial, given.sides, given.definitions)
        better = improvement(problem, self._side, self._constants, self._place)
        return better, replace(better, strict=frozenset())

    @cached_property
    def feasible(self) -> FeasibleDirections:
        """The directions in which the opponent can leave its point."""
        opponent = self._problem.opponent(self._side)
        return FeasibleDirections(self._problem, opponent, self._constants, self._place)

    def without_programs(self) -> Isolation | None:
        """Try the whole space: without directions, with lines, and with all that needs no SDP."""
        found = self._isolation((), Directions(), False)
        if found is None and (directions := self.feasible.directions(with_rays=False)).lines:
            found = self._isolation((), directions, False)
        return found or self._isolation((), self.feasible.directions(with_rays=True), True)

    def within(self, walls: Walls, scout: Scout, effort: Effort) -> Isolation | None:
        remainder = Remainder(self._side, self._problem.width(), scout, effort)
        return self._isolation(walls, self.feasible.directions(with_rays=True), True, remainder)

    def _isolation(
        self,
        walls: Walls,
        directions: Directions,
        is_thorough: bool,
        remainder: Remainder | None = None,
    ) -> Isolation | None:
        problem, side, place = self._problem, self._side, self._place
        own = self._pair.refutations[side.index]
        is_plain = self._is_own and isinstance(own, Identity) and len(own.positive) == 1
        better, facts = self._facts_without_gain if is_plain and remainder is None else self._facts
        facts = rivalry.with_slopes(facts, problem, side, place, directions)
        known = FactList.of(rivalry.in_cell(facts, side, place, walls))
        refuted = FactList(  # the facts of a cell begin with those that the pair refutes
            self._constants,
            known.equalities[: len(better.equalities)],
            known.inequalities[: len(better.inequalities)],
        )
        if not self._is_own:
            own = rewritten(own, Renumbering(self._pair.constants, self._constants.first))
        confiner = Confiner(side, refuted.inequalities[goal_of(better)], is_thorough, remainder)
        found = confiner.confinement(known, refuted, own, self._is_own)
        return None if found is None else Isolation(self._number, self._replies, directions, found)
