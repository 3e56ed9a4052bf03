"""What the prover knows about one player's set: samples from the search, and proved lemmas."""

from collections.abc import Sequence
from typing import Protocol

import numpy as np

from exactspp.checker.proofs import Refutation
from exactspp.local.box import Box
from exactspp.model.caching import cached_property
from exactspp.model.constants import Constants
from exactspp.model.polynomials import Poly
from exactspp.model.statement import Side, Statement
from exactspp.prover.identities.race import Search
from exactspp.prover.lemmas import Lemma, derive_lemmas


class Sampled(Protocol):
    """What numerical search knows about a set."""

    @property
    def samples(self) -> np.ndarray: ...
    @property
    def is_in_view(self) -> bool: ...
    @property
    def box(self) -> Box: ...
    def projected(self, starts: np.ndarray) -> np.ndarray: ...
    def include(self, points: Sequence[np.ndarray]) -> None: ...


class KnownSet:
    """One player's set, and what has been proved about it so far."""

    def __init__(self, problem: Statement, side: Side, region: Sampled) -> None:
        self.problem, self.side, self.region = problem, side, region
        self.lemmas: list[Lemma] = []
        # Pairs in a field at which this player cannot do better, each with its proof.
        self.optimal: list[tuple[Constants, Sequence[Poly], Refutation]] = []

    @cached_property
    def derivation(self) -> Search[None]:
        """The search for `lemmas`, which a later proof takes up where an earlier one left it."""
        return derive_lemmas(self.problem, self.side, self.region.samples, self.lemmas)
