"""A box around a set, from its constraints. It steers the search and never enters a proof."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import accumulate, groupby
from math import copysign, inf, isfinite

import numpy as np

from exactspp import schedule
from exactspp.kkt.floats import Polys
from exactspp.model import deadline
from exactspp.moments.linear import LinearProgram

_Terms = Sequence[tuple[list[int], float]]
_ROUNDS = 4


@dataclass(frozen=True)
class Box:
    """The least and the greatest value of each variable, or looser bounds, or infinite ones."""

    low: np.ndarray
    high: np.ndarray

    def within(self, radius: float) -> "Box":
        """Return the part next to the origin; of a side that lies farther off, its near end."""
        return Box(np.clip(-radius, self.low, self.high), np.clip(radius, self.low, self.high))


def approx_box(constraints: Polys, equalities: int, slack: float = 1e-9) -> Box:
    """Propagate bounds through each constraint, and ask linear programs for what stays open.

    A bound that is derived gets some relative `slack`, so that rounding cuts nothing off.
    """
    size, rows = constraints.monomials.size, list(constraints.rows())
    box = Box(np.full(size, -inf), np.full(size, inf))
    rows += [[(monomial, -c) for monomial, c in row] for row in rows[:equalities]]
    shared = [row for row in rows if len({i for monomial, _ in row for i in monomial}) > 1]
    for count in range(_ROUNDS):
        before = np.array([box.low, box.high])
        for row in shared if count else rows:
            _narrow(box, row, slack)
        if count == 1 and size <= schedule.MOST_BOXED_VARIABLES:
            _close(
                box, [row for row in shared if all(len(monomial) < 2 for monomial, _ in row)], slack
            )
        if count and np.allclose(before, [box.low, box.high], 0.1, 0):
            break
    return box


def _narrow(box: Box, row: _Terms, slack: float) -> None:
    """In g ≥ 0, the terms in one variable alone make up for the most that the rest can give."""
    deadline.check()
    alone: dict[int, dict[int, float]] = defaultdict(dict)
    rest = []
    for monomial, c in row:
        if len(set(monomial)) == 1:
            alone[monomial[0]][len(monomial)] = c
        else:
            rest.append(_greatest_term(box, monomial, c))
    parts = {i: [own.get(k, 0.0) for k in range(max(own), -1, -1)] for i, own in alone.items()}
    tops = [*(_greatest(p, box.low[i], box.high[i]) for i, p in parts.items()), *rest]
    slack *= len(tops) > 2 or any(len(set(monomial)) > 1 for monomial, _ in row)
    tops = [top * (1 + copysign(slack, top)) for top in tops]
    before, after = [*accumulate([0, *tops])], [*accumulate([0, *tops[::-1]])][::-1]
    for k, (i, part) in enumerate(parts.items()):
        if isfinite(others := before[k] + after[k + 1]):
            box.low[i], box.high[i] = _hull([*part[:-1], others], box.low[i], box.high[i])


def _greatest_term(box: Box, monomial: list[int], coefficient: float) -> float:
    ends = [coefficient]
    for i, run in groupby(monomial):
        low, high, power = box.low[i], box.high[i], len(list(run))
        values = [low**power, high**power, *[0.0] * bool(low < 0 < high)]
        products = [a * b if a and b else 0.0 for a in ends for b in values]
        ends = [min(products), max(products)]
    return max(ends)


def _greatest(poly: list[float], low: float, high: float) -> float:
    slope = [c * (len(poly) - k) for k, c in enumerate(poly[:-1], 1)]
    turns = [t for t in _roots(slope) if low < t < high] if len(poly) > 2 else []
    return max(_value(poly, t) for t in (low, high, *turns))


def _hull(poly: list[float], low: float, high: float) -> tuple[float, float]:
    """Return the ends of the part of an interval where poly ≥ 0, if there is such a part."""
    kept = [t for t in _roots(poly) if low <= t <= high]
    kept += [t for t in (low, high) if not _value(poly, t) < 0]
    return (min(kept), max(kept)) if kept else (low, high)


def _value(poly: list[float], t: float) -> float:
    if not isfinite(t):
        return poly[0] * t ** (len(poly) - 1)
    return reduce(lambda value, c: value * t + c, poly)


def _roots(poly: list[float]) -> list[float]:
    """Return the real roots, and those that may be real but for rounding."""
    if not poly[0] or not all(map(isfinite, monic := [c / poly[0] for c in poly])):
        return []
    if len(poly) == 2:
        return [-monic[1]]
    roots = np.linalg.eigvals(
        np.vstack([np.negative(monic[1:]), np.eye(len(poly) - 2, len(poly) - 1)])
    )
    return [root.real for root in roots.tolist() if abs(root.imag) <= 1e-3 * abs(root)]


def _close(box: Box, linear: Sequence[_Terms], slack: float) -> None:
    size = len(box.low)
    table = np.zeros((len(linear), size + 1))
    for k, row in enumerate(linear):
        for monomial, c in row:
            table[k, monomial[0] if monomial else size] = c
    is_open = table[:, :size].any(axis=0) & ~(np.isfinite(box.low) & np.isfinite(box.high))
    if not is_open.any():
        return
    program = LinearProgram(table[:, :size], table[:, size], low=box.low, high=box.high)
    for i in np.flatnonzero(is_open).tolist():
        for ends, sign in ((box.low, 1), (box.high, -1)):
            if not isfinite(ends[i]) and (vertex := program.approx_minimum(sign * np.eye(size)[i])):
                ends[i] = vertex.point[i] - sign * 1000 * slack * (1 + abs(vertex.point[i]))
                program.set_bounds(i, box.low[i], box.high[i])
