"""Mixed strategies by double oracle: the convex relaxation of the paper's section 7."""

from dataclasses import dataclass

import numpy as np
from flint import fmpq

from exactspp.model.statement import Side
from exactspp.moments.linear import LinearProgram
from exactspp.recognition.rationals import simplest_near
from exactspp.search.state import SearchState


@dataclass(frozen=True)
class Mixture:
    """Weighted points of one player, and the worst mean loss that was found against them."""

    points: np.ndarray
    weights: np.ndarray
    loss: float

    def exact_weights(self, step: fmpq) -> list[fmpq]:
        """Return weights within about `step` that sum to one: simple ones if any, else decimals."""
        simple = [simplest_near(float(weight), step) for weight in self.weights]
        if sum(simple) == 1:
            return simple
        scale = fmpq(10) ** len(str((1 / step).floor()))
        weights = [(simplest_near(float(w), 0.0) * scale).floor() / scale for w in self.weights]
        weights[int(np.argmax(self.weights))] += 1 - sum(weights)
        return weights


def mixtures(state: SearchState, width: float, rounds: int, starts: int) -> list[Mixture]:
    """Return each player's best mixture; their losses sum to less than `width` if all goes well.

    Each best reply is sought from so many `starts`. One that is missed makes a loss look too low.
    """
    pools = [state.cut_points(side) for side in state.sides]
    best: dict[int, Mixture] = {}
    for _ in range(rounds):
        table = state.numeric.losses(state.sides[0], pools[1]).values(pools[0])
        if (weights := _matrix_game(table)) is None:
            break
        replies = []
        for side, pool, own in zip(state.sides, pools, weights, strict=True):
            points, shares = pool[own > 1e-12], own[own > 1e-12] / own[own > 1e-12].sum()
            opponent = state.problem.opponent(side)
            mean = state.numeric.mean_loss(opponent, points, shares)
            support = pools[opponent.index][weights[opponent.index] > 1e-12]
            minima = state.regions[opponent.index].minima(mean, starts, list(support[-6:]))
            if side.index not in best or -minima[0].value < best[side.index].loss:
                best[side.index] = Mixture(points, shares, -minima[0].value)
            replies.append([minimum.point for minimum in minima])
        if best[0].loss + best[1].loss < width:
            break
        pools = [np.vstack([pool, *new]) for pool, new in zip(pools, replies[::-1], strict=True)]
    return [_simplified(state, state.sides[i], mixture, width) for i, mixture in best.items()]


def _simplified(state: SearchState, side: Side, mixture: Mixture, width: float) -> Mixture:
    """Return a mixture of simple fractions next to this one, if that does as well."""
    simple = np.vectorize(lambda value: float(simplest_near(float(value), 3e-3)), otypes=[float])
    points, groups = np.unique(simple(mixture.points), axis=0, return_inverse=True)
    weights = simple(np.bincount(groups.ravel(), mixture.weights))
    points, weights = points[weights > 0], weights[weights > 0]
    if abs(weights.sum() - 1) > 1e-12 or state.numeric.violation(side, points).max() > 1e-12:
        return mixture
    opponent = state.problem.opponent(side)
    mean = state.numeric.mean_loss(opponent, points, weights)
    loss = -state.regions[opponent.index].minima(mean, 3 * state.starts)[0].value
    return Mixture(points, weights, loss) if loss < mixture.loss + width / 100 else mixture


def _matrix_game(table: np.ndarray) -> tuple[np.ndarray, np.ndarray] | None:
    """Return optimal weights on the rows, who minimise, and on the columns."""
    rows, columns = table.shape
    # The unknowns are the weights and the value, which no column exceeds. The weights sum to 1.
    matrix = np.block([[-table.T, np.ones((columns, 1))], [np.ones(rows), 0]])
    program = LinearProgram(
        matrix,
        np.append(np.zeros(columns), -1),
        equal=np.arange(columns + 1) == columns,
        low=np.append(np.zeros(rows), -np.inf),
        tolerance=1e-10,
    )
    vertex = program.approx_minimum(np.append(np.zeros(rows), 1))
    return (vertex.point[:rows], vertex.multipliers[:columns]) if vertex else None
