"""One player's minima in high precision, for ties and gaps that double precision cannot see."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from flint import fmpq

from exactspp.kkt.complementarity import approx_kkt_point
from exactspp.kkt.floats import Landscape, Polys, magnitude
from exactspp.kkt.newton import Vector, floats
from exactspp.kkt.refinement import refine
from exactspp.model.polynomials import Poly, embed, ring
from exactspp.model.problem import Problem, Side
from exactspp.search.arena import Arena
from exactspp.search.local import is_near


@dataclass(frozen=True)
class SharpLow:
    """A local minimum, to the arena's working precision."""

    value: fmpq
    point: Vector
    is_regular: bool  # and so isolated


def magnified_lows(arena: Arena, side: Side, opponent: Vector) -> list[np.ndarray]:
    """Return the minima of a loss that is too nearly constant to see; of any other, none."""
    loss = _loss(arena, side, opponent)
    loss -= loss(*[fmpq(0)] * arena.problem.size)
    if not fmpq(2) ** -(arena.bits // 2) < magnitude(loss) < fmpq(1, 10**5):
        return []
    pieces = Polys.of([loss / magnitude(loss)], side.variables)
    return [low.point for low in arena.regions[side.index].lows(pieces, 2 * arena.starts)]


def _loss(arena: Arena, side: Side, opponent: Vector) -> Poly:
    others = arena.problem.opponent(side).variables
    return side.sign * arena.landscape.objective.subs(dict(zip(others, opponent, strict=True)))


def polished(
    arena: Arena, side: Side, opponents: Sequence[Vector], start: np.ndarray, bits: int = 0
) -> SharpLow | None:
    """Return the minimum next to `start` of the player's worst loss against the opponents."""
    size, first = len(side.variables), side.variables.start
    target = ring(size + 1)

    def own(poly: Poly) -> Poly:
        return embed(poly, target, -first)

    losses = [own(_loss(arena, side, opponent)) for opponent in opponents]
    base = losses[0](*[fmpq(0)] * (size + 1))
    unit, worst = max(magnitude(loss - base) for loss in losses), target.gen(size)
    losses = [(loss - base) / unit for loss in losses]
    limits = (*map(own, side.inequalities), *(worst - loss for loss in losses))
    alone = Side(0, range(size + 1), tuple(map(own, side.equalities)), limits)
    nobody = Side(1, range(size + 1, size + 1), (), ())
    landscape = Landscape(Problem._exact(None, ("",) * (size + 1), worst, (alone, nobody)))
    height = Polys.of(losses, range(size)).values(start).max()
    rough = approx_kkt_point(landscape, np.append(start, height))
    refined = None if rough is None else refine(landscape, rough, arena.bits)
    if refined is None or not is_near(floats(refined.point[:size]), start, 1e-3):
        return None
    point = refined.sharpened(bits).point
    return SharpLow(base + unit * point[size], point[:size], not refined.loose_directions().size)
