"""What the prover knows about one player's set: samples from the search, and proved lemmas."""

from collections.abc import Sequence
from itertools import islice
from typing import Protocol

import numpy as np

from exactspp import schedule
from exactspp.checker.proofs import Lemma, Refutation
from exactspp.local.box import Box
from exactspp.local.descent import Pieces
from exactspp.local.region import LocalMinimum
from exactspp.model.caching import cached_property
from exactspp.model.constants import Constants
from exactspp.model.polynomials import Monomial, Poly, terms
from exactspp.model.statement import Side, Statement
from exactspp.prover.identities.race import Search
from exactspp.prover.identities.sparsity import Sparsity
from exactspp.prover.lemmas import derive_lemmas


class Sampled(Protocol):
    """What numerical search knows about a set."""

    @property
    def samples(self) -> np.ndarray: ...
    @property
    def is_in_view(self) -> bool: ...
    @property
    def box(self) -> Box: ...
    def projected(self, starts: np.ndarray) -> np.ndarray: ...
    def minima(self, pieces: Pieces, count: int, *, ties: bool) -> list[LocalMinimum]: ...
    def holds(self, point: np.ndarray) -> bool: ...
    def include(self, points: Sequence[np.ndarray]) -> None: ...


class KnownSet:
    """One player's set, and what has been proved about it so far."""

    def __init__(
        self, problem: Statement, side: Side, region: Sampled, is_exact: bool = True
    ) -> None:
        self.problem, self.side, self.region = problem, side, region
        self.is_exact = is_exact  # else the side's constraints are only near those of the facts
        self.lemmas: list[Lemma] = []
        # Pairs in a field at which this player cannot do better, each with its proof.
        self.optimal: list[tuple[Constants, Sequence[Poly], Refutation]] = []

    @cached_property
    def sign_changes(self) -> list[set[int]]:
        """Groups of the player's variables whose sign neither the set nor F can see."""
        own = self.side.variables

        def support(poly: Poly) -> set[Monomial]:
            return {tuple(i for i in monomial if i in own) for monomial, _ in terms(poly)}

        parts = (part for definition in self.problem.definitions for part in definition.arguments)
        kept = (self.problem.polynomial, *parts, *self.side.inequalities)
        pattern = Sparsity(
            [support(h) for h in self.side.equalities if h], list(map(support, kept))
        )
        return list(islice(pattern.sign_changes(), schedule.MOST_REFINED_TIES))

    @cached_property
    def derivation(self) -> Search[None]:
        """The search for `lemmas`, which a later proof takes up where an earlier one left it."""
        return derive_lemmas(self.problem, self.side, self.region.samples, self.lemmas)
