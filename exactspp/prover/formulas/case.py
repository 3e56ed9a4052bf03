"""The facts that are in use while definitions are taken out of them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from exactspp.algebra.blocks import multiple, signed_multiple
from exactspp.algebra.cofactors import Cofactors, dropped
from exactspp.algebra.derivations import Derivation, after_lemmas
from exactspp.algebra.rewriting import rewritten
from exactspp.checker.facts import Facts
from exactspp.checker.proofs import Block, Identity, Refutation
from exactspp.model.definitions import Definition
from exactspp.model.polynomials import Poly, fingerprint, rational, total, variables_of


class NumberedCopy(NamedTuple):
    """A copy of a definition, with the numbers of its facts."""

    variable: int
    value: Poly
    definition: Definition
    equality: int
    inequalities: tuple[int, ...]


class Slack(NamedTuple):
    """A multiple of a polynomial that two facts say is at least zero and at most zero."""

    above: int
    below: int
    factor: Poly

    def blocks(self) -> list[Block]:
        if not (m := self.factor).is_constant():
            return signed_multiple(m, self.above, self.below)
        if not m:
            return []
        return [multiple(m, self.above) if rational(m) > 0 else multiple(-m, self.below)]


class Equality(NamedTuple):
    """polynomial = Σ multiplier·equality + Σ slacks, which is zero."""

    polynomial: Poly
    multipliers: Mapping[int, Poly]
    slacks: tuple[Slack, ...] = ()

    def times(self, factor: Poly) -> "Equality":
        multipliers = {j: factor * m for j, m in self.multipliers.items()}
        slacks = tuple(slack._replace(factor=factor * slack.factor) for slack in self.slacks)
        return Equality(factor * self.polynomial, multipliers, slacks)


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
    equalities: Mapping[int, Equality]  # what has become of each
    given: tuple[int, ...]
    cuts: tuple[int, ...]
    pending: tuple[NumberedCopy, ...]  # the outermost is last
    kept: tuple[NumberedCopy, ...] = ()  # these stay variables
    lemmas: tuple[Derivation, ...] = ()
    balance: Balance | None = None

    @classmethod
    def of(cls, facts: Facts, cuts: int) -> "Case":
        """Take the last inequalities as the cuts."""
        zero, signed = (
            {fingerprint(poly): number for number, poly in enumerate(group)}
            for group in (facts.equalities, facts.inequalities[: len(facts.inequalities) - cuts])
        )

        def key(poly: Poly) -> tuple[object, ...]:
            return fingerprint(facts.constants.reduce(poly))

        pending = tuple(
            NumberedCopy(
                i, t, d, zero[key(d.equality(t))], (*(signed[key(g)] for g in d.inequalities(t)),)
            )
            for i, t, d in facts.copies
        )
        numbers = tuple(range(len(facts.inequalities)))
        given, rest = numbers[: len(numbers) - cuts], numbers[len(numbers) - cuts :]
        one = facts.constants.ring.constant(1)
        equalities = {j: Equality(h, {j: one}) for j, h in enumerate(facts.equalities)}
        return cls(facts, facts, equalities, given, rest, pending)

    def users(self, variable: int) -> list[int]:
        """Return the inequalities in use that have the variable."""
        known = self.facts.inequalities
        return [j for j in self.given + self.cuts if variable in variables_of(known[j])]

    def equations_with(self, variable: int) -> dict[int, Equality]:
        return {j: h for j, h in self.equalities.items() if variable in variables_of(h.polynomial)}

    def without(self, copy: NumberedCopy) -> "Case":
        """Put the copy's own facts out of use."""
        return replace(
            self,
            equalities={j: h for j, h in self.equalities.items() if j != copy.equality},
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

    def in_use(self) -> Facts:
        """Return just those facts. Only the last may be strict."""
        numbers = self.given + self.cuts
        return Facts(
            self.facts.constants,
            tuple(h.polynomial for h in self.equalities.values()),
            tuple(self.facts.inequalities[j] for j in numbers),
            frozenset([len(numbers) - 1] * (numbers[-1] in self.facts.strict) if numbers else ()),
        )

    def restored(self, refutation: Refutation, order: Sequence[int] = ()) -> Refutation:
        """Turn a refutation of the facts in use, perhaps in another order, into one of them all."""
        facts, numbers = self.facts, order or self.given + self.cuts
        zero = facts.constants.ring.constant(0)

        def number(k: int) -> int:
            return numbers[k] if k < len(numbers) else k - len(numbers) + len(facts.inequalities)

        def with_all_equalities(identity: Identity) -> Identity:
            multipliers, blocks = [zero] * len(facts.equalities), list(identity.blocks)
            for used, factor in zip(self.equalities.values(), identity.multipliers, strict=False):
                _, parts, slacks = used.times(factor)
                blocks += [block for slack in slacks for block in slack.blocks()]
                for j, part in parts.items():
                    multipliers[j] += part
            rest = identity.multipliers[len(self.equalities) :]
            return Identity(identity.positive, tuple(blocks), (*multipliers, *rest))

        return rewritten(refutation, number=number, finish=with_all_equalities)

    def closed(self, body: Refutation | None) -> Refutation | None:
        """Turn a refutation of `facts` into one of `start`."""
        return body and after_lemmas(self.start, self.lemmas, body)
