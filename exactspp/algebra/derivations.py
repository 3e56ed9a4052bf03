"""Inequalities that follow from the facts by one sum, and their place in a refutation as lemmas."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from exactspp.algebra.blocks import multiple
from exactspp.algebra.rewriting import factors_in, rewritten
from exactspp.checker.facts import Facts
from exactspp.checker.proofs import Block, Identity, Refutation, Split
from exactspp.model.polynomials import Poly


@dataclass(frozen=True)
class Derivation:
    """polynomial = Σ blocks + Σ multiplier·equality, plus the product of some strict facts.

    With such a product the polynomial is positive, and without it is at least zero.
    """

    polynomial: Poly
    strict: tuple[int, ...] | None
    blocks: tuple[Block, ...] = ()
    multipliers: Mapping[int, Poly] = field(default_factory=dict)  # the constants' equations last

    def added_to(self, facts: Facts) -> Facts:
        if self.strict is None:
            return facts.with_nonnegative([self.polynomial])
        return facts.with_positive(self.polynomial)

    def _identity(self, facts: Facts, number: int) -> Identity:
        """Refute the opposite inequality, which has this number."""
        count, zero = len(facts.equalities), facts.constants.ring.constant(0)
        count += len(facts.constants.equations) * any(j >= count for j in self.multipliers)
        multipliers = tuple(self.multipliers.get(j, zero) for j in range(count))
        if self.strict is None:
            return Identity((number,), self.blocks, multipliers)
        return Identity(self.strict, (multiple(zero + 1, number), *self.blocks), multipliers)


def after_lemmas(facts: Facts, lemmas: Sequence[Derivation], body: Refutation) -> Refutation:
    """Turn a refutation of the facts with these lemmas into one of the facts alone.

    A lemma that is not used is left out.
    """
    first, used, kept = len(facts.inequalities), factors_in(body), list[int]()
    for number in reversed(range(first, first + len(lemmas))):
        if number in used:
            kept.insert(0, number)
            used |= factors_in(lemmas[number - first]._identity(facts, number))
    places, unused = {j: k for k, j in enumerate(kept, first)}, len(lemmas) - len(kept)

    def renumbered(j: int) -> int:
        return j if j < first else places.get(j, j - unused)

    body = rewritten(body, number=renumbered) if unused else body
    for number in reversed(kept):
        lemma = lemmas[number - first]
        proof = rewritten(lemma._identity(facts, number), number=renumbered)
        if lemma.strict is None:
            body = Split(lemma.polynomial, proof, body)
        else:
            body = Split(-lemma.polynomial, body, proof)
    return body
