"""What a strategy is given: the facts to refute, and all that is known about them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from exactspp import schedule
from exactspp.checker.facts import Facts, at
from exactspp.model.polynomials import Poly, embed
from exactspp.model.statement import Side
from exactspp.prover.identities.faces import Zero
from exactspp.prover.identities.rounding import LagrangeMultipliers
from exactspp.prover.sets import KnownSet
from exactspp.schedule import Effort


class Replies(Protocol):
    """The opponent's replies whose slacks are the cuts of a guarantee. They may still change."""

    def further_cut(self, move: np.ndarray) -> Poly | None:
        """Add a reply that is good against the move, and return its slack."""

    def keep(self, numbers: Sequence[int]) -> None:
        """Drop all replies but these."""


@dataclass(frozen=True)
class Goal:
    """Facts that begin with one player's constraints. The further inequalities are *cuts*.

    With a `point`, they are those of `checker.facts.improvement`: the variables are a displacement
    from it, and the proof must be tight. Without, they are those of `checker.facts.resistance`.
    """

    facts: Facts
    known: KnownSet
    effort: Effort
    point: Sequence[Poly] | None = None
    zeros: Sequence[Zero] = ()  # the origin first
    lagrange: LagrangeMultipliers | None = None  # at the origin
    replies: Replies | None = None

    @property
    def side(self) -> Side:
        return self.known.side

    @property
    def suits_cases(self) -> bool:
        few = 0 < len(self.side.variables) <= self.effort.split_variables
        return few and self.known.region.is_in_view

    @property
    def suits_one_identity(self) -> bool:
        cuts = len(self.facts.inequalities) - len(self.side.inequalities)
        return cuts <= schedule.MOST_CUTS_IN_IDENTITY or not self.suits_cases

    def moved(self, poly: Poly) -> Poly:
        """Return a polynomial of the problem in the variables of the facts."""
        constants, variables = self.facts.constants, self.side.variables
        if self.point is None:
            return embed(poly, constants.ring)
        displaced = [self.point[i] + constants.ring.gen(i) for i in variables]
        whole = at(poly, constants, variables, displaced)
        return constants.reduce(whole) if constants.is_field else whole
