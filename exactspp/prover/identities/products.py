"""Products on demand: a failed program's dual solution shows which products it lacks.

That solution gives each monomial a *moment*, as the points of the set would if there were any.
Every block of the identity has a positive mean under them, so only one with a negative mean helps.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import combinations

import numpy as np

from exactspp import schedule
from exactspp.model import deadline
from exactspp.model.polynomials import Monomial
from exactspp.moments.table import Table, key
from exactspp.prover.identities.ansatz import Factor

Product = tuple[int, ...]  # the numbers of inequalities

_VIOLATED = -1e-4  # in units of the largest moment


@dataclass(frozen=True)
class Moments:
    """A dual solution, by the keys of monomials. A tight identity leaves the moment of 1 open."""

    by_key: dict[int, float]
    binding: frozenset[Product] = frozenset()  # the products that the program had a use for
    shortfall: float = 0  # minus its margin, as a share of the Gram matrices' trace

    def matrix(self, basis: Sequence[Monomial], weight: Iterable[tuple[int, float]]) -> np.ndarray:
        """Return the means of weight·bᵢ·bⱼ, which are NaN where a moment is missing."""
        keys, known = list(map(key, basis)), self.by_key.get
        parts = (
            [[c * known(shift + a + b, np.nan if shift + a + b else 0) for a in keys] for b in keys]
            for shift, c in weight
        )
        return sum(map(np.array, parts), np.zeros((len(keys), len(keys))))

    def variances(self, variables: Sequence[int]) -> np.ndarray:
        """Return how far each variable is from having one value, with the least mass allowed."""
        table = np.nan_to_num(self.matrix([(), *((i,) for i in variables)], [(0, 1)]))
        first, second = table[0, 1:], table[1:, 1:]
        mass = max(table[0, 0], first @ np.linalg.lstsq(second, first, rcond=1e-6)[0], 1e-12)
        return (np.diag(second) / mass - (first / mass) ** 2).clip(0)


class Pricing:
    """Finds the products of some inequalities that moments violate."""

    def __init__(self, facts: Mapping[int, Factor], zeros: Sequence[Mapping[int, float]]):
        self._facts = {j: factor.floats for j, factor in facts.items()}
        self._keyed = {j: factor.keyed for j, factor in facts.items()}
        # The zeros at which each fact is positive. Where a product is, its squares must vanish.
        self._alive = {
            j: {k for k, z in enumerate(zeros) if _at(g, z) > 1e-12} for j, g in self._facts.items()
        }

    def violated(
        self, moments: Moments, known: set[Product], basis: Callable[[Product], list[Monomial]]
    ) -> list[Product]:
        """Return the worst of the products that have a `basis`, and of the triangles."""
        wanted: list[Product] = [(j,) for j in self._facts]
        if len(self._facts) <= schedule.MOST_PRICED_FACTS:
            wanted += combinations(self._facts, 2)
        priced = [(self._least(moments, p, basis(p)), (p,)) for p in wanted if p not in known]
        most = max(len(moments.by_key) // 2, 20)
        found: list[Product] = []
        for candidates in (priced, self._triangles(moments)):
            bad = sorted(pair for pair in candidates if pair[0] < _VIOLATED)
            found += [p for _, group in bad[: min(most, 12 * len(self._facts))] for p in group]
        return [p for p in found if p not in known]

    def _least(self, moments: Moments, product: Product, basis: list[Monomial]) -> float:
        """Return the least eigenvalue of the block's means, as far as the moments tell."""
        deadline.check()
        if basis and self._is_alive(product):
            basis = basis[1:]
        if not basis:
            return 0
        means = moments.matrix(basis, reduce(Table().product, (self._keyed[j] for j in product)))
        if len(means) == 1:
            return means[0, 0]
        known = ~np.isnan(np.diag(means))
        return np.linalg.eigvalsh(np.nan_to_num(means[known][:, known])).min(initial=0)

    def _is_alive(self, product: Product) -> bool:
        return bool(set.intersection(*(self._alive[j] for j in product)))

    def _triangles(self, moments: Moments) -> Iterator[tuple[float, tuple[Product, ...]]]:
        """On a unit cube, a·b·c + (1 - a)(1 - b)(1 - c) has no cubic term. Yield such pairs."""
        intervals = self._intervals()
        if not 3 <= len(intervals) <= schedule.MOST_PRICED_FACTS // 2:
            return
        ends = [j for pair in intervals.values() for j in pair]  # k and k ^ 1 are opposite
        basis: list[Monomial] = [(), *((i,) for i in intervals)]
        sides = np.array([[self._facts[j].get(m, 0) for m in basis] for j in ends])
        sides /= np.abs(sides[:, 1:]).max(axis=1, keepdims=True)
        sides /= np.repeat(sides[::2, 0] + sides[1::2, 0], 2).clip(1e-9)[:, None]
        table = moments.matrix(basis, [(0, 1)])
        means = sides @ np.nan_to_num(table) @ sides.T
        means[np.isnan(table[1:, 1:]).repeat(2, axis=0).repeat(2, axis=1)] = np.nan
        for a in range(0, len(ends), 2):
            for b in range(a + 2, len(ends)):
                values = means[a ^ 1, b ^ 1] + means[a] - means[b ^ 1]
                for c in np.flatnonzero(values < _VIOLATED).tolist():
                    if c // 2 > b // 2:
                        group = [sorted(ends[k ^ flip] for k in (a, b, c)) for flip in (0, 1)]
                        if not any(self._is_alive(tuple(p)) for p in group):
                            yield values[c], tuple(map(tuple, group))

    def _intervals(self) -> dict[int, tuple[int, int]]:
        """Return the facts that bound each variable most tightly from below and from above."""
        bounds: dict[tuple[int, bool], tuple[float, int]] = {}
        for j, g in self._facts.items():
            if len(used := [m for m in g if m]) == 1 == len(used[0]):
                place, room = (used[0][0], g[used[0]] > 0), g.get((), 0) / abs(g[used[0]])
                bounds[place] = min(bounds.get(place, (room, j)), (room, j))
        both = (i for i, is_lower in bounds if is_lower and (i, False) in bounds)
        return {i: (bounds[i, True][1], bounds[i, False][1]) for i in both}


def _at(poly: Mapping[Monomial, float], point: Mapping[int, float]) -> float:
    return sum(c * math.prod(point[i] for i in m) for m, c in poly.items())
