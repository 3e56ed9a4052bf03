"""Multiples of an enclosure's equations, which an identity needs once it is moved.

The checker drops from a fact only the coefficients that plainly are such an equation. Products of
what it dropped are zero too, but an identity must say so.
"""

from collections.abc import Sequence
from dataclasses import replace

from exactspp.algebra.monomials import coefficients_of, from_coefficients
from exactspp.checker.facts import Facts
from exactspp.checker.proofs import Identity
from exactspp.model.constants import Constants
from exactspp.model.polynomials import Poly, total
from exactspp.prover.identities.rounding import unreduced_sum

Cofactors = Sequence[Poly]  # one for each equation of the constants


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
        if step := total(constants.ring, map(Poly.__mul__, drift, constants.equations)):
            polys[k] += step
            drifted = Facts(constants, tuple(polys[:count]), tuple(polys[count:]))
            previous, current = current, unreduced_sum(drifted, identity)
            weight = (current - previous) // step
            result = with_cofactors(facts, result, [weight * share for share in drift])
    return result
