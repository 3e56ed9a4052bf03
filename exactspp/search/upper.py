"""The upper level split in two, and the gap that it may open.

x minimises its worst loss against K2, and y against K1. At a saddle point the two least worst
losses sum to at most 0, so a positive sum is a gap.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from exactspp.kkt.newton import Vector, vector
from exactspp.model.problem import Side
from exactspp.search.arena import TIE, Arena
from exactspp.search.local import Low

_MOST_NEW_CUTS = 3


@dataclass(frozen=True)
class Split:
    """For each player: the minima against the cuts, and the best reply to the lowest."""

    lows: tuple[list[Low], list[Low]]
    replies: tuple[Low, Low]  # x's reply to y, and y's reply to x
    secured: tuple[float, float]  # the least worst loss so far, against the whole set

    @property
    def gap(self) -> float:
        """An estimate of min-max minus max-min from below."""
        return self.lows[0][0].value + self.lows[1][0].value

    @property
    def outer_gap(self) -> float:
        """The same from above."""
        return sum(self.secured)

    @property
    def noise(self) -> float:
        return TIE * (1 + abs(self.lows[0][0].value))

    @property
    def estimates(self) -> list[tuple[float, float]]:
        return [(lows[0].value, most) for lows, most in zip(self.lows, self.secured, strict=True)]


class UpperLevel:
    """Step 4 of Algorithm 3.1, by local search in one player's variables at a time."""

    def __init__(self, arena: Arena) -> None:
        self._arena = arena
        self.previous: list[list[Low]] = [[], []]  # the latest minima against the cuts
        self.best: list[Low | None] = [None, None]  # the points that secure the most
        self._level = 0

    def step(self) -> Split:
        """Minimise against the cuts, and add the replies to the minimisers as new cuts."""
        arena = self._arena
        if self._level != arena.level:  # a wider search may beat what looked secure
            self._level, self.best = arena.level, [None, None]
        lows = [self._lows(side) for side in arena.sides]
        answers = []
        for side in arena.sides:
            opponent = arena.problem.opponent(side)
            worst: list[Low] = []
            for low in lows[side.index][:_MOST_NEW_CUTS]:
                best = self.best[side.index]
                if worst and best is not None and low.value >= best.value + TIE:
                    break
                worst.append(self.reply(opponent, low.point))
                if -worst[-1].value > low.value + TIE / 100:
                    arena.add_cut(opponent, worst[-1].point)
                self.offer(side, Low(-worst[-1].value, low.point))
            answers.append(worst[0])
        x, y = (best.value if best else np.inf for best in self.best)
        return Split((lows[0], lows[1]), (answers[1], answers[0]), (x, y))

    def offer(self, side: Side, secured: Low) -> None:
        """Keep a point if its worst loss is the least so far."""
        best = self.best[side.index]
        self.best[side.index] = secured if best is None or secured.value < best.value else best

    def reply(self, side: Side, opponent: np.ndarray) -> Low:
        return self.replies(side, opponent)[0]

    def responder(self, side: Side) -> Callable[[np.ndarray], Vector]:
        """Return the opponent's best reply as a function of the player's move."""
        opponent = self._arena.problem.opponent(side)
        return lambda move: vector(self.replies(opponent, move, 1)[0].point)

    def replies(self, side: Side, opponent: np.ndarray, count: int = 0) -> list[Low]:
        arena = self._arena
        loss, cuts = arena.landscape.losses(side, opponent[None]), arena.cut_points(side)
        starts = [cuts[np.argmin(loss.values(cuts))]] if len(cuts) else []
        return arena.regions[side.index].lows(loss, count or arena.starts, starts)

    def _lows(self, side: Side) -> list[Low]:
        arena, region = self._arena, self._arena.regions[side.index]
        opponent = arena.problem.opponent(side)
        if not arena.cuts[opponent.index]:
            arena.add_cut(opponent, self.reply(opponent, region.samples[0]).point)
        starts = [low.point for low in self.previous[side.index][:1]]
        self.previous[side.index] = region.lows(arena.envelope(side), arena.starts, starts)
        return self.previous[side.index]
