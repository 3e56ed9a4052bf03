"""Scalars of a number field ℚ(α) as polynomials in α, reduced by its equation."""

from flint import fmpq_poly

from exactspp.model.constants import Constants
from exactspp.model.polynomials import Poly, from_terms, ring, terms


def as_scalar(poly: fmpq_poly, first: int) -> Poly:
    """Return a polynomial in α as a scalar of a field whose α is variable `first`."""
    return from_terms(ring(first + 1), (((first,) * k, c) for k, c in enumerate(poly.coeffs())))


def as_univariate(scalar: Poly) -> fmpq_poly:
    """Return a scalar of a field as a polynomial in α."""
    table = {len(monomial): c for monomial, c in terms(scalar)}
    return fmpq_poly([table.get(k, 0) for k in range(max(table, default=0) + 1)])


def reduced_in_field(constants: Constants, poly: Poly) -> Poly:
    """Reduce if the constants form a field, where it does not matter when that is done.

    At an enclosed point it does: an identity must account for each term that is dropped.
    """
    return constants.reduce(poly) if constants.is_field else poly
