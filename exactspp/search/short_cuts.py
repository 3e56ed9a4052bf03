"""Few replies with small denominators, so that a reader can follow the proof of a gap."""

from collections.abc import Callable, Iterator, Sequence
from itertools import product
from math import ceil, floor

import numpy as np
from flint import fmpq

from exactspp import schedule
from exactspp.kkt.floats import Vector, floats
from exactspp.kkt.term_lists import value_at
from exactspp.local.descent import Pieces
from exactspp.local.region import FEASIBLE
from exactspp.model.polynomials import terms
from exactspp.model.statement import Side
from exactspp.prover.cases.cuts import cover
from exactspp.search.state import SearchState


def short_cuts(
    state: SearchState, side: Side, least: float, nearby: Sequence[np.ndarray]
) -> list[Vector] | None:
    """Return short points of the opponent that seem to keep the player's loss above `least`."""
    opponent, pool = state.problem.opponent(side), dict[Vector, None]()
    if opponent.definitions or not 0 < len(opponent.variables) <= schedule.FEW_VARIABLES:
        return None
    for denominators in schedule.SHORT_DENOMINATORS:
        known = len(pool)
        pool |= {point: None for q in denominators for point in _neighbours(state, opponent, q)}
        if len(pool) == known:
            continue
        points, table = list(pool), np.array(list(map(floats, pool)))

        def losses(chosen: Sequence[int] | slice, table: np.ndarray = table) -> Pieces:
            return state.numeric.losses(side, table[chosen])

        chosen = covering(state, side, losses, len(points), least, nearby)
        if chosen and len(chosen) <= schedule.FEW_CUTS:
            return [points[k] for k in chosen]
    return None


def covering(
    state: SearchState,
    side: Side,
    losses: Callable[[Sequence[int] | slice], Pieces],
    count: int,
    least: float,
    nearby: Sequence[np.ndarray],
) -> list[int] | None:
    """Return the numbers of few among `count` cuts that seem to keep the loss above `least`.

    `losses` gives those against some of the cuts, and then any against maps.
    """
    region, everyone = state.regions[side.index], losses(slice(None))
    probes = np.vstack([region.samples, *nearby, *state.cut_points(side)])
    for _ in range(schedule.COVERING_ROUNDS):
        above = everyone.values(probes) >= least
        if (chosen := cover(above[~above[:, count:].any(axis=1), :count])) is None:
            break
        minima = region.minima(fewer := losses(chosen), 2 * state.starts, nearby)
        if minima and not region.is_bounded:  # the proof does not end where the box does
            far = region.descend(fewer, minima[0].point, radius=schedule.MOST_RADIUS)
            minima += filter(None, [far])
        if not (missed := [minimum.point for minimum in minima if minimum.value < least]):
            return chosen
        probes = np.vstack([probes, *missed])
    return None


def _neighbours(state: SearchState, side: Side, denominator: int) -> Iterator[Vector]:
    """Yield the corners of the grid's cells around the side's cuts that lie exactly in its set."""
    cuts = state.cut_points(side)[-schedule.MOST_SHORTENED_CUTS :] * denominator
    ranges = ([range(floor(v + 1e-6), ceil(v - 1e-6) + 1) for v in cut] for cut in cuts.tolist())
    corners = list(dict.fromkeys(corner for cell in ranges for corner in product(*cell)))
    if not corners:
        return
    violations = state.numeric.violation(side, np.array(corners, dtype=float) / denominator)
    equalities, inequalities = (list(map(terms, p)) for p in (side.equalities, side.inequalities))
    place = [fmpq(0)] * state.problem.size
    for corner in (c for c, v in zip(corners, violations, strict=True) if v < FEASIBLE):
        point = tuple(fmpq(k, denominator) for k in corner)
        place[side.variables.start : side.variables.stop] = point
        is_on = not any(value_at(h, place) for h in equalities)
        if is_on and all(value_at(g, place) >= 0 for g in inequalities):
            yield point
