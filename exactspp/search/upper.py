"""The upper level split in two, and the gap that it may open.

x minimises its worst loss against K2, and y against K1. At a saddle point the two least worst
losses sum to at most 0, so a positive sum is a gap.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from exactspp import schedule
from exactspp.kkt.floats import Vector, vector
from exactspp.local.region import LocalMinimum
from exactspp.model.statement import Side
from exactspp.search.lower import tied
from exactspp.search.relaxed import proposed_replies
from exactspp.search.state import TIE, SearchState


@dataclass(frozen=True)
class UpperSolution:
    """For each player: the minima against the cuts, and the best reply to the lowest."""

    minima: tuple[list[LocalMinimum], list[LocalMinimum]]
    replies: tuple[LocalMinimum, LocalMinimum]  # x's reply to y, and y's reply to x
    secured: tuple[float, float]  # the least worst loss so far, against the whole set

    @property
    def gap(self) -> float:
        """An estimate of min-max minus max-min from below."""
        return self.minima[0][0].value + self.minima[1][0].value

    @property
    def outer_gap(self) -> float:
        """The same from above."""
        return sum(self.secured)

    @property
    def noise(self) -> float:
        return TIE * (1 + abs(self.minima[0][0].value))

    @property
    def estimates(self) -> list[tuple[float, float]]:
        return [
            (minima[0].value, most) for minima, most in zip(self.minima, self.secured, strict=True)
        ]


class UpperLevel:
    """Step 4 of Algorithm 3.1, by local search in one player's variables at a time."""

    def __init__(self, state: SearchState) -> None:
        self._state = state
        self.previous: list[list[LocalMinimum]] = [[], []]  # the latest minima against the cuts
        self.best: list[LocalMinimum | None] = [None, None]  # the points that secure the most
        self._scope: object = None  # the effort and the boxes of the latest step

    def step(self) -> UpperSolution:
        """Minimise against the cuts, and add the replies to the minimisers as new cuts."""
        state = self._state
        scope = state.effort.level, [region.radius for region in state.regions]
        if self._scope not in (None, scope):  # a wider search may beat what looked secure
            self.best = [None, None]
        self._scope = scope
        minima = [self._minima(side) for side in state.sides]
        answers = []
        for side in state.sides:
            opponent = state.problem.opponent(side)
            worst: list[LocalMinimum] = []
            for minimum in minima[side.index][: schedule.MOST_NEW_CUTS]:
                best = self.best[side.index]
                if worst and best is not None and minimum.value >= best.value + TIE:
                    break
                worst.append(self.reply(opponent, minimum.point))
                if -worst[-1].value > minimum.value + TIE / 100:
                    state.add_cut(opponent, worst[-1].point)
                self.offer(side, LocalMinimum(-worst[-1].value, minimum.point))
            answers.append(worst[0])
        x, y = (best.value if best else np.inf for best in self.best)
        return UpperSolution((minima[0], minima[1]), (answers[1], answers[0]), (x, y))

    def look_further(self, gap: float) -> bool:
        """Ask relaxations for better replies to the best points.

        Return whether one is better by enough to cast doubt on the gap.
        """
        state, found = self._state, False
        for side, best in zip(state.sides, reversed(self.best[:]), strict=True):
            minima = proposed_replies(state, side, best.point)[0] if best else []
            if best and minima and minima[0].value < -best.value - TIE * (1 + abs(best.value)):
                self.best[1 - side.index] = LocalMinimum(-minima[0].value, best.point)
                is_new = state.add_cut(side, minima[0].point)
                found |= is_new and -best.value - minima[0].value > gap / 10
        return found

    def offer(self, side: Side, secured: LocalMinimum) -> None:
        """Keep a point if its worst loss is the least so far."""
        self._state.seen.add(side, secured)
        best = self.best[side.index]
        self.best[side.index] = secured if best is None or secured.value < best.value else best

    def reconsider(self, side: Side) -> None:
        """Let the latest cuts correct what the player's best point seemed to secure."""
        if (best := self.best[side.index]) is not None:
            worst = float(self._state.envelope(side).values(best.point).max())
            self.best[side.index] = LocalMinimum(max(worst, best.value), best.point)

    def reply(self, side: Side, opponent: np.ndarray) -> LocalMinimum:
        """Return a best reply; where they form a continuum, as fits to one point do, a safe one."""
        state, replies, own = self._state, self.replies(side, opponent), self.best[side.index]
        if own is None or len(ties := tied(replies)) < 2 or state.regions[side.index].is_in_view:
            return replies[0]
        ties += state.regions[side.index].minima(
            state.numeric.losses(side, opponent[None]), 0, [own.point]
        )
        ties, envelope = tied(sorted(ties, key=lambda tie: tie.value)), state.envelope(side)
        return min(ties, key=lambda tie: envelope.values(tie.point).max())

    def responder(self, side: Side) -> Callable[[np.ndarray], Vector]:
        """Return the opponent's best reply as a function of the player's move."""
        opponent = self._state.problem.opponent(side)
        return lambda move: vector(self.replies(opponent, move, 1)[0].point)

    def replies(self, side: Side, opponent: np.ndarray, count: int = 0) -> list[LocalMinimum]:
        state = self._state
        loss, cuts = state.numeric.losses(side, opponent[None]), state.cut_points(side)
        starts = [cuts[np.argmin(loss.values(cuts))]] if len(cuts) else []
        return state.regions[side.index].minima(loss, count or state.starts, starts)

    def _minima(self, side: Side) -> list[LocalMinimum]:
        state, region = self._state, self._state.regions[side.index]
        opponent = state.problem.opponent(side)
        if not state.cuts[opponent.index]:
            state.add_cut(opponent, self.reply(opponent, region.samples[0]).point)
        starts = [minimum.point for minimum in self.previous[side.index][:1]]
        self.previous[side.index] = region.minima(state.envelope(side), state.starts, starts)
        return self.previous[side.index]
