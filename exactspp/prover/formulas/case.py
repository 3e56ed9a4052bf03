"""The facts that are in use while definitions are taken out of them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from exactspp.algebra.cofactors import Cofactors, dropped
from exactspp.algebra.derivations import Derivation, after_lemmas
from exactspp.checker.facts import Facts
from exactspp.checker.proofs import Refutation
from exactspp.model.definitions import Definition
from exactspp.model.polynomials import Poly, fingerprint, total, variables_of


class Pinned(NamedTuple):
    """A copy of a definition, with the numbers of its facts."""

    variable: int
    value: Poly
    definition: Definition
    equality: int
    inequalities: tuple[int, ...]


@dataclass(frozen=True)
class Balance:
    """Multipliers at an enclosed origin, by the numbers of their facts. The goal has 1.

    The weighted sum of the facts is Σ cofactor·equation, but for terms of second order.
    """

    equalities: Mapping[int, Poly]
    inequalities: Mapping[int, Poly]
    cofactors: Cofactors

    @classmethod
    def of(
        cls, facts: Facts, equalities: Mapping[int, Poly], inequalities: Mapping[int, Poly]
    ) -> "Balance":
        parts = [m * facts.equalities[j] for j, m in equalities.items()]
        parts += [m * facts.inequalities[j] for j, m in inequalities.items()]
        lagrangian = total(facts.constants.ring, [facts.inequalities[-1], *parts])
        return cls(equalities, inequalities, dropped(facts.constants, lagrangian))


@dataclass(frozen=True)
class Case:
    """Of the facts, those in use: `given` ones that describe a set, and `cuts` that exclude it.

    A strict cut is the last one. `facts` are `start` with the lemmas.
    """

    start: Facts
    facts: Facts
    equalities: tuple[int, ...]
    given: tuple[int, ...]
    cuts: tuple[int, ...]
    pending: tuple[Pinned, ...]  # the outermost is last
    kept: tuple[Pinned, ...] = ()  # these stay variables
    lemmas: tuple[Derivation, ...] = ()
    balance: Balance | None = None

    @classmethod
    def of(cls, facts: Facts, cuts: int, balance: Balance | None = None) -> "Case":
        """Take the last inequalities as the cuts."""
        zero, signed = (
            {fingerprint(poly): number for number, poly in enumerate(group)}
            for group in (facts.equalities, facts.inequalities[: len(facts.inequalities) - cuts])
        )

        def key(poly: Poly) -> tuple[object, ...]:
            return fingerprint(facts.constants.reduce(poly))

        pending = tuple(
            Pinned(
                i, t, d, zero[key(d.equality(t))], (*(signed[key(g)] for g in d.inequalities(t)),)
            )
            for i, t, d in facts.copies
        )
        numbers = tuple(range(len(facts.inequalities)))
        given, rest = numbers[: len(numbers) - cuts], numbers[len(numbers) - cuts :]
        equalities = tuple(range(len(facts.equalities)))
        return cls(facts, facts, equalities, given, rest, pending, balance=balance)

    def users(self, variable: int) -> list[int]:
        """Return the inequalities in use that have the variable."""
        known = self.facts.inequalities
        return [j for j in self.given + self.cuts if variable in variables_of(known[j])]

    def without(self, copy: Pinned) -> "Case":
        """Put the copy's own facts out of use."""
        return replace(
            self,
            equalities=tuple(j for j in self.equalities if j != copy.equality),
            given=tuple(j for j in self.given if j not in copy.inequalities),
        )

    def exchanged(self, lemmas: Mapping[int, Sequence[Derivation]]) -> "Case":
        """Use what is derived from each of some inequalities in its place."""
        facts, places = self.facts, {}
        for j, derived in lemmas.items():
            places[j] = range(len(facts.inequalities), len(facts.inequalities) + len(derived))
            for lemma in derived:
                facts = lemma.added_to(facts)
        given, cuts = (
            tuple(k for j in group for k in places.get(j, [j])) for group in (self.given, self.cuts)
        )
        balance = self.balance and replace(
            self.balance,
            inequalities={places.get(j, [j])[0]: m for j, m in self.balance.inequalities.items()},
        )
        fresh = (*self.lemmas, *(lemma for derived in lemmas.values() for lemma in derived))
        return replace(self, facts=facts, given=given, cuts=cuts, lemmas=fresh, balance=balance)

    def under(self, facts: Facts) -> "Case":
        """Go on with the facts of one side of a split."""
        return replace(self, start=facts, facts=facts, lemmas=())

    def only(self, cuts: Sequence[int]) -> "Case":
        """Return the case with other cuts, and without the variables that only the old ones had."""
        case = replace(self, cuts=tuple(cuts), kept=(), balance=None)
        stated = {j for copy in self.kept for j in copy.inequalities}
        needed = {
            i for j in {*self.given} - stated for i in variables_of(self.facts.inequalities[j])
        }
        for copy in self.kept:
            if copy.variable in needed:
                case, needed = replace(case, kept=(*case.kept, copy)), needed | copy.definition.uses
            else:
                case = case.without(copy)
        return case

    def closed(self, body: Refutation | None) -> Refutation | None:
        """Turn a refutation of `facts` into one of `start`."""
        return body and after_lemmas(self.start, self.lemmas, body)
