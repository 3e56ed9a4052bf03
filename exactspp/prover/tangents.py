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

from exactspp.algebra.blocks import multiple, square
from exactspp.algebra.monomials import (
    coefficients_of,
    completed_squares,
    degree_in,
    from_coefficients,
)
from exactspp.algebra.rewriting import NEGATION, placed, rewritten
from exactspp.checker.facts import Facts
from exactspp.checker.proofs import Identity, Refutation, Split
from exactspp.model import limits
from exactspp.model.polynomials import Poly, terms, total, variables_of
from exactspp.prover.identities.scalars import approx_matrix, at_origin
from exactspp.prover.identities.tightness import LagrangeMultipliers
from exactspp.prover.lagrangian import convex_identity, exact_multipliers
from exactspp.recognition.rationals import simplest_near

_MOST_TANGENTS = limits.NESTING - 10  # each nests a split
_MOST_ROUNDS = 20  # of further planes at apexes
_Lemma = tuple[Poly, Identity]


@dataclass(frozen=True)
class _Norm:
    """The equality h and the inequality T ≥ 0, by their numbers."""

    facts: Facts
    equality: int
    inequality: int
    value: Poly  # t
    step: Poly  # v
    slope: Poly  # b
    squares: Sequence[tuple[fmpq, Poly]]  # Q, as weights w and linear forms δ

    def tangent(self, t: Poly, b: Poly) -> _Lemma | None:
        """Return ℓ, and the refutation of -ℓ > 0. With b = Σ w·u·δ, it squares minors of (u, δ)."""
        constants, line = self.facts.constants, 2 * (t * self.step - b)
        shares, spare = [], t * t
        for weight, form in self.squares:
            share = b.derivative(min(variables_of(form))) / weight
            shares.append((weight, share, form))
            b, spare = b - weight * share * form, spare - weight * share * share
        if constants.reduce(b) or (sign := constants.sign(spare)) not in (0, 1):
            return None
        minors = [(w * z, u * e - v * d) for (w, u, d), (z, v, e) in combinations(shares, 2)]
        minors += [(weight * spare, form) for weight, form in self.squares if sign]
        blocks = [square(minor, weight=4 * weight) for weight, minor in minors]
        free = (4 * t * t * int(k == self.equality) for k in range(len(self.facts.equalities)))
        product = multiple(4 * t, self.inequality, NEGATION)
        return line, Identity((NEGATION, NEGATION), (product, *blocks), tuple(free))

    def plane_along(self, direction: dict[int, float]) -> _Lemma | None:
        """At an apex, return about the plane whose ℓ rises most in a direction."""
        rates = [
            sum(float(c) * direction[i] for (i,), c in terms(form)) for _, form in self.squares
        ]
        pairs = list(zip(self.squares, rates, strict=True))
        length = 1.0001 * sum(float(weight) * rate**2 for (weight, _), rate in pairs) ** 0.5 or 1
        parts = (w * simplest_near(-r / length, 1e-6 / float(w) ** 0.5) * d for (w, d), r in pairs)
        ring = self.facts.constants.ring
        return self.tangent(ring.constant(1), total(ring, parts))


def by_tangents(facts: Facts, lagrange: LagrangeMultipliers, variables: range) -> Refutation | None:
    """Return a refutation if the Lagrangian is convex once each norm gives way to its tangents."""
    if not (norms := list(_norms(facts))):
        return None
    (*stated, gain), zero = facts.inequalities, facts.constants.ring.constant(0)
    smooth = {n.equality: own for n in norms if n.value and (own := n.tangent(n.value, n.slope))}
    lemmas, apexes = list(smooth.values()), [norm for norm in norms if not norm.value]
    gone = {*smooth, *(apex.equality for apex in apexes)}
    equalities = tuple(zero if j in gone else h for j, h in enumerate(facts.equalities))

    def flat() -> Facts:  # the goal must be the last fact, while the checker puts lemmas after it
        lines = (line for line, _ in lemmas)
        return replace(facts, equalities=equalities, inequalities=(*stated, *lines, gain))

    signed = lagrange.inequalities | dict(
        enumerate((lagrange.equalities[j] for j in smooth), len(stated))
    )
    free = tuple(zero if j in gone else m for j, m in enumerate(lagrange.equalities))
    found: LagrangeMultipliers | None = LagrangeMultipliers(
        free, {j: m for j, m in signed.items() if m}
    )
    if apexes and facts.constants.is_field:
        for _ in range(_MOST_ROUNDS):
            if (direction := _unbalanced(flat(), variables)) is None:
                break
            lemmas += filter(None, (apex.plane_along(direction) for apex in apexes))
        found = exact_multipliers(flat(), variables)
    if found is None or (identity := convex_identity(flat(), found)) is None:
        return None
    used = sorted(j for j in found.inequalities if j >= len(stated))
    if len(used) > _MOST_TANGENTS:
        return None
    places = {j: k for k, j in enumerate(used, len(stated) + 1)} | {
        len(stated) + len(lemmas): len(stated)
    }
    refutation = rewritten(identity, number=lambda j: places.get(j, j))
    for j in reversed(used):
        line, proof = lemmas[j - len(stated)]
        refutation = Split(line, placed(proof, places[j]), refutation)
    return refutation


def _norms(facts: Facts) -> Iterator[_Norm]:
    constants, roots = facts.constants, {}
    curved = [
        (k, h) for k, h in enumerate(facts.equalities) if degree_in(h, range(constants.first)) == 2
    ]
    for j, root in enumerate(facts.inequalities[:-1]) if curved else ():
        step = root - (value := at_origin(constants, root))
        if len(step) == step.total_degree() == 1:
            roots[j] = value, step
    for k, h in curved:
        parts, used = coefficients_of(constants, h), variables_of(h)
        line, quadratic = (
            from_coefficients(constants, {m: s for m, s in parts.items() if len(m) == degree})
            for degree in (1, 2)
        )
        for j, (value, step) in (
            roots.items() if max(variables_of(quadratic)) < constants.first else ()
        ):
            own = variables_of(step)
            if own <= used and own.isdisjoint(variables_of((value + step) ** 2 - h)):
                squares, rest = completed_squares(step * step - quadratic)
                if not rest and all(weight > 0 for weight, _ in squares):
                    yield _Norm(facts, k, j, value, step, value * step - line / 2, squares)
                break


def _unbalanced(facts: Facts, variables: range) -> dict[int, float] | None:
    """Return the part of minus the goal's slope that the active facts' cannot make up, if any."""
    constants, zero = facts.constants, facts.constants.ring.constant(0)
    polys = (*facts.equalities, *(-h for h in facts.equalities), *facts.inequalities)
    active = [part for part in (coefficients_of(constants, p) for p in polys) if () not in part]
    table = approx_matrix(constants, [[part.get((i,), zero) for part in active] for i in variables])
    weights = optimize.nnls(table[:, :-1], -table[:, -1], maxiter=100 * len(active))[0]
    rest = -table[:, -1] - table[:, :-1] @ weights
    is_nothing = np.abs(rest).max() <= 1e-12 * np.abs(table[:, -1]).max()
    return None if is_nothing else dict(zip(variables, rest.tolist(), strict=True))
