"""Seeded local search over one player's set. It proposes; nothing here is proved."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse, spatial

from exactspp import schedule
from exactspp.kkt.floats import Polys
from exactspp.kkt.matrices import least_squares
from exactspp.local.box import Box, approx_box
from exactspp.local.constraints import EXACT, SetConstraints
from exactspp.local.descent import Pieces, approx_box_minimiser, approx_minimiser, smooth_parts
from exactspp.local.problem import NumericProblem
from exactspp.local.shortcuts import Memory, seem_stationary, seem_to_drain
from exactspp.local.sparse_descent import approx_sparse_minimiser
from exactspp.local.sweeps import swept
from exactspp.local.trees import approx_tree_minimiser
from exactspp.model import deadline
from exactspp.model.caching import cached_property
from exactspp.model.statement import Side

FEASIBLE = 1e-8
_FAR = 300.0  # a set that reaches a quarter of this way is searched in a box only
_DIAGONAL = (-1.5, -1, -0.5, 0.5, 1, 1.5)
_NEIGHBOURS = 5
_DEARER = 5  # in many variables, a random start costs more and is less likely to help
_DEEPER = 3  # times the rise to its neighbours, that a sample may lie above its basin's floor
_SURE = 2  # samples
_THOROUGH = 20  # starts


@dataclass(frozen=True)
class LocalMinimum:
    """A point with its value: mostly where a descent has ended."""

    value: float
    point: np.ndarray


class Region:
    """One player's set. A wide or unbounded one is searched in a box that grows with `widen`."""

    def __init__(self, numeric: NumericProblem, side: Side) -> None:
        self.side, self.size = side, len(side.variables)
        self._constraints = numeric.constraints[side.index]
        self._random = np.random.default_rng(side.index)
        self._effort = schedule.FIRST
        self._found = np.zeros((0, self.size))
        self._stated = SetConstraints(self._constraints, len(side.equalities))
        self._memory, self._reach = Memory(), 0.0
        crowded = min(self.size, len(self._constraints)) > schedule.MOST_DENSE_VARIABLES // 2
        self._is_large = crowded or self.size > schedule.MOST_DENSE_VARIABLES

    @cached_property
    def box(self) -> Box:
        return approx_box(self._constraints, len(self.side.equalities))

    @property
    def unbounded_variables(self) -> np.ndarray:
        """A truth value for each. This is a guess, which only steers the search and its advice."""
        return np.isinf(self.box.high - self.box.low) & self._reaches_far

    @property
    def is_bounded(self) -> bool:
        return not self.unbounded_variables.any()

    @property
    def is_in_view(self) -> bool:
        """Whether the set seems small enough to be searched as a whole."""
        return not self._reaches_far.any()

    @cached_property
    def _reaches_far(self) -> np.ndarray:
        """The box of a small polyhedron tells. Otherwise points are projected from afar."""
        may = np.maximum(-self.box.low, self.box.high) >= _FAR / 4
        is_linear = self._constraints.monomials.degree <= 1
        if not may.any() or (is_linear and self.size <= schedule.MOST_BOXED_VARIABLES):
            return may
        far = self._random.standard_normal((2 if self._is_large else 8, self.size))
        landed = self.projected(_FAR * np.vstack([far, -far, np.abs(far), -np.abs(far)]))
        return may & (np.abs(landed).max(axis=0, initial=0) >= _FAR / 4)

    @property
    def radius(self) -> float:
        return np.inf if self.is_in_view else float(max(self._effort.radius, self._reach))

    def widen(self) -> None:
        """Search a larger box, from more samples."""
        self._effort = schedule.LEVELS[min(self._effort.level + 1, len(schedule.LEVELS) - 1)]
        self._memory = Memory()
        self._resample()

    def reach_out(self, radius: float) -> None:
        """Search a box of at least this size from now on, with no more effort."""
        self._reach, self._memory = radius, Memory()

    def include(self, points: Sequence[np.ndarray]) -> None:
        """Add points found by other means to the samples."""
        self._found = np.vstack([self._found, *points])
        if len(points):
            self._resample()

    def remember(self, points: Sequence[np.ndarray]) -> None:
        """Add feasible points to the samples, and leave the others as they are."""
        self._found = np.vstack([self._found, *points])
        self.__dict__["samples"] = np.vstack([self.samples, *points])
        self.__dict__.pop("_neighbours", None)

    def _resample(self) -> None:
        self.__dict__.pop("samples", None)
        self.__dict__.pop("_neighbours", None)

    @property
    def is_sampled(self) -> bool:
        return "samples" in self.__dict__

    @cached_property
    def samples(self) -> np.ndarray:
        """Feasible points, inside the set and on its faces; none if none was found."""
        if not self.size:
            return np.zeros((1, 0))
        count = int(np.clip(2e5 / self.size / (self.size + len(self._constraints)), 12, 240))
        count *= self._effort.samples
        reach = 4.0 if self.is_in_view else self.radius
        spreads = np.exp(self._random.uniform(np.log(0.3), np.log(reach), (count, 1)))
        starts = np.vstack([self._found, spreads * self._random.uniform(-1, 1, (count, self.size))])
        if self.size > schedule.FEW_VARIABLES:  # random coordinates never agree, as a chain's may
            starts = np.vstack([np.outer(_DIAGONAL, np.ones(self.size)), starts])
        points = self.projected(starts)
        if len(points) and self.is_in_view:  # from all around the set, to land on all its corners
            middle, extent = points.mean(axis=0), np.ptp(points, axis=0)
            around = middle + 3 * extent * self._random.uniform(-1, 1, (count // 2, self.size))
            points = np.vstack(
                [points[: len(self._found) + 2 * count // 3], self.projected(around)]
            )
        if len(points) < 4:  # a thin or singular set
            pulls = (_Distance(start) for start in starts[: self._effort.descents])
            minima = (self.descend(pull, pull.centre) for pull in pulls)
            points = np.vstack(
                [points, *(minimum.point for minimum in minima if minimum is not None)]
            )
        inside = np.abs(points).max(axis=1) <= self.radius
        points = points[inside] if inside.any() else points
        return points[np.sort(np.unique(points.round(5), axis=0, return_index=True)[1])]

    def minima(
        self, pieces: Pieces, count: int, starts: Sequence[np.ndarray] = (), ties: bool = False
    ) -> list[LocalMinimum]:
        """Return distinct local minima of max(pieces), lowest first, from `count` samples.

        With `ties`, some descents are made for sure: only their ends show a valley of minima.
        """
        if not self.size:
            return [LocalMinimum(float(pieces.values(np.zeros(0)).max()), np.zeros(0))]
        samples, floors = self._best_samples(pieces, count)
        points = np.array([*starts, *samples]).reshape(-1, self.size)
        floors = np.append(np.full(len(starts), -np.inf), floors)
        found = self._ends(pieces, points, floors, len(starts) + _SURE if ties else 0)
        found.sort(key=lambda minimum: minimum.value)
        return [found[k] for k in distinct([minimum.point for minimum in found])]

    def _best_samples(self, pieces: Pieces, count: int) -> tuple[np.ndarray, np.ndarray]:
        """Return them, and how low each may lead, to judge by the rise to its neighbours."""
        if not (count := self._affordable(count)) or not len(self.samples):
            return np.zeros((0, self.size)), np.zeros(0)
        heights = pieces.values(self.samples).max(axis=1)
        order, rises = (
            np.argsort(heights, kind="stable"),
            heights[self._neighbours] - heights[:, None],
        )
        # A sample that is below its neighbours stands for a basin of its own.
        pits = (rises >= -1e-9).all(axis=1)
        ranked = order[pits[order]][:count]
        if count > _THOROUGH:  # a narrow basin may lie next to a wide one
            ranked = np.append(ranked, order[~pits[order]][: count - len(ranked)])
        return self.samples[ranked], heights[ranked] - _DEEPER * rises[ranked].max(axis=1)

    def _ends(
        self, pieces: Pieces, starts: np.ndarray, floors: np.ndarray, sure: int
    ) -> list[LocalMinimum]:
        """Descend from the starts. Where samples lie close, skip those that promise nothing new."""
        found, known = list[LocalMinimum](), self._memory.of(pieces)
        new = starts[[start.tobytes() not in known for start in starts]]
        if len(new) and not self._is_large:
            known |= {p.tobytes(): p for p in new[seem_stationary(pieces, self._stated, new)]}
        may_skip = self.size <= schedule.FEW_VARIABLES and not self._effort.doubts
        is_due, compared = np.array([start.tobytes() not in known for start in starts]), 0
        for k, start in enumerate(starts):
            while may_skip and k >= sure and is_due[k] and compared < len(found):
                pit, compared = found[compared], compared + 1
                is_due &= floors <= pit.value + 1e-6
                if len(rest := k + np.flatnonzero(is_due[k:])):
                    is_due[rest] = ~seem_to_drain(pieces, self._stated, starts[rest], pit.point)
            if (end := known.get(start.tobytes())) is not None:
                minimum: LocalMinimum | None = LocalMinimum(float(pieces.values(end).max()), end)
            else:
                minimum = self._no_worse(pieces, start, found) if is_due[k] else None
            if minimum is not None:
                known[start.tobytes()] = minimum.point
                if not any(is_near(minimum.point, other.point, 1e-12) for other in found):
                    found.append(minimum)
        return found

    def _no_worse(
        self, pieces: Pieces, start: np.ndarray, known: Sequence[LocalMinimum]
    ) -> LocalMinimum | None:
        """A descent may fail or overshoot, and then a feasible start stands."""
        minimum, height = self.descend(pieces, start, known), float(pieces.values(start).max())
        if (minimum is not None and minimum.value < height) or not self.holds(start):
            return minimum
        return LocalMinimum(height, start)

    def promising(self, loss: Polys, guesses: np.ndarray, count: int) -> list[np.ndarray]:
        """Return the best starts that come of many guesses, by moves that keep to the set."""
        box = self.box.within(min(self.radius, _FAR))
        free = (i for i in range(self.size) if i not in self._stated.linked)
        points = swept(loss, box, free, guesses.clip(box.low, box.high))
        points = points[np.argsort(loss.values(points)[:, 0], kind="stable")]
        return [points[k] for k in distinct(list(points), 0.05)[: self._affordable(count)]]

    def best_on_grid(self, loss: Polys) -> np.ndarray | None:
        """Return a start next to the lowest point, if the set is a box and the loss a tree."""
        if self._stated.linked:
            return None
        box = self.box.within(min(self.radius, _FAR))
        grid = np.linspace(box.low, box.high, schedule.GRID_POINTS)
        is_box = np.abs(self._stated.violations(grid)).max(initial=0) < FEASIBLE
        return approx_tree_minimiser(loss, grid) if is_box else None

    def _affordable(self, count: int) -> int:
        return -(-count // _DEARER) if self._is_large else count

    def descend(
        self,
        pieces: Pieces,
        start: np.ndarray,
        known: Sequence[LocalMinimum] = (),
        radius: float | None = None,
    ) -> LocalMinimum | None:
        """Return the feasible local minimum that a descent from `start` ends in, if any."""
        deadline.check()
        pieces = smooth_parts(pieces)
        radius, ends = radius or self.radius, [minimum.point for minimum in known]
        box = self._stated.ends if self.is_in_view else None
        if self._is_large:
            point = approx_sparse_minimiser(pieces, self._stated, self.box.within(radius), start)
        elif len(pieces) == 1 and self.size > schedule.MOST_SLSQP_BOX and box is not None:
            point = approx_box_minimiser(pieces, box.clip(-radius, radius), start)
        else:
            point = approx_minimiser(pieces, self._stated, radius, start, ends)
        if not self.holds(point):
            if not len(landed := self.projected(point[None])):
                return None
            point = landed[0]
        value = float(pieces.values(point).max())
        return LocalMinimum(value, point) if np.isfinite(value) else None

    @cached_property
    def _neighbours(self) -> np.ndarray:
        """For each sample, its own number and those of the nearest others."""
        ranks = range(1, min(_NEIGHBOURS + 1, len(self.samples)) + 1)
        return spatial.KDTree(self.samples).query(self.samples, list(ranks))[1]

    def projected(self, starts: np.ndarray) -> np.ndarray:
        """Return where Gauss-Newton steps on the violated constraints end, if that is feasible."""
        if self._is_large:
            landed = [point for point in map(self._landed, starts) if point is not None]
            return np.array(landed).reshape(-1, self.size)
        points, distances = self._stated.projections(starts)
        return points[distances < 100 * EXACT]

    def holds(self, point: np.ndarray) -> bool:
        return self._stated.holds(point)

    def _landed(self, start: np.ndarray) -> np.ndarray | None:
        """Take sparse Gauss-Newton steps in the variables that the box has not stopped."""
        low, high = self.box.low, self.box.high
        point, free = start.clip(low, high), np.ones(self.size, dtype=bool)
        held = np.zeros(len(self._constraints), dtype=bool)
        for _ in range(20):
            deadline.check()
            if self.holds(point):
                return point
            violations = self._stated.violations(point)
            held |= violations != 0
            if not free.any() or not np.isfinite(violations).all():
                break
            slopes = self._constraints.sparse_jacobian(point)[held][:, free]
            point[free] -= least_squares(slopes, violations[held], 1e-12)
            free &= (low <= point) & (point <= high)
            point = point.clip(low, high)
        point = start.clip(low, high)
        for _ in range(2):  # a short way is found more accurately
            point = approx_sparse_minimiser(_Distance(point), self._stated, self.box, point)
            if self.holds(point):
                return point
        return None


def is_near(a: np.ndarray, b: np.ndarray, distance: float = 1e-4) -> bool:
    return bool(np.abs(a - b).max(initial=0) <= distance * (1 + np.abs(a).max(initial=0)))


def distinct(points: Sequence[np.ndarray], distance: float = 1e-4) -> list[int]:
    """Return the numbers of the points that are not near one that was kept before them."""
    table, kept = np.array(points), list[int]()
    reach = distance * (1 + np.abs(table).max(axis=-1, initial=0))
    is_new = np.ones(len(table), dtype=bool)
    for k, point in enumerate(table):
        if is_new[k]:
            kept.append(k)
            is_new &= ~(np.abs(table - point).max(axis=1, initial=0) <= reach)
    return kept


@dataclass(frozen=True)
class _Distance:
    centre: np.ndarray

    def __len__(self) -> int:
        return 1

    def values(self, points: np.ndarray) -> np.ndarray:
        return ((points - self.centre) ** 2).sum(axis=-1, keepdims=True)

    def jacobian(self, point: np.ndarray) -> np.ndarray:
        return 2 * (point - self.centre)[None]

    def sparse_hessian(self, point: np.ndarray, multipliers: np.ndarray) -> sparse.csr_array:
        return 2 * multipliers[0] * sparse.eye_array(len(point), format="csr")
