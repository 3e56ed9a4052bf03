"""A norm lies above its tangent plane, which makes a sum of distances as easy as a linear game.

Let T = t + v ≥ 0 and h = T² - p = 0, where p = t² + 2b + Q is a convex quadratic that is nowhere
negative. Then the linear part ℓ of h is at least zero, since

    ℓ² + 4t·T·(-ℓ) + 4(t²·Q - b²) + 4t²·h = 0,

and t²·Q - b² is a sum of squares by Lagrange's identity.
"""

from dataclasses import replace
from itertools import combinations

from exactspp.algebra.derivations import multiple
from exactspp.algebra.monomials import coefficients_of, degree_in, from_coefficients
from exactspp.algebra.rewriting import rewritten
from exactspp.checker.facts import Facts
from exactspp.checker.proofs import Block, Identity, Refutation, Split
from exactspp.model import limits
from exactspp.model.constants import Constants
from exactspp.model.polynomials import Poly, variables_of
from exactspp.presolve.polyhedron import completed_squares
from exactspp.prover.identities.scalars import approx_floats, at_origin
from exactspp.prover.identities.tightness import LagrangeMultipliers
from exactspp.prover.lagrangian import convex_identity

_MOST_TANGENTS = limits.NESTING - 10  # each nests a split


def by_tangents(facts: Facts, lagrange: LagrangeMultipliers) -> Refutation | None:
    """Return a refutation if the Lagrangian is convex once each norm gives way to its tangent."""
    constants, (*stated, gain) = facts.constants, facts.inequalities
    lemmas, pushes, pulls = (
        list[tuple[Poly, Identity]](),
        list(lagrange.equalities),
        dict(lagrange.inequalities),
    )
    for number, weight in enumerate(lagrange.equalities):
        lemma = _tangent(facts, number, len(facts.inequalities) + len(lemmas)) if weight else None
        if lemma is not None and approx_floats(constants, [weight])[0] > 0:
            pushes[number], pulls[len(stated) + len(lemmas)] = 0 * weight, weight
            lemmas.append(lemma)
    if not 0 < len(lemmas) <= _MOST_TANGENTS:
        return None
    # The goal must be the last fact, while the checker puts the lemmas after it.
    flat = replace(facts, inequalities=(*stated, *(line for line, _ in lemmas), gain))
    if (identity := convex_identity(flat, LagrangeMultipliers(tuple(pushes), pulls))) is None:
        return None
    order = [*range(len(stated)), *range(len(stated) + 1, len(flat.inequalities)), len(stated)]
    found = rewritten(identity, number=order.__getitem__)
    for line, proof in reversed(lemmas):
        found = Split(line, proof, found)
    return found


def _tangent(facts: Facts, equality: int, number: int) -> tuple[Poly, Identity] | None:
    """Return ℓ for an equality, and the refutation of -ℓ > 0 as the inequality with this number."""
    constants, h = facts.constants, facts.equalities[equality]
    if degree_in(h, range(constants.first)) != 2:
        return None
    parts = coefficients_of(constants, h)
    line, square = (
        from_coefficients(constants, {m: s for m, s in parts.items() if len(m) == k})
        for k in (1, 2)
    )
    if max(variables_of(square), default=0) >= constants.first:
        return None
    for j, root in enumerate(facts.inequalities[:-1]):
        value = at_origin(constants, root)
        used = variables_of(step := root - value)
        if len(step) == step.total_degree() == 1 and used.isdisjoint(variables_of(root * root - h)):
            curvature, slope = step * step - square, value * step - line / 2
            blocks = _excess(constants, value, slope, curvature)
            if blocks is not None and constants.sign(value) == 1:
                multipliers = (
                    4 * value * value * int(k == equality) for k in range(len(facts.equalities))
                )
                blocks = [multiple(4 * value, j, number), *blocks]
                identity = Identity((number, number), tuple(blocks), tuple(multipliers))
                return line, identity
    return None


def _excess(constants: Constants, t: Poly, b: Poly, quadratic: Poly) -> list[Block] | None:
    """Return 4(t²·Q - b²) as squares: with Q = Σ w·δ² and b = Σ w·u·δ, by the minors of (u, δ)."""
    squares, rest = completed_squares(quadratic)
    shares, spare, one = [], t * t, constants.ring.constant(1)
    for weight, form in squares:
        share = b.derivative(min(variables_of(form))) / weight
        shares.append((weight, share, form))
        b, spare = b - weight * share * form, spare - weight * share * share
    if rest or constants.reduce(b) or any(weight < 0 for weight, _ in squares):
        return None
    if (sign := constants.sign(spare)) not in (0, 1):
        return None
    minors = [(w * z * one, u * e - v * d) for (w, u, d), (z, v, e) in combinations(shares, 2)]
    minors += [(weight * spare, form) for weight, form in squares if sign]
    return [Block((), (minor,), ((4 * weight,),)) for weight, minor in minors]
