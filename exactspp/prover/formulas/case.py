"""The facts that are in use while definitions are taken out of them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from exactspp.algebra.cofactors import Cofactors, dropped
from exactspp.algebra.drafts import Equality, Inequality
from exactspp.algebra.numbering import FactList
from exactspp.checker.facts import Facts
from exactspp.model.definitions import Definition
from exactspp.model.polynomials import Poly, fingerprint, total, variables_of


class KnownCopy(NamedTuple):
    """A copy of a definition, with its facts."""

    variable: int
    value: Poly
    definition: Definition
    equality: Equality
    inequalities: tuple[Inequality, ...]


@dataclass(frozen=True)
class Balance:
    """Multipliers at an enclosed origin. The goal has 1.

    The weighted sum of the facts is Σ cofactor·equation, but for terms of second order.
    """

    equalities: Mapping[Equality, Poly]  # by the keys of `Case.equalities`
    inequalities: Mapping[Inequality, Poly]
    cofactors: Cofactors


@dataclass(frozen=True)
class Case:
    """Of the facts, those in use: `given` ones that describe a set, and `cuts` that exclude it."""

    facts: FactList  # all that is known, with every lemma so far
    equalities: Mapping[Equality, Equality]  # what has become of each
    given: tuple[Inequality, ...]
    cuts: tuple[Inequality, ...]
    goal: Inequality | None  # the one cut that a search may use as strict
    pending: tuple[KnownCopy, ...]  # the outermost is last
    kept: tuple[KnownCopy, ...] = ()  # these stay variables
    balance: Balance | None = None

    @classmethod
    def of(cls, facts: Facts, cuts: Iterable[int]) -> "Case":
        """Start from some given facts, and the numbers of the cuts among them."""
        known = FactList.of(facts)
        return cls.among(known, [known.inequalities[j] for j in cuts])

    @classmethod
    def among(cls, facts: FactList, cuts: Sequence[Inequality]) -> "Case":
        """Use all the facts. A strict cut is the goal."""
        given = tuple(g for g in facts.inequalities if g not in cuts)
        zero = {fingerprint(h.polynomial): h for h in facts.equalities}
        signed = {fingerprint(g.polynomial): g for g in given}

        def key(poly: Poly) -> tuple[object, ...]:
            return fingerprint(facts.constants.reduce(poly))

        pending = tuple(
            KnownCopy(
                i, t, d, zero[key(d.equality(t))], (*(signed[key(g)] for g in d.inequalities(t)),)
            )
            for i, t, d in facts.copies
        )
        goal = next((g for g in cuts if g.is_strict), None)
        return cls(facts, {h: h for h in facts.equalities}, given, tuple(cuts), goal, pending)

    def balanced_by(
        self, equalities: Mapping[Equality, Poly], inequalities: Mapping[Inequality, Poly]
    ) -> "Case":
        """Return the case, which must have a goal, with these multipliers."""
        constants = self.facts.constants
        parts = [m * h.polynomial for h, m in equalities.items()]
        parts += [m * g.polynomial for g, m in inequalities.items()]
        lagrangian = total(constants.ring, [self.balanced_goal.polynomial, *parts])
        balance = Balance(equalities, inequalities, dropped(constants, lagrangian))
        return replace(self, balance=balance)

    @property
    def balanced_goal(self) -> Inequality:
        """The goal, which every case with a balance has."""
        if self.goal is None:
            raise ValueError("there are multipliers but no goal")
        return self.goal

    def users(self, variable: int) -> list[Inequality]:
        """Return the inequalities in use that have the variable."""
        return [g for g in self.given + self.cuts if variable in variables_of(g.polynomial)]

    def equations_with(self, variable: int) -> dict[Equality, Equality]:
        listed = self.equalities.items()
        return {first: h for first, h in listed if variable in variables_of(h.polynomial)}

    def without(self, copy: KnownCopy) -> "Case":
        """Put the copy's own facts out of use."""
        return replace(
            self,
            equalities={key: h for key, h in self.equalities.items() if key is not copy.equality},
            given=tuple(g for g in self.given if g not in copy.inequalities),
        )

    def knowing(self, *more: Inequality) -> "Case":
        """Note some further facts, without putting them to use."""
        return replace(self, facts=self.facts.plus(*more))

    def exchanged(self, lemmas: Mapping[Inequality, Sequence[Inequality]]) -> "Case":
        """Use what is derived from each of some inequalities in its place."""

        def successors(fact: Inequality) -> Sequence[Inequality]:
            return lemmas.get(fact, [fact])

        given, cuts = (
            tuple(new for old in group for new in successors(old))
            for group in (self.given, self.cuts)
        )
        goal = self.goal and successors(self.goal)[0]
        balance = self.balance and replace(
            self.balance,
            inequalities={successors(g)[0]: m for g, m in self.balance.inequalities.items()},
        )
        case = self.knowing(*(new for derived in lemmas.values() for new in derived))
        return replace(case, given=given, cuts=cuts, goal=goal, balance=balance)

    def with_cuts(self, cuts: Sequence[Inequality]) -> "Case":
        """Return the case with other cuts. The goal stays if it is one of them."""
        return replace(self, cuts=tuple(cuts), goal=self.goal if self.goal in cuts else None)

    def only(self, cuts: Sequence[Inequality]) -> "Case":
        """Return the case with other cuts, and without the variables that only the old ones had."""
        case = replace(self.with_cuts(cuts), kept=(), balance=None)
        stated = {g for copy in self.kept for g in copy.inequalities}
        needed = {i for g in {*self.given} - stated for i in variables_of(g.polynomial)}
        for copy in self.kept:
            if copy.variable in needed:
                case, needed = replace(case, kept=(*case.kept, copy)), needed | copy.definition.uses
            else:
                case = case.without(copy)
        return case

    def in_use(self) -> FactList:
        equalities = tuple(self.equalities.values())
        return FactList(self.facts.constants, equalities, self.given + self.cuts)

    def to_search(self) -> Facts:
        """Return the facts in use, of which only the goal counts as strict."""
        listed = self.in_use()
        strict = [] if self.goal is None else [listed.number_of(self.goal)]
        return replace(listed.facts, strict=frozenset(strict))
