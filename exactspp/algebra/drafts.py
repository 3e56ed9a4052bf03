"""Proofs that name their facts by handles. `numbering.py` turns one into the checker's records.

A handle is one fact, and equals only itself. A fact is *given*, or is *assumed* for the sake of an
argument, or is *derived*. A derived fact carries the step that proves it, so it can be used
wherever its premises hold, and nobody has to say where that step goes. One that is never used
costs the certificate nothing.

To prove x > 0 from x - 1 ≥ 0, and go on from there:

    opposite = assumed(constants, -x, is_strict=False)
    terms = Term.multiple(one, at_least_one), Term.multiple(one, opposite)
    positive = lemma(opposite, Contradiction((), Sum.of(terms)))  # 1 + (x - 1) + (-x) = 0
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count
from typing import NamedTuple, TypeAlias

from flint import fmpq

from exactspp.checker.proofs import Matrix
from exactspp.model.constants import Constants
from exactspp.model.polynomials import Poly, rational

_BIRTHS = count()


@dataclass(frozen=True, eq=False)
class Fact:
    """What inequalities and equalities share."""

    polynomial: Poly  # as the checker has it: reduced by the equations of the constants
    step: DraftStep | None = field(default=None, kw_only=True, repr=False)  # if it is derived
    # A fact is made after all that it is derived from, so this orders the steps.
    birth: int = field(default_factory=_BIRTHS.__next__, init=False, repr=False)


@dataclass(frozen=True, eq=False)
class Inequality(Fact):
    """polynomial ≥ 0, or polynomial > 0 if it is strict."""

    is_strict: bool
    whole: Poly  # the polynomial before it was reduced, which is what a certificate states

    def opposite(self, step: DraftStep | None = None) -> Inequality:
        """Return a new handle on the inequality that holds just where this one fails."""
        return Inequality(-self.polynomial, not self.is_strict, -self.whole, step=step)


@dataclass(frozen=True, eq=False)
class Equality(Fact):
    """polynomial = 0. If a zero sum gives it, `place` has a term and an element of its basis."""

    place: tuple[int, int] | None = None


class Term(NamedTuple):
    """(product of some inequalities) · basisᵀ · gram · basis, like a `Block` of the checker's."""

    factors: tuple[Inequality, ...]
    basis: tuple[Poly, ...]
    gram: Matrix

    @classmethod
    def multiple(cls, weight: Poly, *factors: Inequality) -> Term:
        """Return a positive scalar times a product of inequalities."""
        return cls(factors, (weight.context().constant(fmpq(1)),), ((weight,),))

    @classmethod
    def square(cls, root: Poly, *factors: Inequality, weight: Poly | fmpq | int = 1) -> Term:
        """Return weight·root² times a product of inequalities. The weight is a positive scalar."""
        return cls(factors, (root,), ((weight * root.context().constant(fmpq(1)),),))


class Slack(NamedTuple):
    """A multiple of a polynomial that two facts say is at least zero and at most zero."""

    above: Inequality
    below: Inequality
    factor: Poly

    def terms(self) -> list[Term]:
        """Any multiple m·h is ((m + 1)/2)²·h + ((m - 1)/2)²·(-h)."""
        m = self.factor
        if not m.is_constant():
            return [Term.square((m + 1) / 2, self.above), Term.square((m - 1) / 2, self.below)]
        if not m:
            return []
        return [Term.multiple(m, self.above) if rational(m) > 0 else Term.multiple(-m, self.below)]


@dataclass(frozen=True, eq=False)
class Combination(Equality):
    """polynomial = Σ multiplier·equality + Σ slacks. It takes no step: a `Sum` spells it out."""

    multipliers: Mapping[Equality, Poly] = field(default_factory=dict, kw_only=True)
    slacks: tuple[Slack, ...] = field(default=(), kw_only=True)


@dataclass(frozen=True)
class Sum:
    """Σ terms + Σ multiplier·equality + Σ cofactor·(equation of the constants)."""

    terms: tuple[Term, ...]
    multipliers: Mapping[Equality, Poly]  # none is zero, or is of a combination
    cofactors: Mapping[int, Poly]  # by the number of the equation; none is zero

    @classmethod
    def of(
        cls,
        terms: Iterable[Term] = (),
        multiples: Iterable[tuple[Equality, Poly]] = (),
        cofactors: Iterable[tuple[int, Poly]] = (),
    ) -> Sum:
        """Collect the multiples of each equality and equation, and spell out combinations."""
        listed, pending = list(terms), list(multiples)
        multipliers, shares = dict[Equality, Poly](), dict[int, Poly]()
        while pending:
            equality, m = pending.pop()
            if not m:
                continue
            if isinstance(equality, Combination):
                pending += [(part, m * factor) for part, factor in equality.multipliers.items()]
                for slack in equality.slacks:
                    listed += slack._replace(factor=m * slack.factor).terms()
            else:
                multipliers[equality] = multipliers[equality] + m if equality in multipliers else m
        for j, cofactor in cofactors:
            shares[j] = shares[j] + cofactor if j in shares else cofactor
        return cls(
            tuple(listed),
            {equality: m for equality, m in multipliers.items() if m},
            {j: cofactor for j, cofactor in shares.items() if cofactor},
        )

    def plus(self, *terms: Term) -> Sum:
        return Sum((*self.terms, *terms), self.multipliers, self.cofactors)

    @property
    def facts(self) -> set[Fact]:
        return set[Fact](self.multipliers).union(*(term.factors for term in self.terms))


class Needs(NamedTuple):
    """What a draft or a step cannot do without."""

    derived: frozenset[Fact]  # those that it names itself
    premises: frozenset[Fact]  # what all of that rests on, but for the assumptions that it makes

    @classmethod
    def of(cls, facts: Iterable[Fact]) -> Needs:
        derived, premises = set[Fact](), set[Fact]()
        for fact in facts:
            if fact.step is None:
                premises.add(fact)
            else:
                derived.add(fact)
                premises |= fact.step.needs.premises
        return cls(frozenset(derived), frozenset(premises))

    def without(self, assumption: Inequality) -> Needs:
        return Needs(self.derived, self.premises - {assumption})


class Contradiction:
    """(product of some strict inequalities) + a sum = 0, like an `Identity` of the checker's."""

    def __init__(self, positive: Sequence[Inequality], rest: Sum) -> None:
        self.positive, self.rest = tuple(positive), rest
        self.needs = Needs.of(rest.facts.union(positive))


Branch: TypeAlias = tuple[Inequality, "Draft"]  # an assumption, and the proof under it


class Alternative:
    """Two cases with opposite assumptions, like a `Split` of the checker's. See `either`."""

    def __init__(self, negative: Branch, nonnegative: Branch) -> None:
        self.negative, self.nonnegative = negative, nonnegative
        a, b = (proof.needs.without(assumption) for assumption, proof in (negative, nonnegative))
        self.needs: Needs = Needs(a.derived | b.derived, a.premises | b.premises)


class Pinning:
    """Groups of equalities that end a confinement, like the checker's `Pins`."""

    def __init__(self, groups: Sequence[Sequence[Equality]]) -> None:
        self.groups = groups
        self.needs = Needs.of(equality for group in groups for equality in group)


Draft: TypeAlias = Contradiction | Alternative | Pinning


class LemmaStep:
    """Gives one inequality, by refuting its opposite. See `lemma`."""

    def __init__(self, opposite: Inequality, proof: Draft) -> None:
        self.opposite, self.proof = opposite, proof
        self.needs = proof.needs.without(opposite)


class ZeroSumStep:
    """In a confinement, gives equalities by a sum that is zero. None is the pair's own identity."""

    def __init__(self, total: Sum | None) -> None:
        self.total = total
        self.needs = Needs.of(() if total is None else total.facts)


DraftStep: TypeAlias = LemmaStep | ZeroSumStep


def assumed(constants: Constants, poly: Poly, is_strict: bool) -> Inequality:
    """Return a handle on an inequality, for `either` or `lemma` to discharge."""
    return Inequality(constants.reduce(poly), is_strict, poly)


def either(first: Branch, second: Branch) -> Draft:
    """Join two cases with opposite assumptions. One that does without its own is the proof."""
    for assumption, proof in (first, second):
        if assumption not in proof.needs.premises:
            return proof
    negative, nonnegative = (first, second) if first[0].is_strict else (second, first)
    return Alternative(negative, nonnegative)


def lemma(assumption: Inequality, refutation: Draft) -> Inequality:
    """Return the opposite of an assumption that has been refuted."""
    return assumption.opposite(LemmaStep(assumption, refutation))


def derived(
    constants: Constants, poly: Poly, total: Sum, positive: Sequence[Inequality] = ()
) -> Inequality:
    """Return the lemma poly ≥ 0, where poly = total.

    With some strict inequalities, poly = their product + total, and the lemma is poly > 0.
    """
    opposite = assumed(constants, -poly, is_strict=not positive)
    if not positive:
        return lemma(opposite, Contradiction([opposite], total))
    term = Term.multiple(constants.ring.constant(1), opposite)
    return lemma(opposite, Contradiction(positive, total.plus(term)))
