"""Points that a proof of completeness fails to exclude: beaten, missing, or one of a continuum."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from flint import fmpq

from exactspp import schedule
from exactspp.algebra.linear import ONE
from exactspp.checker.proofs import Reply, SaddlePair
from exactspp.kkt.floats import Vector, floats, vector
from exactspp.local.region import FEASIBLE, distinct, is_near
from exactspp.model.caching import cached_property
from exactspp.model.statement import Side
from exactspp.prover.complete.reduction import Axes
from exactspp.search.exact_replies import outer_reply
from exactspp.search.lower import LowerLevel
from exactspp.search.state import SearchState

_PLAINLY = 1e-5  # by which a reply must beat a rival, whose digits are few
_CLUSTER, _CLOSE = 4, 0.25  # so many points within such a distance look like a continuum


class Continuum(Exception):
    """There seem to be infinitely many saddle points."""


class Missing(Exception):
    """A further saddle point is proved."""

    def __init__(self, pair: SaddlePair) -> None:
        self.pair = pair  # of the presolved problem


class Beaten(Exception):
    """Some replies, which the proof should use, beat its rivals."""

    def __init__(self, replies: list[Reply]) -> None:
        self.replies = replies


class Rivals:
    """Examines displacements of one player from a saddle point, in the user's variables."""

    def __init__(self, state: SearchState, lower: LowerLevel, side: Side, pair: Vector) -> None:
        self._state, self._lower, self._pair = state, lower, pair
        self._outer, self._side = side, state.sides[side.index]

    @cached_property
    def axes(self) -> Axes:
        """Those of the search; just their units, if they mix lifted definitions in."""
        presolved, variables = self._state.presolved, self._side.variables
        origins, coordinates = presolved.lowering.lifting.origins, presolved.coordinates
        old, new = (
            {origins[k]: {origins[j]: c for j, c in rows[k].items() if j != ONE} for k in variables}
            for rows in (coordinates.outer, coordinates.inner)
        )
        if len(variables) == len(self._outer.variables):
            return Axes(old, new)
        units = {i: max(map(abs, row.values())) for i, row in old.items()}
        return Axes(
            {i: {i: u} for i, u in units.items()}, {i: {i: 1 / u} for i, u in units.items()}
        )

    @property
    def samples(self) -> np.ndarray:
        own = floats([self._pair[i] for i in self._outer.variables])
        points = self._state.regions[self._side.index].samples
        outer = partial(self._state.presolved.outer_point, self._side)
        return np.reshape([floats(outer(vector(p))) - own for p in points], (-1, len(own)))

    def examine(self, rivals: np.ndarray) -> None:
        """Raise what the rivals show, if anything."""
        origin, *points = map(self._inner, [np.zeros(rivals.shape[1]), *rivals])
        points = [point for point in points if not is_near(point, origin, 1e-3)]
        cluster, replies = _cluster([origin, *points]), list[np.ndarray]()
        if cluster and not any(self._is_beaten(point, replies) for point in cluster):
            raise Continuum
        examined = points[: schedule.MOST_EXAMINED_RIVALS]
        unbeaten = [point for point in examined if not self._is_beaten(point, replies)]
        if exact := [r for r in map(self._exact, replies) if r is not None]:
            raise Beaten(exact)
        for point in map(self._lower.polished, unbeaten):
            if self._is_joined(origin, point):
                raise Continuum
            if pair := self._lower.examine(point):
                raise Missing(pair)

    def _is_joined(self, a: np.ndarray, b: np.ndarray) -> bool:
        """Whether the segment between two pairs seems to hold only saddle points."""
        numeric = self._state.numeric
        return not is_near(a, b, 0.01) and all(
            numeric.violation(self._side, numeric.split(point)[self._side.index]) < FEASIBLE
            and not self._lower.replies(point).refute(1e-11)
            for point in between(a, b)
        )

    def _inner(self, displacement: np.ndarray) -> np.ndarray:
        steps = dict(zip(self._outer.variables, vector(displacement), strict=True))
        pair = [value + steps.get(i, 0) for i, value in enumerate(self._pair)]
        return floats(self._state.presolved.inner_point(pair, 64))

    def _is_beaten(self, point: np.ndarray, replies: list[np.ndarray]) -> bool:
        """If it takes a further reply, that is added."""
        state, index = self._state, self._side.index
        loss = self._side.sign * state.numeric.value(point)
        if replies:
            losses = state.numeric.losses(self._side, np.array(replies))
            if losses.values(state.numeric.split(point)[index]).max() > loss + 100 * _PLAINLY:
                return True
        better = self._lower.replies(point).better(1 - index, _PLAINLY)
        replies += [minimum.point for minimum in better[:1]]
        return bool(better)

    def _exact(self, reply: np.ndarray) -> Reply | None:
        opponent = self._state.problem.opponent(self._side)
        found = outer_reply(self._state, opponent, vector(reply), fmpq(1, 1000))
        return found[1] if found and not found[0].box else None


def between(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    """Return a few points of the segment, as rows. They are uneven, so as to miss a pattern."""
    return a + np.array([[0.31], [0.5], [0.83]]) * (b - a)


def _cluster(points: Sequence[np.ndarray]) -> list[np.ndarray]:
    """Return a few distinct points that lie close together, or none."""
    for centre in points:
        close = [point for point in points if is_near(centre, point, _CLOSE)]
        if len(apart := distinct(close, 0.01)) >= _CLUSTER:
            return [close[k] for k in apart[:_CLUSTER]]
    return []
