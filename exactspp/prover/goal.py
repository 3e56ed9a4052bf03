"""What a strategy is given: the facts to refute, and all that is known about them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from exactspp import schedule
from exactspp.algebra.layout import cut_after
from exactspp.algebra.numbering import FactList
from exactspp.algebra.univariate import reduced_in_field
from exactspp.checker.facts import Facts, at
from exactspp.model.caching import cached_property
from exactspp.model.polynomials import Poly, embed, variables_of
from exactspp.model.statement import Side
from exactspp.prover.identities.scalars import approx_floats
from exactspp.prover.identities.tightness import SLACK, Tightness
from exactspp.prover.sets import KnownSet
from exactspp.schedule import Effort


class Replies(Protocol):
    """The opponent's replies whose slacks are the cuts of a guarantee. They may still change."""

    def further_cut(self, move: np.ndarray) -> Poly | None:
        """Offer a reply that is good against the move, and return its slack."""

    def keep(self, numbers: Sequence[int]) -> None:
        """Keep only these, of the replies that were given and then offered."""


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
    tight: Tightness = SLACK
    replies: Replies | None = None

    @property
    def side(self) -> Side:
        return self.known.side

    @property
    def cuts(self) -> range:
        """The numbers of the inequalities after the set's own."""
        return range(cut_after(self.side), len(self.facts.inequalities))

    @cached_property
    def positions(self) -> list[Poly]:
        """The player's variables of the problem, in the variables of the facts."""
        ring = self.facts.constants.ring
        return [ring.gen(i) + (self.point[i] if self.point else 0) for i in self.side.variables]

    @cached_property
    def centre(self) -> np.ndarray:
        """Where the origin of the facts' variables lies, approximately."""
        if self.point is None:
            return np.zeros(len(self.side.variables))
        own = [self.point[i] for i in self.side.variables]
        return np.array(approx_floats(self.facts.constants, own))

    @cached_property
    def shaping(self) -> list[int]:
        """The numbers of the set's inequalities, without the bounds on single variables."""
        stated = enumerate(self.side.inequalities)
        return [j for j, g in stated if g.total_degree() != 1 or len(variables_of(g)) > 1]

    @property
    def suits_cases(self) -> bool:
        few = 0 < len(self.side.variables) <= schedule.MOST_SPLIT_VARIABLES
        return few and self.known.region.is_in_view and len(self.known.region.samples) > 0

    @property
    def suits_one_identity(self) -> bool:
        most = max(schedule.MOST_CUTS_IN_IDENTITY, 3 * len(self.side.variables))
        return len(self.cuts) <= most or not self.suits_cases

    def stated(self, given: FactList) -> FactList:
        """Return those of some handles on the facts that are the set's constraints."""
        return given.only(given.inequalities[: self.cuts.start])

    def moved(self, poly: Poly) -> Poly:
        """Return a polynomial of the problem in the variables of the facts."""
        constants, variables = self.facts.constants, self.side.variables
        if self.point is None:
            return embed(poly, constants.ring)
        return reduced_in_field(constants, at(poly, constants, variables, self.positions))
