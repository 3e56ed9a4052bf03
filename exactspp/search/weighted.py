"""A player against several replies at once, as a game in which the opponent weighs them.

Its KKT equations say that the replies with weight are level, and that no step helps against all.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from flint import fmpq
from scipy import optimize

from exactspp import schedule
from exactspp.kkt.floats import Vector, floats, magnitude
from exactspp.kkt.refinement import Refined
from exactspp.local.complementarity import approx_kkt_point, refine_point
from exactspp.local.descent import smooth_parts
from exactspp.local.formulas import numeric_problem
from exactspp.model.polynomials import Poly, renumbered, ring, total
from exactspp.model.statement import Side, Statement
from exactspp.search.state import SearchState

_ACTIVE = 1e-5


@dataclass(frozen=True)
class PreciseMinimum:
    """A local minimum of a player's worst loss, to the search's working precision."""

    value: fmpq
    point: Vector
    replies: Sequence[Vector]
    is_regular: bool  # and so isolated


class WeightedGame:
    """Its variables are the player's, those of each reply if they `move`, and the weights."""

    def __init__(
        self, state: SearchState, side: Side, replies: Sequence[Vector], move: bool
    ) -> None:
        self._state, self._side, self._replies, self._move = state, side, replies, move
        problem, opponent, count = state.problem, state.problem.opponent(side), len(replies)
        self._own, self._each = len(side.variables), len(opponent.variables) * move
        first = self._own + count * self._each
        self._size = size = first + count * (count > 1)
        self._plain, self._ring = ring(size), ring(size + count * len(problem.definitions))
        losses = [self._copy(k, side.sign * state.numeric.objective) for k in range(count)]
        self._base = losses[0](*[fmpq(0)] * self._ring.nvars())
        self._unit = max(magnitude(loss - self._base) for loss in losses)
        weights = self._ring.gens()[first:size] or [self._ring.constant(1)]
        mean = (w * (loss - self._base) for w, loss in zip(weights, losses, strict=True))
        shares = self._plain.gens()[first:]
        theirs = Side(
            1,
            range(self._own, size),
            (*self._copies(opponent.equalities), *[total(self._plain, shares) - 1] * (count > 1)),
            (*self._copies(opponent.inequalities), *shares),
        )
        own = partial(self._copy, 0, is_plain=True)
        ours = Side(
            0, range(self._own), (*map(own, side.equalities),), (*map(own, side.inequalities),)
        )
        definitions = tuple(
            d.mapped(partial(self._copy, k)) for k in range(count) for d in problem.definitions
        )
        objective = total(self._ring, mean) / self._unit
        self._problem = Statement(None, ("",) * size, objective, (ours, theirs), definitions)

    def solution(
        self, start: np.ndarray, weights: np.ndarray, bits: int = 0, span: float = 1
    ) -> PreciseMinimum | None:
        """Return where Newton's method leads from a move and the weights of the replies.

        `span` is the range of the loss over the opponent's set.
        """
        replies, each = list(self._replies), self._each
        moving = [floats(reply) for reply in replies if self._move]
        guess = np.concatenate([start, *moving, weights[: len(weights) * (len(replies) > 1)]])
        if (refined := self._refined(guess, min(span, 1))) is None:
            return None
        point = (sharp := refined.sharpened(bits)).point
        if self._move:
            replies = [point[self._own + k * each :][:each] for k in range(len(replies))]
        value = self._base + self._unit * self._problem.polynomial(*sharp.place)
        is_regular = not refined.loose_directions().size
        return PreciseMinimum(value, point[: self._own], replies, is_regular)

    def _refined(self, guess: np.ndarray, detail: float) -> Refined | None:
        """A close fit is regular, but too ill-conditioned for the damped steps."""
        numeric, bits = numeric_problem(self._problem, detail), self._state.bits
        is_small = len(guess) <= schedule.MOST_UNDAMPED_UNKNOWNS
        if self._move and is_small and (found := refine_point(numeric, guess, bits, False)):
            return found
        rough = approx_kkt_point(numeric, guess)
        return None if rough is None else refine_point(numeric, rough, bits)

    def _copies(self, constraints: Sequence[Poly]) -> list[Poly]:
        numbers = range(len(self._replies) if self._move else 0)
        return [self._copy(k, g, is_plain=True) for k in numbers for g in constraints]

    def _copy(self, k: int, poly: Poly, is_plain: bool = False) -> Poly:
        """Return a polynomial of the problem at reply k."""
        problem, others = self._state.problem, self._state.problem.opponent(self._side).variables
        places = {i: place for place, i in enumerate(self._side.variables)}
        places |= {i: place for place, i in enumerate(others, self._own + k * self._each)}
        first = self._size + k * len(problem.definitions)
        places |= {i: place for place, i in enumerate(problem.numbered, first)}
        fixed = poly if self._move else poly.subs(dict(zip(others, self._replies[k], strict=True)))
        return renumbered(fixed, self._plain if is_plain else self._ring, places)


def fitted_weights(
    state: SearchState, side: Side, move: np.ndarray, replies: np.ndarray, span: float = 1
) -> np.ndarray:
    """Return weights under which the replies' slopes and the active constraints' nearly cancel."""
    if len(replies) == 1:
        return np.ones(1)
    parts, constraints = (
        smooth_parts(state.numeric.losses(side, replies)),
        state.numeric.constraints[side.index],
    )
    values = parts.values(move).reshape(len(replies), -1)
    is_top = (values >= values.max(axis=1, keepdims=True) - _ACTIVE * span).ravel()
    normals, count = constraints.jacobian(move), len(side.equalities)
    active = normals[count:][constraints.values(move)[count:] < _ACTIVE]
    columns = np.vstack(
        [parts.jacobian(move) * is_top[:, None], -active, normals[:count], -normals[:count]]
    )
    columns /= np.abs(columns[: len(is_top)]).max(initial=1e-300)
    table = np.vstack([columns.T, np.pad(is_top, (0, len(columns) - len(is_top)))])
    found = optimize.nnls(table, np.eye(len(table))[-1], maxiter=100 * len(columns))[0]
    weights = found[: len(is_top)].reshape(values.shape).sum(axis=1)
    return weights / weights.sum() if weights.any() else np.full(len(replies), 1 / len(replies))
