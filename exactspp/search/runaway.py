"""The sight of a value that runs off to infinity. It proves nothing, but ends a vain search."""

import numpy as np

from exactspp.kkt.floats import vector
from exactspp.local.region import LocalMinimum
from exactspp.model.digits import decimal_text
from exactspp.model.statement import Side
from exactspp.search.state import SearchState

_FARTHEST = 2.0**20  # far beyond every box in which a search looks
_STRIDE = 8


def is_at_edge(state: SearchState, side: Side) -> bool:
    """Whether the player's best point so far is held back by the box of the search."""
    best, region = state.seen.best(side), state.regions[side.index]
    return best is not None and np.abs(best.point).max(initial=0) > 0.9 * region.radius


def runaway(state: SearchState) -> str | None:
    """Return the reason to give up, if one player seems to win any amount by going far out."""
    for side in state.sides:
        is_leaving = not state.regions[side.index].is_bounded and is_at_edge(state, side)
        if is_leaving and (loss := _last_loss(state, side)) is not None:
            value = decimal_text(state.objective_value(side, loss), 3)
            against = "" if state.problem.is_minimisation else ", whatever the reply"
            return (
                f"the value seems to run off to {('minus', 'plus')[side.index]} infinity: far "
                f"out in {side.letter.upper()}, F reaches {value}{against}. That is not "
                "proved. Check the signs, and whether a constraint is missing."
            )
    return None


def _last_loss(state: SearchState, side: Side) -> float | None:
    """Follow the player outwards, and return its worst loss if that falls ever faster."""
    move, losses = state.seen.best(side), list[float]()
    replies = state.cut_points(state.problem.opponent(side))
    radius = state.regions[side.index].radius
    while move is not None and len(replies) and radius < _FARTHEST:
        radius *= _STRIDE
        move, replies = _secured(state, side, move.point, replies, radius)
        if move is None or np.abs(move.point).max() < radius / 2:
            return None
        losses.append(move.value)
    drops = -np.diff(losses)
    return losses[-1] if len(drops) > 1 and drops[-1] > 1.5 * drops[-2] > 1e-3 else None


def _secured(
    state: SearchState, side: Side, start: np.ndarray, replies: np.ndarray, radius: float
) -> tuple[LocalMinimum | None, np.ndarray]:
    """Return a good point within the radius with its worst loss, and the replies with new ones."""
    opponent, region = state.problem.opponent(side), state.regions[side.index]
    theirs, best = state.regions[opponent.index], None
    for _ in range(3 if opponent.variables else 1):
        pieces = state.numeric.losses(side, replies)
        ends = (region.descend(pieces, k * start, radius=radius) for k in (_STRIDE, 1))
        if (move := min(filter(None, ends), key=lambda end: end.value, default=None)) is None:
            break
        gains = state.numeric.losses(opponent, move.point[None])
        answers = theirs.minima(gains, state.starts, [replies[np.argmin(gains.values(replies))]])
        if answers and not theirs.is_in_view:
            answers += filter(None, [theirs.descend(gains, answers[0].point, radius=radius**2)])
        if (answer := min(answers, key=lambda end: end.value, default=None)) is None:
            break
        replies = np.vstack([replies, answer.point])
        pair = np.concatenate([move.point, answer.point][:: side.sign])
        loss = side.sign * float(state.numeric.objective(*vector(pair)))  # floats cancel far out
        if best is None or loss < best.value:
            best = LocalMinimum(loss, move.point)
    return best, replies
