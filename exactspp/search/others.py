"""The other saddle points, once one is proved. Being a product, they are sought half by half."""

from collections.abc import Iterator

import numpy as np

from exactspp.checker.proofs import Identity, Refutation, SaddlePair
from exactspp.kkt.complementarity import approx_kkt_point, independent_rows
from exactspp.model.polynomials import embed
from exactspp.model.problem import Side
from exactspp.prover.ansatz import spread
from exactspp.prover.scalars import approx_floats, approx_matrix
from exactspp.search.arena import TIE, Arena
from exactspp.search.descent import Pieces
from exactspp.search.local import FEASIBLE, distinct, is_near
from exactspp.search.lower import LowerLevel, replaced
from exactspp.search.relaxed import passes_cuts

MOST_PER_PLAYER = 32


def other_pairs(arena: Arena, first: SaddlePair) -> Iterator[SaddlePair]:
    """Yield proofs of further saddle points, each sharing one half with the first."""
    point, lower = _floats(first), LowerLevel(arena)
    # A convex problem's saddle points are one, or infinitely many.
    sides = [
        side
        for side, refutation in zip(arena.sides, first.refutations, strict=True)
        if not (
            _shows_uniqueness(first, side, refutation)
            or arena.landscape.is_convex_quadratic(side, point)
        )
    ]
    for side, own in zip(arena.sides, arena.landscape.split(point), strict=True):
        arena.add_cut(side, own)
    for side in sides:
        yield from _other_halves(arena, lower, side, point)


def _shows_uniqueness(pair: SaddlePair, side: Side, refutation: Refutation) -> bool:
    """A tie makes every square vanish, and enough linear ones leave no room for that."""
    blocks = refutation.blocks if isinstance(refutation, Identity) else ()
    squared = [
        spread(pair.constants, b) for block in blocks if not block.factors for b in block.basis
    ]
    squared += [spread(pair.constants, embed(h, pair.constants.ring)) for h in side.equalities]
    zero = pair.constants.ring.constant(0)
    rows = [
        [parts.get((i,), zero) for i in side.variables]
        for parts in squared
        if max(map(len, parts), default=0) == 1
    ]
    return len(independent_rows(approx_matrix(pair.constants, rows))) == len(side.variables)


def _other_halves(
    arena: Arena, lower: LowerLevel, side: Side, point: np.ndarray
) -> Iterator[SaddlePair]:
    parts, region = arena.landscape.split(point), arena.regions[side.index]
    known, seen = [parts[side.index]], [parts[side.index]]
    pieces: Pieces = arena.landscape.losses(side, parts[1 - side.index][None])
    count, loss = 6 * arena.starts, side.sign * arena.landscape.value(point)
    most = loss + lower.slack(point) * (1 + abs(loss))
    for _ in range(4):
        lows = region.lows(pieces, count)
        ties = [low.point for low in lows if low.value <= most]
        fresh = [ties[k - len(seen)] for k in distinct(seen + ties, 1e-3) if k >= len(seen)]
        seen += fresh
        cuts = len(arena.cuts[1 - side.index])
        for tie in fresh:
            start = replaced(point, side, tie)
            if not passes_cuts(arena, start, lower.slack(start) + 1e-5):
                continue
            if len(known) >= MOST_PER_PLAYER or _is_in_continuum(arena, lower, side, start):
                return
            moved = approx_kkt_point(arena.landscape, start)
            moved = moved if moved is not None and is_near(moved, start, 1e-2) else None
            if any(_joined(arena, side, point, tie, k) for k in known):
                continue
            if pair := lower.settle(start if moved is None else moved):
                known.append(arena.landscape.split(_floats(pair))[side.index])
                yield pair
        if len(arena.cuts[1 - side.index]) > cuts:
            pieces = arena.envelope(side)  # steers clear of the ties that were refuted
        elif len(ties) < count / 3 or len(known) < len(seen) / 2 or not fresh:
            return
        else:
            count *= 3
            region.widen()


def _is_in_continuum(arena: Arena, lower: LowerLevel, side: Side, point: np.ndarray) -> bool:
    """Whether a push leads to another saddle point close by, and half the push to a third."""
    parts, region = arena.landscape.split(point), arena.regions[side.index]
    own, loss = parts[side.index], side.sign * arena.landscape.value(point)
    pieces = arena.landscape.losses(side, parts[1 - side.index][None])
    push = region.samples[len(region.samples) // 2] - own
    found = [own]
    for length in (0.16, 0.08):
        low = region.descend(pieces, own + length * push / (np.abs(push).max() + 1e-9))
        if low is None or low.value > loss + 1e-12 or not is_near(own, low.point, 0.2):
            return False
        if any(is_near(low.point, other, 0.01) for other in found):
            return False
        found.append(low.point)
    return not any(lower.replies(replaced(point, side, p)).refute(1e-10) for p in found[1:])


def _joined(arena: Arena, side: Side, point: np.ndarray, a: np.ndarray, b: np.ndarray) -> bool:
    """Whether the segment from a to b seems to hold only saddle points."""
    loss = side.sign * arena.landscape.value(point)
    between = a + np.array([[0.31], [0.5], [0.83]]) * (b - a)
    return bool(
        arena.landscape.violation(side, between).max() < FEASIBLE
        and arena.envelope(side).values(between).max() <= loss + TIE * (1 + abs(loss))
    )


def _floats(pair: SaddlePair) -> np.ndarray:
    return np.array(approx_floats(pair.constants, pair.point))
