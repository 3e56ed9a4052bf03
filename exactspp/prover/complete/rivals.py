"""Points other than the origin at which some facts seem to hold."""

from collections.abc import Sequence

import numpy as np
from flint import fmpq

from exactspp.checker.facts import Facts
from exactspp.kkt.floats import Polys
from exactspp.kkt.term_lists import scaled_to_one
from exactspp.local.constraints import SetConstraints
from exactspp.local.region import distinct
from exactspp.model.polynomials import Monomial, Poly
from exactspp.prover.identities.scalars import approx_coefficients

_STARTS, _NEIGHBOURS, _CENTRES = 80, 12, 4
_APART = 0.01  # next to a multiple root, points that are closer may be one
_SETTLED = 1e-7


def approx_rivals(facts: Facts, coordinates: Sequence[Poly]) -> np.ndarray:
    """Return the coordinates' values at such points. A continuum shows as clusters of them."""
    constants, random = facts.constants, np.random.default_rng(0)
    equalities, inequalities, read = (
        [approx_coefficients(constants, poly) for poly in polys]
        for polys in (facts.equalities, facts.inequalities, coordinates)
    )
    equalities, inequalities = (
        [t for t in group if any(t.values())] for group in (equalities, inequalities)
    )
    used = sorted({i for table in equalities + inequalities + read for m in table for i in m})
    if not used:
        return np.zeros((0, len(coordinates)))
    places = {i: k for k, i in enumerate(used)}

    def numeric(tables: Sequence[dict[Monomial, fmpq]], scaled: bool) -> Polys:
        pairs = [[(tuple(map(places.__getitem__, m)), c) for m, c in t.items()] for t in tables]
        return Polys.of_terms(
            list(map(scaled_to_one, pairs)) if scaled else pairs, range(len(used))
        )

    stated = SetConstraints(numeric(equalities + inequalities, True), len(equalities))

    def landed(centre: np.ndarray, count: int, least: float, most: float) -> list[np.ndarray]:
        spreads = np.geomspace(least, most, count)[:, None]
        starts = centre + spreads * random.uniform(-1, 1, (count, len(used)))
        ends, distances = stated.projections(starts, tolerance=_SETTLED)
        return list(ends[distances <= _SETTLED])

    points = [origin := np.zeros(len(used))]
    points += landed(origin, _STARTS, 0.5, 8)
    for k in distinct(points, _APART)[:_CENTRES]:
        points += landed(points[k], _NEIGHBOURS, 0.03, 0.3)
    others = [points[k] for k in distinct(points, _APART)[1:]]
    return numeric(read, False).values(np.reshape(others, (-1, len(used))))
