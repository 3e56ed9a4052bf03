"""The other saddle points, once one is proved. Being a product, they are sought half by half."""

from collections.abc import Iterator

import numpy as np

from exactspp import schedule
from exactspp.checker.proofs import SaddlePair
from exactspp.local.descent import Pieces
from exactspp.local.region import FEASIBLE, distinct, is_near
from exactspp.model.statement import Side
from exactspp.prover.identities.scalars import approx_floats
from exactspp.search.lower import LowerLevel, replaced
from exactspp.search.relaxed import passes_cuts
from exactspp.search.rivals import Continuum, between
from exactspp.search.state import TIE, SearchState


def other_pairs(
    state: SearchState, lower: LowerLevel, side: Side, point: np.ndarray
) -> Iterator[SaddlePair]:
    """Yield proofs of saddle points with another half for this player. Raise `Continuum` at one."""
    for player, own in zip(state.sides, state.numeric.split(point), strict=True):
        state.add_cut(player, own)
    if not state.numeric.is_convex_quadratic(side, point):  # else its ties are not isolated
        yield from _other_halves(state, lower, side, point)


def _other_halves(
    state: SearchState, lower: LowerLevel, side: Side, point: np.ndarray
) -> Iterator[SaddlePair]:
    parts, region = state.numeric.split(point), state.regions[side.index]
    known, seen = [parts[side.index]], [parts[side.index]]
    pieces: Pieces = state.numeric.losses(side, parts[1 - side.index][None])
    count, loss = 6 * state.starts, side.sign * state.numeric.value(point)
    most = loss + lower.slack(point) * (1 + abs(loss))
    for _ in range(4):
        minima = region.minima(pieces, count)
        ties = [minimum.point for minimum in minima if minimum.value <= most]
        fresh = [ties[k - len(seen)] for k in distinct(seen + ties, 1e-3) if k >= len(seen)]
        seen += fresh
        cuts = len(state.cuts[1 - side.index])
        for tie in fresh:
            start = replaced(point, side, tie)
            if not passes_cuts(state, start, lower.slack(start) + 1e-5):
                continue
            if len(known) >= schedule.MOST_LISTED_POINTS:
                return
            if _is_in_continuum(state, lower, side, start):
                raise Continuum
            if any(_segment_passes_cuts(state, side, point, tie, k) for k in known):
                continue
            if pair := lower.examine(lower.polished(start)):
                known.append(state.numeric.split(_floats(pair))[side.index])
                yield pair
        if len(state.cuts[1 - side.index]) > cuts:
            pieces = state.envelope(side)  # steers clear of the ties that were refuted
        elif len(ties) < count / 3 or len(known) < len(seen) / 2 or not fresh:
            return
        else:
            count *= 3
            region.widen()


def _is_in_continuum(state: SearchState, lower: LowerLevel, side: Side, point: np.ndarray) -> bool:
    """Whether a push leads to another saddle point close by, and half the push to a third."""
    parts, region = state.numeric.split(point), state.regions[side.index]
    own, loss = parts[side.index], side.sign * state.numeric.value(point)
    pieces = state.numeric.losses(side, parts[1 - side.index][None])
    push = region.samples[len(region.samples) // 2] - own
    found = [own]
    for length in (0.16, 0.08):
        minimum = region.descend(pieces, own + length * push / (np.abs(push).max() + 1e-9))
        if minimum is None or minimum.value > loss + 1e-12 or not is_near(own, minimum.point, 0.2):
            return False
        if any(is_near(minimum.point, other, 0.01) for other in found):
            return False
        found.append(minimum.point)
    return not any(lower.replies(replaced(point, side, p)).refute(1e-10) for p in found[1:])


def _segment_passes_cuts(
    state: SearchState, side: Side, point: np.ndarray, a: np.ndarray, b: np.ndarray
) -> bool:
    """Whether the segment from a to b is feasible, and no cut so far beats it."""
    loss = side.sign * state.numeric.value(point)
    inner = between(a, b)
    return bool(
        state.numeric.violation(side, inner).max() < FEASIBLE
        and state.envelope(side).values(inner).max() <= loss + TIE * (1 + abs(loss))
    )


def _floats(pair: SaddlePair) -> np.ndarray:
    return np.array(approx_floats(pair.constants, pair.point))
