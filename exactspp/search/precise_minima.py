"""One player's minima in high precision, for ties, gaps and brackets that floats cannot resolve."""

from collections.abc import Sequence

import numpy as np
from flint import fmpq

from exactspp.kkt.floats import Polys, Vector, floats, magnitude, vector
from exactspp.local.region import LocalMinimum, distinct, is_near
from exactspp.model.statement import Side
from exactspp.search.state import TIE, SearchState
from exactspp.search.weighted import PreciseMinimum, WeightedGame, fitted_weights


def magnified_minima(state: SearchState, side: Side, opponent: Vector) -> list[np.ndarray]:
    """Return the minima of a loss that is too nearly constant to see; of any other, none."""
    if state.problem.definitions:
        return []
    others = state.problem.opponent(side).variables
    loss = side.sign * state.numeric.objective.subs(dict(zip(others, opponent, strict=True)))
    loss -= loss(*[fmpq(0)] * state.problem.size)
    if not fmpq(2) ** -(state.bits // 2) < magnitude(loss) < fmpq(1, 10**5):
        return []
    pieces = Polys.of([loss / magnitude(loss)], side.variables)
    return [minimum.point for minimum in state.regions[side.index].minima(pieces, 2 * state.starts)]


def precise_minimum(
    state: SearchState, side: Side, opponents: Sequence[Vector], start: np.ndarray, bits: int = 0
) -> PreciseMinimum | None:
    """Return the minimum next to `start` of the player's worst loss against the opponents."""
    weights = fitted_weights(state, side, start, np.array(list(map(floats, opponents))))
    found = WeightedGame(state, side, opponents, move=False).solution(start, weights, bits)
    return found if found and is_near(floats(found.point), start, 1e-3) else None


def levelled(
    state: SearchState, side: Side, start: np.ndarray, slack: float
) -> PreciseMinimum | None:
    """Return the minimum near `start` of the worst loss against every reply, as Remez would.

    The replies that are within `slack` of the worst are levelled, and move with the player.
    """
    worst = _worst_replies(state, side, start)
    if not (near := [reply.point for reply in worst if reply.value <= worst[0].value + slack]):
        return None
    weights = fitted_weights(state, side, start, np.array(near))
    chosen = np.flatnonzero(weights > 1e-9)
    game = WeightedGame(state, side, [vector(near[k]) for k in chosen], move=True)
    if (found := game.solution(start, weights[chosen])) is None:
        return None
    best, opponent = (
        _worst_replies(state, side, floats(found.point))[0],
        state.problem.opponent(side),
    )
    if -best.value > float(found.value) + TIE / 100 * (1 + abs(best.value)):
        state.add_cut(opponent, best.point)
        return None
    return found


def _worst_replies(state: SearchState, side: Side, move: np.ndarray) -> list[LocalMinimum]:
    """Return the opponent's local minima. The best cuts are among the starts."""
    opponent = state.problem.opponent(side)
    loss, cuts = state.numeric.losses(opponent, move[None]), state.cut_points(opponent)
    best = cuts[np.argsort(loss.values(cuts)[:, 0], kind="stable")[: 3 * len(move) + 6]]
    starts = [best[k] for k in distinct(list(best), 1e-3)]
    return state.regions[opponent.index].minima(
        loss, 3 * state.starts + len(move), starts, ties=True
    )
