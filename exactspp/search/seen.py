"""Each player's best point so far."""

import numpy as np

from exactspp.local.problem import NumericProblem
from exactspp.local.region import LocalMinimum
from exactspp.model.statement import Side

_FEASIBLE = 1e-7
_ROUNDING = 1e-14


class Seen:
    """Points with the worst loss that was found for each. A later reply may make that worse."""

    def __init__(self, numeric: NumericProblem) -> None:
        self._numeric = numeric
        self._moves: tuple[list[LocalMinimum], list[LocalMinimum]] = ([], [])
        self._replies: tuple[list[np.ndarray], list[np.ndarray]] = ([], [])

    def add(self, side: Side, move: LocalMinimum) -> None:
        if self._numeric.violation(side, move.point) <= _FEASIBLE and np.isfinite(move.value):
            self._moves[side.index].append(move)
            self._replies[side.index].append(move.point)

    def add_reply(self, side: Side, point: np.ndarray) -> None:
        """Add a point whose own worst loss is unknown, unless there is no opponent."""
        if self._numeric.problem.opponent(side).variables:
            self._replies[side.index].append(point)
        else:
            loss = self._numeric.losses(side, np.zeros((1, 0))).values(point)[0]
            self.add(side, LocalMinimum(float(loss), point))

    def best(self, side: Side) -> LocalMinimum | None:
        """Return the point whose worst loss is least; of equals the latest, as the most refined."""
        moves, replies = self._moves[side.index][::-1], self._replies[1 - side.index]
        if not side.variables:
            moves = [LocalMinimum(-np.inf, np.zeros(0))] if replies else []
        if not moves:
            return None
        worst = np.array([move.value for move in moves])
        if replies and self._numeric.problem.opponent(side).variables:
            losses = self._numeric.losses(side, np.array(replies))
            worst = np.fmax(worst, losses.values(np.array([m.point for m in moves])).max(axis=1))
        k = int(np.argmax(worst <= worst.min() + _ROUNDING * (1 + abs(worst.min()))))
        return LocalMinimum(float(worst[k]), moves[k].point)
