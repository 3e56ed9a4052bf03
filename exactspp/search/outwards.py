"""A player who is held back by the box of the search, followed outwards.

It comes to rest, or its value runs off to infinity. That proves nothing, but ends a vain search.
"""

from dataclasses import dataclass

import numpy as np

from exactspp import schedule
from exactspp.kkt.floats import nearest_float, vector
from exactspp.local.region import LocalMinimum, Region
from exactspp.model.digits import decimal_text
from exactspp.model.statement import Side
from exactspp.search.state import SearchState
from exactspp.search.upper import UpperSolution

_FARTHEST = 2.0**20  # far beyond every box in which a search looks
_STRIDE = 8


@dataclass(frozen=True)
class Outlook:
    """What lies beyond the box."""

    is_held: bool = False  # whether a best point lies at its edge, or farther out
    rest: np.ndarray | None = None  # a pair at which the player stopped of its own accord
    runaway: str | None = None  # the reason to give up, if it seems to win any amount


def enlarge_boxes(state: SearchState, solution: UpperSolution) -> bool:
    """Enlarge the box of each convex player whom it holds back, and return whether there is one.

    A descent finds such a player's best point at any scale, so a larger box costs nothing, while
    too small a one shows a false gap. With definitions convexity is unknown, and so assumed.
    """
    best, found = [minima[0] for minima in solution.minima], False
    pair = np.concatenate([minimum.point for minimum in best])
    for side, region in zip(state.sides, state.regions, strict=True):
        tasks = [(state.envelope(side), best[side.index])]
        if solution.gap <= solution.noise:
            loss = state.numeric.losses(side, best[1 - side.index].point[None])
            tasks.append((loss, solution.replies[side.index]))
        held = [task for task in tasks if _is_at_edge(region, task[1].point)]
        radius = _STRIDE * region.radius
        if (
            held
            and radius <= schedule.MOST_RADIUS
            and (state.problem.definitions or state.numeric.is_convex_quadratic(side, pair))
        ):
            ends = ((region.descend(p, old.point, radius=radius), old) for p, old in held)
            if any(new and new.value < old.value - solution.noise for new, old in ends):
                region.reach_out(radius)
                found = True
    return found


def _is_at_edge(region: Region, point: np.ndarray) -> bool:
    return not region.is_bounded and bool(np.abs(point).max() > 0.9 * region.radius)


def outlook(state: SearchState) -> Outlook:
    found = Outlook()
    for side, region in zip(state.sides, state.regions, strict=True):
        best = state.seen.best(side)
        if best and _is_at_edge(region, best.point):
            found = _followed(state, side, best.point)
            if found.runaway or found.rest is not None:
                break
    return found


def _followed(state: SearchState, side: Side, start: np.ndarray) -> Outlook:
    replies, losses = state.cut_points(state.problem.opponent(side)), list[float]()
    radius = state.regions[side.index].radius
    while len(replies) and (radius < _FARTHEST or len(losses) < 3):
        radius *= _STRIDE
        move, replies = _secured(state, side, start, replies, radius)
        if move is None:
            return Outlook(True)
        if np.abs(start := move.point).max() < 0.9 * radius:
            return Outlook(True, np.concatenate([start, replies[-1]][:: side.sign]))
        losses.append(move.value)
    drops = -np.diff(losses)
    if len(drops) < 2 or not drops[-1] > 1.5 * drops[-2] > 1e-3:
        return Outlook(True)
    value = decimal_text(state.objective_value(side, losses[-1]), 3)
    against = "" if state.problem.lone_player else ", whatever the reply"
    reason = (
        f"the value seems to run off to {('minus', 'plus')[side.index]} infinity: far out in "
        f"{side.letter.upper()}, F reaches {value}{against}. That is not proved. Check the signs, "
        "and whether a constraint is missing."
    )
    return Outlook(True, runaway=reason)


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
        replies = np.vstack([replies, answer.point]) if opponent.variables else replies
        pair = np.concatenate([move.point, answer.point][:: side.sign])
        loss = side.sign * nearest_float(state.precise_value(vector(pair)))  # floats cancel far out
        if best is None or loss < best.value:
            best = LocalMinimum(loss, move.point)
    return best, replies
