"""Points with small denominators, which are cheap to prove and are the ones that people expect.

At a flat minimum a descent stops short, so a simple point next to one counts if it is no worse.
"""

from collections.abc import Iterator, Sequence
from itertools import compress

import numpy as np

from exactspp.local.complementarity import approx_kkt_point
from exactspp.local.descent import Pieces
from exactspp.local.region import LocalMinimum, Region, distinct, is_near
from exactspp.search.state import SearchState

_DENOMINATORS = (1, 2, 3, 4, 5, 6, 8, 10, 12)
_NEXT_TO = 0.02
_NO_WORSE = 1e-14
_SAME = 1e-12


def simplest_first(
    region: Region, pieces: Pieces, ties: Sequence[LocalMinimum]
) -> list[np.ndarray]:
    """Return the tied points, by the size of their denominators."""
    ranked = []
    for tie in ties:
        simple = (
            (q, point)
            for q, point in _roundings(tie.point)
            if _is_no_worse(region, pieces, point, tie.point)
        )
        ranked.append(next(simple, (np.inf, tie.point)))
    points = [point for _, point in sorted(ranked, key=lambda pair: pair[0])]
    return [points[k] for k in distinct(points)]


def simplified(state: SearchState, pair: np.ndarray) -> np.ndarray:
    """Return a simple KKT point from which neither player gains by going back, or the given one."""
    numeric = state.numeric
    for _, simple in _roundings(pair):
        old, new = numeric.split(pair), numeric.split(simple)
        if not all(
            _is_no_worse(region, numeric.losses(region.side, new[1 - k][None]), new[k], old[k])
            for k, region in enumerate(state.regions)
        ):
            continue
        kkt = pair if is_near(pair, simple, _SAME) else approx_kkt_point(numeric, simple)
        if kkt is not None and is_near(kkt, simple, _SAME):
            return simple
    return pair


def _roundings(point: np.ndarray) -> Iterator[tuple[float, np.ndarray]]:
    rounded = np.round(np.outer(_DENOMINATORS, point)) / np.array(_DENOMINATORS)[:, None]
    gaps, sizes = (np.abs(rows).max(axis=1, initial=0) for rows in (rounded - point, rounded))
    return compress(zip(_DENOMINATORS, rounded, strict=True), gaps <= _NEXT_TO * (1 + sizes))


def _is_no_worse(region: Region, pieces: Pieces, new: np.ndarray, old: np.ndarray) -> bool:
    loss = pieces.values(old).max()
    return pieces.values(new).max() <= loss + _NO_WORSE * (1 + abs(loss)) and region.holds(new)
