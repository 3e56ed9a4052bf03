"""A norm lies above its tangent planes, which makes a sum of distances as easy as a linear game.

Let T = t + v ≥ 0 and h = T² - p = 0, where p = t² + 2b + Q is a convex quadratic that is nowhere
negative. Then ℓ = 2(t·v - b), the linear part of h, is at least zero, since

    ℓ² + 4t·T·(-ℓ) + 4(t²·Q - b²) + 4t²·h = 0,

and t²·Q - b² is a sum of squares by Lagrange's identity. At an apex, where T = v and p = Q, the
same holds with t = 1 for any linear b with b² ≤ Q.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np
from flint import fmpq
from scipy import optimize

from exactspp.algebra.drafts import Contradiction, Equality, Inequality, Sum, Term, assumed, lemma
from exactspp.algebra.layout import goal_of
from exactspp.algebra.monomials import (
    coefficients_of,
    completed_squares,
    degree_in,
    from_coefficients,
)
from exactspp.algebra.numbering import FactList
from exactspp.checker.facts import Facts
from exactspp.checker.proofs import Refutation
from exactspp.model.constants import Constants
from exactspp.model.polynomials import Poly, terms, total, variables_of
from exactspp.prover.identities.scalars import approx_matrix, at_origin
from exactspp.prover.identities.tightness import LagrangeMultipliers
from exactspp.prover.lagrangian import convex_identity, exact_multipliers
from exactspp.recognition.rationals import simplest_near

_MOST_ROUNDS = 20  # of further planes at apexes


@dataclass(frozen=True)
class _Norm:
    """The equality h and the inequality T ≥ 0."""

    constants: Constants
    equality: Equality
    inequality: Inequality
    value: Poly  # t
    step: Poly  # v
    slope: Poly  # b
    squares: Sequence[tuple[fmpq, Poly]]  # Q, as weights w and linear forms δ

    def tangent(self, t: Poly, b: Poly) -> Inequality | None:
        """Return the lemma ℓ ≥ 0. With b = Σ w·u·δ, its proof squares minors of (u, δ)."""
        constants, line = self.constants, 2 * (t * self.step - b)
        shares, spare = [], t * t
        for weight, form in self.squares:
            share = b.derivative(min(variables_of(form))) / weight
            shares.append((weight, share, form))
            b, spare = b - weight * share * form, spare - weight * share * share
        if constants.reduce(b) or (sign := constants.sign(spare)) not in (0, 1):
            return None
        minors = [(w * z, u * e - v * d) for (w, u, d), (z, v, e) in combinations(shares, 2)]
        minors += [(weight * spare, form) for weight, form in self.squares if sign]
        opposite = assumed(constants, -line, is_strict=True)
        squares = [Term.square(minor, weight=4 * weight) for weight, minor in minors]
        product = Term.multiple(4 * t, self.inequality, opposite)
        rest = Sum.of([product, *squares], [(self.equality, 4 * t * t)])
        return lemma(opposite, Contradiction((opposite, opposite), rest))

    def plane_along(self, direction: dict[int, float]) -> Inequality | None:
        """At an apex, return about the plane whose ℓ rises most in a direction."""
        rates = [
            sum(float(c) * direction[i] for (i,), c in terms(form)) for _, form in self.squares
        ]
        pairs = list(zip(self.squares, rates, strict=True))
        length = 1.0001 * sum(float(weight) * rate**2 for (weight, _), rate in pairs) ** 0.5 or 1
        parts = (w * simplest_near(-r / length, 1e-6 / float(w) ** 0.5) * d for (w, d), r in pairs)
        ring = self.constants.ring
        return self.tangent(ring.constant(1), total(ring, parts))


def by_tangents(facts: Facts, lagrange: LagrangeMultipliers, variables: range) -> Refutation | None:
    """Return a refutation if the Lagrangian is convex once each norm gives way to its tangents."""
    given = FactList.of(facts)
    if not (norms := list(_norms(given))):
        return None
    smooth = {n.equality: own for n in norms if n.value and (own := n.tangent(n.value, n.slope))}
    apexes = [norm for norm in norms if not norm.value]
    gone = {*smooth, *(apex.equality for apex in apexes)}
    free = dict(zip(given.equalities, lagrange.equalities, strict=True))
    flat = replace(given, equalities=tuple(h for h in given.equalities if h not in gone))
    flat = flat.plus(*smooth.values())
    # Each tangent takes over the multiplier of its norm.
    signed = lagrange.inequalities | {flat.number_of(line): free[h] for h, line in smooth.items()}
    found: LagrangeMultipliers | None = LagrangeMultipliers(
        tuple(free[h] for h in flat.equalities), {j: m for j, m in signed.items() if m}
    )
    if apexes and facts.constants.is_field:
        for _ in range(_MOST_ROUNDS):
            if (direction := _unbalanced(flat.facts, variables)) is None:
                break
            flat = flat.plus(*filter(None, (apex.plane_along(direction) for apex in apexes)))
        found = exact_multipliers(flat.facts, variables)
    if found is None or (identity := convex_identity(flat.facts, found)) is None:
        return None
    return given.numbered(flat.attached(identity))


def _norms(given: FactList) -> Iterator[_Norm]:
    constants, roots = given.constants, {}
    curved = [h for h in given.equalities if degree_in(h.polynomial, range(constants.first)) == 2]
    if not curved:
        return
    for root in (g for g in given.inequalities if not g.is_strict):
        step = root.polynomial - (value := at_origin(constants, root.polynomial))
        if len(step) == step.total_degree() == 1:
            roots[root] = value, step
    for equality in curved:
        h = equality.polynomial
        parts, used = coefficients_of(constants, h), variables_of(h)
        line, quadratic = (
            from_coefficients(constants, {m: s for m, s in parts.items() if len(m) == degree})
            for degree in (1, 2)
        )
        for root, (value, step) in (
            roots.items() if max(variables_of(quadratic)) < constants.first else ()
        ):
            own = variables_of(step)
            if own <= used and own.isdisjoint(variables_of((value + step) ** 2 - h)):
                squares, rest = completed_squares(step * step - quadratic)
                if not rest and all(weight > 0 for weight, _ in squares):
                    slope = value * step - line / 2
                    yield _Norm(constants, equality, root, value, step, slope, squares)
                break


def _unbalanced(facts: Facts, variables: range) -> dict[int, float] | None:
    """Return the part of minus the goal's slope that the active facts' cannot make up, if any."""
    constants, zero = facts.constants, facts.constants.ring.constant(0)
    goal = goal_of(facts)
    signed = (g for j, g in enumerate(facts.inequalities) if j != goal)
    polys = (*facts.equalities, *(-h for h in facts.equalities), *signed, facts.inequalities[goal])
    active = [part for part in (coefficients_of(constants, p) for p in polys) if () not in part]
    table = approx_matrix(constants, [[part.get((i,), zero) for part in active] for i in variables])
    weights = optimize.nnls(table[:, :-1], -table[:, -1], maxiter=100 * len(active))[0]
    rest = -table[:, -1] - table[:, :-1] @ weights
    is_nothing = np.abs(rest).max() <= 1e-12 * np.abs(table[:, -1]).max()
    return None if is_nothing else dict(zip(variables, rest.tolist(), strict=True))
