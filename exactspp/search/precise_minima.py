"""One player's minima in high precision, for ties and gaps that double precision cannot see."""

from collections.abc import Sequence

import numpy as np
from flint import fmpq

from exactspp.kkt.floats import Polys, Vector, floats, magnitude
from exactspp.local.region import is_near
from exactspp.model.statement import Side
from exactspp.search.state import SearchState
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
    """Return the minimum next to `start` of the player's worst loss against those moves."""
    weights = fitted_weights(state, side, start, np.array(list(map(floats, opponents))))
    found = WeightedGame(state, side, opponents, move=False).solution(start, weights, bits)
    return found if found and is_near(floats(found.point), start, 1e-3) else None
