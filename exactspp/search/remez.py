"""The point with the best worst case, to any precision, by Remez's method.

All *peaks* of the player's loss become cuts at once, until they are nearly level. Then Newton's
method levels them exactly, while they move with the point.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from exactspp import schedule
from exactspp.kkt.floats import floats, vector
from exactspp.local.descent import Pieces, smooth_parts
from exactspp.local.region import LocalMinimum, Region, distinct
from exactspp.model.statement import Side
from exactspp.search.state import SearchState
from exactspp.search.weighted import PreciseMinimum, WeightedGame, fitted_weights

_LEVEL = 1e-3  # of the loss's range, by which peaks may differ when Newton's method takes over
_NOISE = 1e-12
_SAME_TANGENT = 1e-6


def levelled(state: SearchState, side: Side, start: np.ndarray) -> PreciseMinimum | None:
    """Return a local minimum of the player's worst loss against every reply."""
    opponent, move, tries = state.problem.opponent(side), start, 0
    for _ in range(schedule.MOST_REMEZ_STEPS):
        peaks, span = _peaks(state, side, move)
        is_new = [state.add_cut(opponent, peak.point) for peak in peaks[: 2 * len(move) + 4]]
        if (lowest := _descended(state, side, move, span)) is None:
            return None
        if (gap := peaks[0].value - lowest.value) < _LEVEL * span or not any(is_new):
            near = [p.point for p in peaks if p.value >= peaks[0].value - 10 * gap - 1e-5 * span]
            if found := _by_newton(
                state, side, lowest.point, np.array(near or [peaks[0].point]), span
            ):
                return found
            if (tries := tries + 1) == schedule.MOST_LEVELLINGS:
                return None
        move = lowest.point
    return None


def sample_near_faces(region: Region) -> None:
    """Add samples to a small set, most of them near its faces, where peaks are narrow."""
    if 0 < region.size <= schedule.MOST_PEAK_VARIABLES and region.is_in_view:
        low, high = region.samples.min(axis=0), region.samples.max(axis=0)
        angles = np.random.default_rng(0).uniform(-0.3, np.pi + 0.3, (600, region.size))
        points = region.projected(low + (high - low) * (1 + np.cos(angles.clip(0, np.pi))) / 2)
        region.remember(list(np.unique(points.round(14), axis=0)))


def _by_newton(
    state: SearchState, side: Side, move: np.ndarray, peaks: np.ndarray, span: float
) -> PreciseMinimum | None:
    """Level the peaks that hold the player in place, and return that if no other is higher."""
    weights = fitted_weights(state, side, move, peaks, span)
    chosen = np.flatnonzero(weights > 1e-9)
    game = WeightedGame(state, side, [vector(peaks[k]) for k in chosen], move=True)
    if (found := game.solution(move, weights[chosen], span=span)) is None:
        return None
    (top, *_), span = _peaks(state, side, floats(found.point))
    pair = [found.point, vector(top.point)][:: side.sign]
    excess = side.sign * state.precise_value([*pair[0], *pair[1]]) - found.value
    if float(excess) > 1e-9 * span + _NOISE * (1 + abs(top.value)):
        state.add_cut(state.problem.opponent(side), top.point)
        return None
    return found


def _peaks(state: SearchState, side: Side, move: np.ndarray) -> tuple[list[LocalMinimum], float]:
    """Return the local maxima of the player's loss, the highest first, and the loss's range."""
    opponent, count = state.problem.opponent(side), 2 * len(move) + 4
    region, cuts = state.regions[opponent.index], state.cut_points(opponent)
    gain = state.numeric.losses(opponent, move[None])
    span = float(np.ptp(np.quantile(gain.values(region.samples), [0, 0.9]))) + _NOISE
    best = cuts[np.argsort(gain.values(cuts)[:, 0], kind="stable")[: 3 * count]]
    starts = [best[k] for k in distinct(list(best), 1e-2)][:count]
    magnified = _View(gain, np.zeros(region.size), np.eye(region.size), 0, min(span, 1))
    minima = region.minima(magnified, count + state.starts, starts, ties=True)
    peaks = [LocalMinimum(-minimum.value * magnified.unit, minimum.point) for minimum in minima]
    if peaks:
        # A ridge has many points with one loss and slope, which would crowd out the other peaks.
        losses = state.numeric.losses(side, np.array([peak.point for peak in peaks]))
        tangents = np.column_stack([losses.values(move), losses.jacobian(move)])
        peaks = [peaks[k] for k in distinct(list(tangents), _SAME_TANGENT)]
    return peaks, span


def _descended(
    state: SearchState, side: Side, move: np.ndarray, span: float
) -> LocalMinimum | None:
    """Minimise the worst loss against the cuts, along well-conditioned axes if all are free."""
    region, losses = state.regions[side.index], smooth_parts(state.envelope(side))
    origin, axes, unit = np.zeros(len(move)), np.eye(len(move)), min(span, 1)
    if not side.constraints:
        _, sizes, turns = np.linalg.svd(losses.jacobian(move), full_matrices=False)
        if len(sizes) == len(move) and sizes[-1] > 1e-13 * sizes[0] > 0:
            origin, axes = move, turns.T * unit / sizes
    view = _View(losses, origin, axes, float(losses.values(move).max()), unit)
    radius = None if region.is_in_view else schedule.MOST_RADIUS
    if (end := region.descend(view, move - origin, radius=radius)) is None:
        return None
    return LocalMinimum(view.level + unit * end.value, origin + axes @ end.point)


@dataclass(frozen=True)
class _View:
    """(pieces(origin + axes·point) - level)/unit. Local search suits what is of size 1."""

    pieces: Pieces
    origin: np.ndarray
    axes: np.ndarray
    level: float
    unit: float

    def __len__(self) -> int:
        return len(self.pieces)

    @property
    def smooth(self) -> "_View":
        return replace(self, pieces=smooth_parts(self.pieces))

    def values(self, points: np.ndarray) -> np.ndarray:
        return (self.pieces.values(self.origin + points @ self.axes.T) - self.level) / self.unit

    def jacobian(self, point: np.ndarray, /) -> np.ndarray:
        return self.pieces.jacobian(self.origin + self.axes @ point) @ self.axes / self.unit

    def sparse_hessian(self, point: np.ndarray, multipliers: np.ndarray) -> sparse.csr_array:
        hessian = self.pieces.sparse_hessian(self.origin + self.axes @ point, multipliers)
        return sparse.csr_array(self.axes.T @ (hessian @ self.axes) / self.unit)
