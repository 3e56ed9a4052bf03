"""Multiples of an enclosure's equations, which an identity needs once it is moved.

The checker drops from a fact only the coefficients that plainly are such an equation. Products of
what it dropped are zero too, but an identity must say so.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from math import prod
from operator import mul

from exactspp.algebra.monomials import coefficients_of, from_coefficients
from exactspp.algebra.rewriting import rewritten_identity
from exactspp.checker.facts import Facts
from exactspp.checker.proofs import Identity, Refutation, Split
from exactspp.model.constants import Constants
from exactspp.model.polynomials import Poly, total

Cofactors = Sequence[Poly]  # one for each equation of the constants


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
    monic = [e / e.leading_coefficient() for e in constants.equations]
    cofactors = [0 * e for e in monic]
    for monomial, scalar in coefficients_of(constants, poly - constants.reduce(poly)).items():
        j = monic.index(scalar / scalar.leading_coefficient())
        cofactors[j] += from_coefficients(constants, {monomial: scalar // constants.equations[j]})
    return cofactors


def with_cofactors(facts: Facts, identity: Identity, more: Cofactors) -> Identity:
    """Add multiples of the equations to the identity."""
    count = len(facts.equalities)
    old = identity.multipliers[count:] or [0] * len(more)
    extra = (a + b for a, b in zip(old, more, strict=True))
    return replace(identity, multipliers=(*identity.multipliers[:count], *extra))


def absorbing(facts: Facts, identity: Identity, drifts: Sequence[Cofactors]) -> Identity:
    """Return an identity with the sum that this one would have if each fact gained its drift.

    `drifts` lists the equalities' first, and may stop early.
    """
    constants, count = facts.constants, len(facts.equalities)
    polys, current = [*facts.equalities, *facts.inequalities], unreduced_sum(facts, identity)
    result = identity
    for k, drift in enumerate(drifts):
        if step := total(constants.ring, map(mul, drift, constants.equations)):
            polys[k] += step
            drifted = Facts(constants, tuple(polys[:count]), tuple(polys[count:]))
            previous, current = current, unreduced_sum(drifted, identity)
            weight = (current - previous) // step
            result = with_cofactors(facts, result, [weight * share for share in drift])
    return result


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
    if isinstance(refutation, Split):
        image = move(refutation.polynomial)
        cases = refutation.negative, refutation.nonnegative
        parts = zip(before.cases(refutation.polynomial), after.cases(image), cases, strict=True)
        return Split(image, *(transported(constants, *part, move) for part in parts))
    left = dropped(constants, unreduced_sum(_reduced(constants, before), refutation))
    exact = with_cofactors(before, refutation, [-c for c in left])
    drifts = [
        [a - move(b) for a, b in zip(dropped(constants, new), dropped(constants, old), strict=True)]
        for old, new in zip(*(f.equalities + f.inequalities for f in (before, after)), strict=True)
    ]
    return absorbing(_reduced(constants, after), rewritten_identity(exact, move, int), drifts)


def _reduced(constants: Constants, whole: Facts) -> Facts:
    return Facts(constants).with_zero(whole.equalities).with_nonnegative(whole.inequalities)
