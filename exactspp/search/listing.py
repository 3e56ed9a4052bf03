"""From one saddle point to a list of them, and to the proof that it has them all."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

from flint import fmpq

from exactspp import schedule
from exactspp.checker.proofs import (
    Cover,
    Directions,
    Isolation,
    Pins,
    Reply,
    SaddlePair,
    SaddleProof,
)
from exactspp.checker.rivalry import Walls
from exactspp.kkt.floats import Vector, floats
from exactspp.model import deadline
from exactspp.model.caching import cached_property
from exactspp.model.statement import Side, Statement
from exactspp.prover.complete.cover import Isolator, cover_of
from exactspp.prover.identities.scalars import approx_balls
from exactspp.recognition.rationals import exactly
from exactspp.schedule import Effort
from exactspp.search.lower import LowerLevel
from exactspp.search.others import other_pairs
from exactspp.search.rivals import Beaten, Continuum, Missing, Rivals
from exactspp.search.state import LOG, Checked, SearchState, judged

_SAME = fmpq(1, 2**128)


class Listing:
    """The saddle points of the user's problem. Whatever fails here, what is proved stays so."""

    def __init__(
        self,
        problem: Statement,
        first: SaddleProof,
        state: Callable[[], SearchState],
        keep: Callable[[Checked], None],
        is_convex: bool,
    ) -> None:
        """`first` is not yet checked. `state` is called only if it takes a search."""
        self._problem, self._proof, self._open, self._keep = problem, first, state, keep
        self._covers: dict[int, Cover] = {}
        self._replies = defaultdict[tuple[int, int], list[Reply]](list)  # by player and pair
        self._checked: Checked | None = None
        self._is_convex, self.seems_continuum = is_convex, False

    def checked(self, spent: float) -> Checked | None:
        """Return the fullest claim that is modest to prove, after so many seconds of search."""
        # One check does for both the point and the list, unless that would put the point at risk.
        if 2 * spent > deadline.remaining() and not self.first():
            return None
        open_sides, is_affordable = list(self._problem.sides), False
        with _attempt(schedule.QUICK_SHARE * deadline.remaining()):
            open_sides = [side for side in open_sides if not self._is_alone(side)]
            is_affordable = True  # the harder proof begins with the same work
        if self._judge_complete() or not self.first():
            return self._checked
        with _attempt(deadline.remaining() / 2):
            for side in () if self._is_convex else open_sides:
                self._search(side)
        if is_affordable and not self.seems_continuum:
            LOG.info("proving that there are no others")
            seconds = max(schedule.COMPLETING_SECONDS, schedule.COMPLETING_SHARE * spent)
            with _attempt(min(seconds, deadline.remaining() / 2)), self._noting_continuum():
                for side in open_sides:
                    self._cover(side)
        if not self._judge_complete() and self._proof.pairs[1:]:
            self._judge(self._proof)
        return self._checked

    def first(self) -> Checked | None:
        """Return the claim of the first point alone, unless more is proved already."""
        if self._checked is None:
            self._judge(self._proof)
        return self._checked

    def _is_alone(self, side: Side) -> bool:
        """Whether the player's point is proved to be its only one, without any search."""
        if not side.variables:
            self._covers[side.index] = Isolation(0, (), Directions(), Pins(()))
            return True
        isolator = Isolator(self._problem, side, 0, self._proof.pairs[0])
        if found := isolator.without_programs():
            self._covers[side.index] = found
        elif self._is_convex and isolator.feasible.span_all and not self._problem.definitions:
            # The linear facts then describe the player's optimal points near this one.
            self.seems_continuum |= len(side.variables) > schedule.MOST_CONFINED_VARIABLES
        return found is not None

    def _search(self, side: Side) -> None:
        state = self._state
        point = floats(state.presolved.inner_point(self._point(0), 64))
        with self._noting_continuum():
            for pair in other_pairs(state, self._lower, state.sides[side.index], point):
                self._add(pair)

    def _cover(self, side: Side) -> None:
        """Try again whenever a failure has shown a further point, or replies that are needed."""
        efforts, done = list(schedule.COMPLETING_LEVELS), dict[int, Isolation]()
        for _ in range(schedule.MOST_COMPLETING_ROUNDS * len(self._halves(side))):
            if not efforts or len(halves := self._halves(side)) > schedule.MOST_LISTED_POINTS:
                break
            try:
                isolate = partial(self._isolation, side, efforts[0], done)
                if cover := cover_of(self._problem, side, halves, isolate):
                    self._covers[side.index] = cover
                    return
                efforts.pop(0)
            except Missing as missing:
                self._add(missing.pair)
                done.clear()
            except Beaten:
                continue

    def _isolation(
        self, side: Side, effort: Effort, done: dict[int, Isolation], number: int, walls: Walls
    ) -> Isolation | None:
        if number not in done:
            replies, pair = self._replies[side.index, number], self._proof.pairs[number]
            rivals = Rivals(self._state, self._lower, side, self._point(number))
            try:
                found = Isolator(self._problem, side, number, pair, replies).within(
                    walls, rivals, effort
                )
            except Beaten as beaten:
                replies += beaten.replies
                raise
            if found is None:
                return None
            done[number] = found
        return done[number]

    def _halves(self, side: Side) -> dict[int, Vector]:
        """Return each of the player's points once, by the number of its first pair."""
        found: dict[int, Vector] = {}
        for number in range(len(self._proof.pairs)):
            own = self._point(number)[side.variables.start : side.variables.stop]
            if not any(
                all(abs(a - b) < _SAME for a, b in zip(own, other, strict=True))
                for other in found.values()
            ):
                found[number] = own
        return found

    def _point(self, number: int) -> Vector:
        pair = self._proof.pairs[number]
        return tuple(map(exactly, approx_balls(pair.constants, pair.point, 256)))

    def _add(self, inner: SaddlePair) -> None:
        found = self._state.presolved.outer_pair(inner)
        self._proof = replace(self._proof, pairs=(*self._proof.pairs, found))

    def _judge_complete(self) -> bool:
        if len(covers := self._covers) < 2:
            return False
        return self._judge(replace(self._proof, covers=(covers[0], covers[1])))

    def _judge(self, proof: SaddleProof) -> bool:
        if checked := judged(self._problem, proof):
            self._checked = checked
            self._keep(checked)
        return checked is not None

    @contextmanager
    def _noting_continuum(self) -> Iterator[None]:
        try:
            yield
        except Continuum:
            self.seems_continuum = True

    @cached_property
    def _state(self) -> SearchState:
        return self._open()

    @cached_property
    def _lower(self) -> LowerLevel:
        return LowerLevel(self._state)


@contextmanager
def _attempt(seconds: float) -> Iterator[None]:
    """Let some work have so long. A fault in it costs no more than that work."""
    try:
        with deadline.limit(seconds):
            yield
    except Exception:
        LOG.debug("work on the list of points ended early", exc_info=True)
