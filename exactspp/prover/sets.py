"""What the prover knows about one player's set: samples from the search, and proved lemmas."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np

from exactspp.checker.facts import Facts
from exactspp.checker.proofs import Refutation
from exactspp.model.polynomials import Poly
from exactspp.model.problem import Problem, Side
from exactspp.prover.lemmas import Lemma, derive_lemmas, with_lemmas
from exactspp.prover.refute import Effort

_MOST_SPLIT_VARIABLES = 5


class Sampled(Protocol):
    """What numerical search knows about a set."""

    @property
    def samples(self) -> np.ndarray: ...
    @property
    def is_bounded(self) -> bool: ...
    def projected(self, starts: np.ndarray) -> np.ndarray: ...
    def include(self, points: Sequence[np.ndarray]) -> None: ...


@dataclass(frozen=True)
class KnownSet:
    problem: Problem
    side: Side
    region: Sampled

    def suits_cases(self, effort: Effort) -> bool:
        few = 0 < len(self.side.variables) <= _MOST_SPLIT_VARIABLES + effort.level
        return few and self.region.is_bounded

    def refutation(
        self,
        facts: Facts,
        prove: Callable[[Facts], Refutation | None],
        move: Callable[[Poly], Poly],
    ) -> Refutation | None:
        """Refute facts that begin with the constraints under `move`, with lemmas if need be."""
        return prove(facts) or with_lemmas(facts, self.side, self._lemmas, move, prove)

    @cached_property
    def _lemmas(self) -> list[Lemma]:
        if all(g.total_degree() <= 1 for g in self.side.constraints):
            return []
        return derive_lemmas(self.problem, self.side, self.region.samples)
