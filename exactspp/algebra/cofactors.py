"""Multiples of an enclosure's equations, which an identity needs once it is moved.

The checker drops from a fact only the coefficients that plainly are such an equation. Products of
what it dropped are zero too, but an identity must say so.
"""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from math import prod
from operator import mul

from exactspp.algebra.monomials import coefficients_of
from exactspp.algebra.rewriting import rewritten_identity
from exactspp.checker.facts import Facts
from exactspp.checker.proofs import Identity, Refutation, Split, Steps
from exactspp.model.constants import Constants
from exactspp.model.polynomials import Poly, fingerprint, from_terms, total

Cofactors = Mapping[int, Poly]  # by the number of the constants' equation; those left out are zero


def unreduced_sum(facts: Facts, identity: Identity) -> Poly:
    """Return what should reduce to zero, without the limits that untrusted identities need."""
    target = facts.constants.ring

    def product(factors: Sequence[int]) -> Poly:
        return prod((facts.inequalities[i] for i in factors), start=target.constant(1))

    parts = [product(identity.positive)]
    parts += map(mul, identity.multipliers, facts.equalities + facts.constants.equations)
    for block in identity.blocks:
        rows = (
            b * (2 * total(target, map(mul, row[:-1], block.basis)) + row[-1] * b)
            for b, row in zip(block.basis, block.gram, strict=True)
        )
        parts.append(product(block.factors) * total(target, rows))
    return total(target, parts)


def dropped(constants: Constants, poly: Poly) -> Cofactors:
    """Write what reducing takes from a polynomial as a combination of the equations."""
    parts = defaultdict(list)
    for monomial, scalar in coefficients_of(constants, poly - constants.reduce(poly)).items():
        j = _numbers(constants)[_shape(scalar)]
        ratio = scalar.leading_coefficient() / constants.equations[j].leading_coefficient()
        parts[j].append((monomial, ratio))
    return {j: from_terms(constants.ring, pairs) for j, pairs in parts.items()}


def with_cofactors(facts: Facts, identity: Identity, *more: Cofactors) -> Identity:
    """Add multiples of the equations to the identity."""
    count, constants = len(facts.equalities), facts.constants
    old = identity.multipliers[count:] or [constants.ring.constant(0)] * len(constants.equations)
    parts = [[multiplier] for multiplier in old]
    for cofactors in more:
        for j, cofactor in cofactors.items():
            parts[j].append(cofactor)
    extra = (total(constants.ring, part) for part in parts)
    return replace(identity, multipliers=(*identity.multipliers[:count], *extra))


def absorbing(facts: Facts, identity: Identity, drifts: Sequence[Cofactors]) -> Identity:
    """Return an identity with the sum that this one would have if each fact gained its drift.

    `drifts` lists the equalities' first, and may stop early.
    """
    constants, count, blocks = facts.constants, len(facts.equalities), defaultdict(list)
    for block in identity.blocks:
        for i in set(block.factors):
            blocks[i].append(block)
    inequalities, more = list(facts.inequalities), []

    def part_with(i: int) -> Poly:
        part = Identity(identity.positive if i in identity.positive else (), tuple(blocks[i]), ())
        return unreduced_sum(Facts(constants, (), tuple(inequalities)), part)

    for k, drift in enumerate(drifts):
        if step := total(constants.ring, (c * constants.equations[j] for j, c in drift.items())):
            if k < count:
                weight = identity.multipliers[k]
            else:
                previous = part_with(k - count)
                inequalities[k - count] += step
                weight = (part_with(k - count) - previous) // step
            more.append({j: weight * share for j, share in drift.items()})
    return with_cofactors(facts, identity, *more) if more else identity


def transported(
    constants: Constants,
    before: Facts,
    after: Facts,
    refutation: Refutation,
    move: Callable[[Poly], Poly],
) -> Refutation:
    """Return the refutation of some facts as one of their images under a linear substitution.

    Both are given whole, with nothing dropped: the checker drops different parts of each.
    """
    if isinstance(refutation, Steps):
        steps = []
        for old in refutation.steps:
            new = replace(old, polynomial=move(old.polynomial))
            proof = transported(constants, before.denying(old), after.denying(new), old.proof, move)
            steps.append(replace(new, proof=proof))
            before, after = before.with_lemma(old), after.with_lemma(new)
        return Steps(tuple(steps), transported(constants, before, after, refutation.then, move))
    if isinstance(refutation, Split):
        image = move(refutation.polynomial)
        cases = refutation.negative, refutation.nonnegative
        parts = zip(before.cases(refutation.polynomial), after.cases(image), cases, strict=True)
        return Split(image, *(transported(constants, *part, move) for part in parts))
    source = _reduced(constants, before)
    left = dropped(constants, unreduced_sum(source, refutation))
    exact = with_cofactors(source, refutation, {j: -c for j, c in left.items()})

    def drift(old: Poly, new: Poly) -> Cofactors:
        shares = dict(dropped(constants, new))
        for j, cofactor in dropped(constants, old).items():
            shares[j] = shares.get(j, 0) - move(cofactor)
        return shares

    drifts = list(map(drift, *(f.equalities + f.inequalities for f in (before, after))))
    return absorbing(_reduced(constants, after), rewritten_identity(exact, move), drifts)


@lru_cache(maxsize=4)
def _numbers(constants: Constants) -> dict[object, int]:
    """Return the number of the first equation of each shape."""
    return {_shape(e): j for j, e in reversed(list(enumerate(constants.equations))) if e}


def _shape(scalar: Poly) -> object:
    return fingerprint(scalar / scalar.leading_coefficient())


def _reduced(constants: Constants, whole: Facts) -> Facts:
    return Facts(constants).with_zero(whole.equalities).with_nonnegative(whole.inequalities)
