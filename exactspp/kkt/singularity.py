"""Proofs that a tuple of constraints is singular.

G(x) of (1.10) loses rank exactly where some constraints vanish and have dependent gradients.
"""

from collections.abc import Sequence
from contextlib import suppress
from heapq import heappop, heappush
from itertools import combinations

from flint import fmpq_mpoly, fmpq_mpoly_ctx

from exactspp.model.budget import Budget, OverBudget
from exactspp.model.polynomials import Poly, height, renumbered, total, variables_of


def flint_steps(terms: int, bits: int = 0) -> int:
    """Return about the steps of one call into FLINT on so many terms."""
    return 50 + terms * (1 + int((bits / 32) ** 1.3))


def dependent_subset(constraints: Sequence[Poly], work: Budget) -> list[int] | None:
    """Return the places of constraints with dependent gradients at a common complex zero.

    None proves nothing: the tuple may be nonsingular, or the work may have run out.
    """
    with suppress(OverBudget):
        if found := _implied_linear(constraints, work):
            return found
        for size in range(1, len(constraints) + 1):
            for subset in combinations(range(len(constraints)), size):
                if _has_zero(_dependence([constraints[j] for j in subset], work), work):
                    return list(subset)
    return None


def _implied_linear(constraints: Sequence[Poly], work: Budget) -> list[int] | None:
    """Walk into corners of the linear constraints, and return a set of which one is implied.

    A degenerate corner can take more constraints than a search through subsets would reach.
    """
    linear = [j for j, g in enumerate(constraints) if g.total_degree() <= 1]
    for start in range(len(linear)):
        rest = {j: constraints[j] for j in linear[start:] + linear[:start]}
        used = {j: {j} for j in rest}
        while rest:
            i = next(iter(rest))
            if not (pivot := rest.pop(i)):
                return sorted(used[i])
            if pivot.is_constant():
                continue  # it cannot vanish together with those before it
            bits = height(pivot)
            for j, g in rest.items():
                work.spend(flint_steps(len(g) + len(pivot), bits))
                if (reduced := g % pivot) != g:
                    rest[j], used[j] = reduced, used[j] | used[i]
                if not reduced:
                    return sorted(used[j])
    return None


def _dependence(subset: Sequence[Poly], work: Budget) -> list[Poly]:
    """Return equations for g = 0 and ∇g₁ + Σ λⱼ·∇gⱼ = 0.

    In a smallest dependent subset no weight is zero, so the first may be taken as 1.
    """
    work.spend(flint_steps(10 * len(subset) * subset[0].context().nvars()))
    used = sorted(set().union(*map(variables_of, subset)))
    work.spend(flint_steps(len(used) * (50 * len(subset) + sum(map(len, subset)))))
    target = fmpq_mpoly_ctx.get(("v", len(used) + len(subset)), "degrevlex")
    moved = [renumbered(g, target, {v: k for k, v in enumerate(used)}) for g in subset]
    weights = [1, *target.gens()[len(used) + 1 :]]
    combined = total(target, (w * g for w, g in zip(weights, moved, strict=True)))
    return moved + [combined.derivative(k) for k in range(len(used))]


def _has_zero(equations: Sequence[fmpq_mpoly], work: Budget) -> bool:
    """Return whether the equations have a common complex zero, by Buchberger's algorithm.

    FLINT's own version limits the size of its results but not the work between them.
    """
    basis: list[tuple[fmpq_mpoly, fmpq_mpoly]] = []  # leading monomial, monic polynomial
    pairs: list[tuple[int, int, int]] = []  # degree of the leading monomials' lcm, and two places
    waiting = sorted(equations, key=lambda e: -e.total_degree())
    while waiting or pairs:
        if waiting:
            poly = waiting.pop()
        else:
            _, i, j = heappop(pairs)
            (a, f), (b, g) = basis[i], basis[j]
            poly = b / a.gcd(b) * f - a / a.gcd(b) * g
        if (poly := _reduced(poly, basis, work)).is_zero():
            continue
        if poly.is_constant():
            return False
        lead = _leading(poly)
        work.spend(flint_steps(50 * len(basis)))
        for i, (other, _) in enumerate(basis):
            if not (common := lead.gcd(other)).is_one():
                heappush(pairs, (int((lead * other / common).total_degree()), i, len(basis)))
        basis.append((lead, poly / poly.leading_coefficient()))
    return True


def _reduced(
    poly: fmpq_mpoly, basis: Sequence[tuple[fmpq_mpoly, fmpq_mpoly]], work: Budget
) -> fmpq_mpoly:
    """Return `poly` modulo the basis, until no element's leading monomial divides its own."""
    while poly:
        lead, factor = _leading(poly), poly.leading_coefficient()
        work.spend(flint_steps(20 * len(basis) + 10 * poly.context().nvars() + 100))
        if (found := next((pair for pair in basis if not lead % pair[0]), None)) is None:
            break
        work.spend(flint_steps(2 * (len(poly) + len(found[1])), factor.height_bits()))
        poly -= factor * (lead / found[0]) * found[1]
    return poly


def _leading(poly: fmpq_mpoly) -> fmpq_mpoly:
    return poly.context().term(exp_vec=poly.monomial(0))
