"""One player's minima in high precision, for ties and gaps that double precision cannot see."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from flint import fmpq

from exactspp.kkt.floats import Polys, Vector, floats, magnitude
from exactspp.local.complementarity import approx_kkt_point, refine_point
from exactspp.local.problem import FloatProblem
from exactspp.local.region import is_near
from exactspp.model.polynomials import Poly, embed, ring
from exactspp.model.statement import Side, Statement
from exactspp.search.state import SearchState


@dataclass(frozen=True)
class PreciseMinimum:
    """A local minimum, to the search's working precision."""

    value: fmpq
    point: Vector
    is_regular: bool  # and so isolated


def magnified_minima(state: SearchState, side: Side, opponent: Vector) -> list[np.ndarray]:
    """Return the minima of a loss that is too nearly constant to see; of any other, none."""
    loss = _loss(state, side, opponent)
    loss -= loss(*[fmpq(0)] * state.problem.size)
    if not fmpq(2) ** -(state.bits // 2) < magnitude(loss) < fmpq(1, 10**5):
        return []
    pieces = Polys.of([loss / magnitude(loss)], side.variables)
    return [minimum.point for minimum in state.regions[side.index].minima(pieces, 2 * state.starts)]


def _loss(state: SearchState, side: Side, opponent: Vector) -> Poly:
    others = state.problem.opponent(side).variables
    return side.sign * state.numeric.objective.subs(dict(zip(others, opponent, strict=True)))


def precise_minimum(
    state: SearchState, side: Side, opponents: Sequence[Vector], start: np.ndarray, bits: int = 0
) -> PreciseMinimum | None:
    """Return the minimum next to `start` of the player's worst loss against the opponents."""
    size, first = len(side.variables), side.variables.start
    target = ring(size + 1)

    def own(poly: Poly) -> Poly:
        return embed(poly, target, -first)

    losses = [own(_loss(state, side, opponent)) for opponent in opponents]
    base = losses[0](*[fmpq(0)] * (size + 1))
    unit, worst = max(magnitude(loss - base) for loss in losses), target.gen(size)
    losses = [(loss - base) / unit for loss in losses]
    limits = (*map(own, side.inequalities), *(worst - loss for loss in losses))
    alone = Side(0, range(size + 1), tuple(map(own, side.equalities)), limits)
    nobody = Side(1, range(size + 1, size + 1), (), ())
    numeric = FloatProblem(Statement(None, ("",) * (size + 1), worst, (alone, nobody)))
    height = Polys.of(losses, range(size)).values(start).max()
    rough = approx_kkt_point(numeric, np.append(start, height))
    refined = None if rough is None else refine_point(numeric, rough, state.bits)
    if refined is None or not is_near(floats(refined.point[:size]), start, 1e-3):
        return None
    point = refined.sharpened(bits).point
    return PreciseMinimum(
        base + unit * point[size], point[:size], not refined.loose_directions().size
    )
