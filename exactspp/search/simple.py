"""Points with small denominators, which are cheap to prove and are the ones that people expect.

At a flat minimum a descent stops short, so a simple point next to one counts if it is no worse.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from exactspp.local.complementarity import approx_kkt_point
from exactspp.local.descent import Pieces
from exactspp.local.region import LocalMinimum, Region, distinct, is_near
from exactspp.search.state import SearchState

_DENOMINATORS = (1, 2, 3, 4, 5, 6, 8, 10, 12)
_NEXT_TO = 0.02
_NO_WORSE = 1e-14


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
    """Return a simple pair from which neither player gains by going back, or the pair itself."""
    numeric = state.numeric
    for _, simple in _roundings(pair):
        old, new = numeric.split(pair), numeric.split(simple)
        if (
            all(
                _is_no_worse(region, numeric.losses(region.side, new[1 - k][None]), new[k], old[k])
                for k, region in enumerate(state.regions)
            )
            and (kkt := approx_kkt_point(numeric, simple)) is not None
            and is_near(kkt, simple, 1e-12)
        ):
            return simple
    return pair


def _roundings(point: np.ndarray) -> Iterator[tuple[float, np.ndarray]]:
    rounded = ((q, np.round(point * q) / q) for q in _DENOMINATORS)
    return ((q, simple) for q, simple in rounded if is_near(simple, point, _NEXT_TO))


def _is_no_worse(region: Region, pieces: Pieces, new: np.ndarray, old: np.ndarray) -> bool:
    loss = pieces.values(old).max()
    return pieces.values(new).max() <= loss + _NO_WORSE * (1 + abs(loss)) and region.holds(new)
