"""Polynomials seen as coefficients in front of monomials."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from itertools import combinations_with_replacement

from flint import fmpq

from exactspp.model.constants import Constants
from exactspp.model.polynomials import Monomial, Poly, from_terms, terms, total, variables_of

Coefficients = dict[Monomial, Poly]  # the scalar in front of each monomial


def monomials(variables: Sequence[int], degree: int) -> list[Monomial]:
    """Return the monomials up to a degree, lowest degree first."""
    return [m for d in range(degree + 1) for m in combinations_with_replacement(variables, d)]


def degree_in(poly: Poly, variables: Collection[int]) -> int:
    """Return the total degree in some of the variables; 0 for the zero polynomial."""
    if all(i in variables for i in variables_of(poly)):
        return max(int(poly.total_degree()), 0)
    return max(sum(i in variables for i in monomial) for monomial, _ in terms(poly))


def coefficients(poly: Poly, count: int) -> dict[Monomial, Poly]:
    """Read `poly` as a polynomial in its first `count` variables and return its coefficients."""
    groups = defaultdict(list)
    for monomial, coefficient in terms(poly):
        head = tuple(i for i in monomial if i < count)
        groups[head].append((monomial[len(head) :], coefficient))
    return {head: from_terms(poly.context(), pairs) for head, pairs in groups.items()}


def coefficients_of(constants: Constants, poly: Poly) -> Coefficients:
    """Read `poly` as a polynomial in the variables, with scalars as coefficients."""
    if constants.box:
        return coefficients(poly, constants.first)
    return {monomial: constants.ring.constant(c) for monomial, c in terms(poly)}


def from_coefficients(constants: Constants, parts: Coefficients) -> Poly:
    """The inverse of `coefficients_of`."""
    target = constants.ring
    return total(target, (s * from_terms(target, [(m, fmpq(1))]) for m, s in parts.items()))


def affine_part(constants: Constants, poly: Poly) -> Poly:
    """Return the terms of degree 0 and 1 in the variables."""
    parts = coefficients_of(constants, poly)
    return from_coefficients(constants, {m: s for m, s in parts.items() if len(m) < 2})


def completed_squares(quadratic: Poly) -> tuple[list[tuple[fmpq, Poly]], Poly]:
    """Return weights and affine forms, and what is left after their weighted squares."""
    squares, rest = [], quadratic
    while rest.total_degree() == 2 and len(set((leading := terms(rest)[0])[0])) == 1:
        (i, _), weight = leading
        squares.append((weight, form := rest.derivative(i) / (2 * weight)))
        rest -= weight * form**2
    return squares, rest
