"""Ways to tell where a descent would end, for many starts at once and without making it."""

import numpy as np

from exactspp.kkt.floats import Polys
from exactspp.local.constraints import EXACT, SetConstraints
from exactspp.local.descent import Pieces

_REMEMBERED = 64  # losses
_WAY = np.linspace(0, 1, 8)[:, None]
_NEAR_THE_SET = 1e-4
Ends = dict[bytes, np.ndarray]  # where the descent from each start has ended


class Memory:
    """The ends of descents on the latest losses. Many pairs share one player's move."""

    def __init__(self) -> None:
        self._ends: dict[object, Ends] = {}

    def of(self, pieces: Pieces) -> Ends:
        if not isinstance(pieces, Polys) or not isinstance(pieces.weights, np.ndarray):
            return {}
        exponent = np.frexp(np.abs(pieces.weights).max(initial=0))[1]
        rounded = np.ldexp(pieces.weights, -exponent).round(13) + 0.0  # which is never -0
        key = pieces.monomials, rounded.tobytes()
        self._ends[key] = self._ends.pop(key, {})
        if len(self._ends) > _REMEMBERED:
            del self._ends[next(iter(self._ends))]
        return self._ends[key]


def seem_stationary(pieces: Pieces, stated: SetConstraints, points: np.ndarray) -> np.ndarray:
    """Return for each point whether it is plainly a KKT point, as many a corner is."""
    if not isinstance(pieces, Polys) or len(pieces) > 1:
        return np.zeros(len(points), dtype=bool)
    slopes = stated.constraints.jacobian(points)
    lengths = np.linalg.norm(slopes, axis=-1) + 1e-100
    distances = stated.constraints.values(points) / lengths
    is_active = np.abs(distances) <= 10 * EXACT
    normals = slopes * (is_active / lengths)[:, :, None]
    # What the normals leave of the gradient is magnified by the inverse of the damping.
    gram = normals.transpose(0, 2, 1) @ normals + 1e-12 * np.eye(points.shape[1])
    shares = np.linalg.solve(gram, pieces.jacobian(points).transpose(0, 2, 1))
    is_right = ((normals @ shares)[:, :, 0] > -1e-10) & (is_active | (distances > 0))
    is_right[:, : stated.equalities] = is_active[:, : stated.equalities]
    return is_right.all(axis=1) & (np.abs(shares).max(axis=(1, 2)) < 100)


def seem_to_drain(
    pieces: Pieces, stated: SetConstraints, starts: np.ndarray, end: np.ndarray
) -> np.ndarray:
    """Return for each start whether its direct way to `end`, bent onto the set, only falls."""
    way = (starts[:, None] + _WAY * (end - starts[:, None])).reshape(-1, len(end))
    is_off = (np.abs(stated.violations(way)) > 100 * EXACT).any(axis=1)
    if is_off.any():
        way[is_off], distances = stated.projections(way[is_off], 6, _NEAR_THE_SET)
        is_off[is_off] = ~(distances <= _NEAR_THE_SET)
    heights = np.where(is_off, np.nan, pieces.values(way).max(axis=1)).reshape(len(starts), -1)
    return np.diff(heights).max(axis=1) < -1e-9
