"""Correlative sparsity: small sets of variables that between them cover every term."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from heapq import heappop, heappush
from itertools import chain

import numpy as np

from exactspp.model import deadline
from exactspp.model.caching import cached_property
from exactspp.model.polynomials import Monomial

Support = Collection[Monomial]  # of one polynomial
SMALL_CLIQUE = 6  # variables, so few of which are kept together


@dataclass(frozen=True)
class ChordalGraph:
    """Each variable, in order, forms a clique with its later neighbours."""

    later: dict[int, tuple[int, ...]]

    @classmethod
    def of(cls, variables: Sequence[int], groups: Iterable[Collection[int]]) -> "ChordalGraph":
        """Join the variables of each group, and eliminate the one of least degree each time."""
        neighbours = {i: {i} for i in variables}
        for group in groups:
            for i in group:
                neighbours[i].update(group)
        queue, later = sorted((len(near), i) for i, near in neighbours.items()), {}
        while queue:
            deadline.check()
            degree, i = heappop(queue)
            if i in neighbours and degree == len(neighbours[i]):
                later[i] = tuple(sorted(neighbours.pop(i) - {i}))
                for j in later[i]:
                    neighbours[j].update(later[i])
                    neighbours[j].remove(i)
                    heappush(queue, (len(neighbours[j]), j))
        return cls(later)

    @classmethod
    def of_terms(
        cls, variables: Sequence[int], constraints: Sequence[Support], objective: Support = ()
    ) -> "ChordalGraph":
        """Join the variables of each term, and all those of a constraint that has few."""
        used = ({i for monomial in support for i in monomial} for support in constraints)
        small = (group for group in used if len(group) <= SMALL_CLIQUE)
        return cls.of(variables, chain(small, objective, *constraints))

    @classmethod
    def complete(cls, variables: Sequence[int]) -> "ChordalGraph":
        return cls({i: tuple(variables[k + 1 :]) for k, i in enumerate(variables)})

    @cached_property
    def cliques(self) -> list[tuple[int, ...]]:
        """The maximal cliques. Any other is the later neighbours of some variable."""
        inner = {frozenset(near) for near in self.later.values()}
        every = (frozenset([i, *near]) for i, near in self.later.items())
        return [tuple(sorted(clique)) for clique in every if clique not in inner]

    def home(self, variables: set[int]) -> tuple[int, ...]:
        """Return a clique that holds the variables, or else the empty one."""
        return next(self.homes(variables), ())

    def homes(self, variables: set[int]) -> Iterator[tuple[int, ...]]:
        """Yield all the cliques that hold the variables."""
        cliques = self._holding[min(variables)] if variables else self.cliques
        return (clique for clique in cliques if variables.issubset(clique))

    @cached_property
    def _holding(self) -> dict[int, list[tuple[int, ...]]]:
        holding = defaultdict(list)
        for clique in self.cliques:
            for i in clique:
                holding[i].append(clique)
        return holding

    def samples(self, moment: Callable[[Monomial], float], count: int) -> np.ndarray:
        """Return the mean, and then normal points with these moments up to degree 2, as rows.

        With several minimisers the mean lies between them, and these come near each.
        """
        random, steps = np.random.default_rng(0), dict[int, np.ndarray]()
        for i, near in reversed(self.later.items()):
            clique = (i, *near)
            means = np.array([moment((j,)) for j in clique])
            seconds = np.array([[moment((min(a, b), max(a, b))) for a in clique] for b in clique])
            covariance = seconds - np.outer(means, means)
            shares = np.linalg.solve(
                covariance[1:, 1:] + 1e-6 * np.eye(len(near)), covariance[0, 1:]
            )
            spread = max(covariance[0, 0] - shares @ covariance[0, 1:], 0) ** 0.5
            known = np.reshape([steps[j] for j in near], (len(near), count))
            steps[i] = shares @ known + spread * np.append(0, random.standard_normal(count - 1))
        return np.transpose([moment((i,)) + steps[i] for i in sorted(steps)])
