"""Between handles and numbers. This is the only place that gives a fact its number in a proof.

A search takes the checker's `Facts`, and returns a proof that is numbered as they are. A `FactList`
says which handle each of those facts is. So it can *attach* that proof, which makes it a draft that
fits into any other. In the end the list of the given facts *numbers* the whole draft.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import groupby
from operator import attrgetter
from typing import cast

from exactspp.algebra.drafts import (
    Alternative,
    Contradiction,
    Draft,
    Equality,
    Fact,
    Inequality,
    LemmaStep,
    Pinning,
    Sum,
    Term,
    ZeroSumStep,
    assumed,
    either,
    lemma,
)
from exactspp.checker.copies import Copy
from exactspp.checker.facts import Facts
from exactspp.checker.proofs import (
    Block,
    Confinement,
    Identity,
    Lemma,
    Pins,
    Refutation,
    Split,
    Step,
    Steps,
    ZeroSum,
)
from exactspp.model.caching import cached_property
from exactspp.model.constants import Constants
from exactspp.model.polynomials import Poly


@dataclass(frozen=True)
class FactList:
    """Handles in some order, in which they stand for the facts of a numbered proof."""

    constants: Constants
    equalities: tuple[Equality, ...] = ()
    inequalities: tuple[Inequality, ...] = ()
    copies: tuple[Copy, ...] = ()  # whose facts are among them

    @classmethod
    def of(cls, facts: Facts) -> "FactList":
        """Return new handles on some given facts."""
        signed = (Inequality(g, j in facts.strict, g) for j, g in enumerate(facts.inequalities))
        zero = map(Equality, facts.equalities)
        return cls(facts.constants, tuple(zero), tuple(signed), facts.copies)

    @cached_property
    def facts(self) -> Facts:
        """The same facts, as a search takes them."""
        return Facts(
            self.constants,
            tuple(h.polynomial for h in self.equalities),
            tuple(g.polynomial for g in self.inequalities),
            frozenset(j for j, g in enumerate(self.inequalities) if g.is_strict),
            copies=self.copies,
        )

    def number_of(self, fact: Inequality) -> int:
        return self._numbers[fact]

    @cached_property
    def _numbers(self) -> dict[Inequality, int]:
        return {fact: j for j, fact in enumerate(self.inequalities)}

    def plus(self, *more: Inequality) -> "FactList":
        return replace(self, inequalities=(*self.inequalities, *more))

    def only(self, inequalities: Iterable[Inequality]) -> "FactList":
        """Return the same equalities with other inequalities."""
        return replace(self, inequalities=tuple(inequalities))

    def attached(self, refutation: Refutation) -> Draft:
        """Return a refutation of `facts` as a draft about the handles."""
        if isinstance(refutation, Steps):
            return self.plus(*self.attached_steps(refutation.steps)).attached(refutation.then)
        if isinstance(refutation, Split):
            above = assumed(self.constants, refutation.polynomial, is_strict=False)
            below = above.opposite()
            return either(
                (below, self.plus(below).attached(refutation.negative)),
                (above, self.plus(above).attached(refutation.nonnegative)),
            )
        return self.attached_identity(refutation)

    def attached_steps(self, steps: Sequence[Step]) -> list[Inequality]:
        """Return handles on the facts that the steps add to `facts`."""
        added = list[Inequality]()
        for step in steps:
            opposite = assumed(self.constants, -step.polynomial, not step.is_strict)
            added.append(lemma(opposite, self.plus(*added, opposite).attached(step.proof)))
        return added

    def attached_identity(self, identity: Identity) -> Contradiction:
        handle, count = self.inequalities.__getitem__, len(self.equalities)
        total = Sum.of(
            (Term(tuple(map(handle, b.factors)), b.basis, b.gram) for b in identity.blocks),
            zip(self.equalities, identity.multipliers[:count], strict=True),
            enumerate(identity.multipliers[count:]),
        )
        return Contradiction([*map(handle, identity.positive)], total)

    def attached_pins(self, pins: Pins) -> Pinning:
        return Pinning([[self.equalities[j] for j in group] for group in pins.groups])

    def numbered(self, draft: Draft, keeping: Sequence[Inequality] = ()) -> Refutation:
        """Return a draft that has no zero sum and no pins as a refutation of `facts`.

        It has the lemmas that it uses and no others, but for those that it is `keeping`.
        """
        return cast(Refutation, self.numbered_confinement(draft, keeping))

    def numbered_confinement(self, draft: Draft, keeping: Sequence[Inequality] = ()) -> Confinement:
        """Return any draft as a proof about `facts`."""
        if not draft.needs.premises <= {*self.equalities, *self.inequalities}:
            raise ValueError("the draft rests on a fact that is not given")
        return _Numbering(self).proof(draft, keeping=keeping)

    def numbered_identity(self, contradiction: Contradiction) -> Identity:
        """Return a contradiction that names only facts of this list."""
        return _Numbering(self).identity(contradiction)


class _Numbering:
    """Walks down a draft, and knows the number of each fact that is present there."""

    def __init__(self, given: FactList) -> None:
        self._constants = given.constants
        self._equalities: dict[Fact, int] = {h: j for j, h in enumerate(given.equalities)}
        self._inequalities: dict[Fact, int] = {g: j for j, g in enumerate(given.inequalities)}

    def proof(
        self, draft: Draft, assumption: Inequality | None = None, keeping: Sequence[Fact] = ()
    ) -> Confinement:
        """Write the steps that are due, and then the draft itself."""
        with self._branch():
            if assumption is not None:
                self._add(assumption)
            steps = list[Step | ZeroSum]()
            for step, group in groupby(self._due(draft, keeping), attrgetter("step")):
                facts = list(group)
                steps.append(self._step(step, facts))
                for fact in facts:
                    self._add(fact)
            return _chained(steps, self._ending(draft))

    def _due(self, draft: Draft, keeping: Sequence[Fact]) -> list[Fact]:
        """Return the facts to derive here, in order.

        One that only one case needs waits for that case. So does one that rests on an assumption
        yet to be made. No other goes inside a lemma's proof, which keeps the steps flat.
        """
        if isinstance(draft, Alternative):
            (_, first), (_, second) = draft.negative, draft.nonnegative
            missing = self._missing(first.needs.derived) & self._missing(second.needs.derived)
        else:
            missing = self._missing(draft.needs.derived)
        missing |= self._missing(keeping)
        return sorted(filter(self._can_be_derived, missing), key=attrgetter("birth"))

    def _missing(self, wanted: Iterable[Fact]) -> set[Fact]:
        """Return the absent facts that must be derived for these, however indirectly."""
        found, pending = set[Fact](), list(wanted)
        while pending:
            fact = pending.pop()
            if fact.step is not None and fact not in found and not self._has(fact):
                found.add(fact)
                pending += fact.step.needs.derived
        return found

    def _can_be_derived(self, fact: Fact) -> bool:
        return fact.step is not None and all(map(self._has, fact.step.needs.premises))

    def _step(self, step: LemmaStep | ZeroSumStep, facts: Sequence[Fact]) -> Step | ZeroSum:
        """Write the step that adds these facts. What follows a zero sum is filled in later."""
        if isinstance(step, LemmaStep):
            proof = cast(Refutation, self.proof(step.proof, step.opposite))
            return Lemma(-step.opposite.whole, not step.opposite.is_strict, proof)
        terms = None if step.total is None else self._sum(step.total)
        places = tuple(h.place for h in facts if isinstance(h, Equality) and h.place)
        return ZeroSum(terms, places, Pins(()))

    def _ending(self, draft: Draft) -> Confinement:
        if isinstance(draft, Alternative):
            (below, first), (above, second) = draft.negative, draft.nonnegative
            return Split(above.whole, self.proof(first, below), self.proof(second, above))
        if isinstance(draft, Pinning):
            return Pins(tuple(tuple(self._equalities[h] for h in group) for group in draft.groups))
        return self.identity(draft)

    def identity(self, contradiction: Contradiction) -> Identity:
        positive = tuple(self._inequalities[g] for g in contradiction.positive)
        return Identity(positive, *self._sum(contradiction.rest))

    def _sum(self, total: Sum) -> tuple[tuple[Block, ...], tuple[Poly, ...]]:
        number, zero = self._inequalities.__getitem__, self._constants.ring.constant(0)
        blocks = (Block(tuple(map(number, t.factors)), t.basis, t.gram) for t in total.terms)
        multipliers = [zero] * len(self._equalities)
        for equality, multiplier in total.multipliers.items():
            multipliers[self._equalities[equality]] = multiplier
        if total.cofactors:
            equations = range(len(self._constants.equations))
            multipliers += [total.cofactors.get(j, zero) for j in equations]
        return tuple(blocks), tuple(multipliers)

    def _has(self, fact: Fact) -> bool:
        return fact in self._inequalities or fact in self._equalities

    def _add(self, fact: Fact) -> None:
        """The checker appends each new fact to those of its kind."""
        numbers = self._inequalities if isinstance(fact, Inequality) else self._equalities
        numbers[fact] = len(numbers)

    @contextmanager
    def _branch(self) -> Iterator[None]:
        """Forget afterwards whatever is added inside."""
        counts = [(numbers, len(numbers)) for numbers in (self._equalities, self._inequalities)]
        yield
        for numbers, count in counts:
            while len(numbers) > count:
                numbers.popitem()


def _chained(steps: Sequence[Step | ZeroSum], then: Confinement) -> Confinement:
    """Put steps in front of a proof. A zero sum is no entry of a list, but holds what follows."""
    for is_sum, run in groupby(reversed(steps), lambda step: isinstance(step, ZeroSum)):
        if is_sum:
            for step in run:
                then = replace(cast(ZeroSum, step), then=then)
        else:
            then = Steps(cast(tuple[Step, ...], tuple(run)[::-1]), then)
    return then
