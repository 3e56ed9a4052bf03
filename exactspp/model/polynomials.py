"""Polynomials with rational coefficients: FLINT's in few variables, and sparse ones in many.

Variables are numbered, not named: a problem's come first, then its definitions and their copies,
then any algebraic constants.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import chain, compress, groupby
from typing import TypeAlias

from flint import arb, fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from exactspp.model import dense
from exactspp.model.dense import Monomial
from exactspp.model.sparse import SparsePoly, SparseRing

Poly: TypeAlias = fmpq_mpoly | SparsePoly
Ring: TypeAlias = fmpq_mpoly_ctx | SparseRing

_SPARSE_RINGS: dict[int, SparseRing] = {}


def ring(count: int) -> Ring:
    """Return the one ring of polynomials in `count` variables, ordered by degree first."""
    if count <= dense.WIDEST:
        return dense.ring(count)
    return _SPARSE_RINGS.setdefault(count, SparseRing(count))


def terms(poly: Poly) -> list[tuple[Monomial, fmpq]]:
    """Return the nonzero terms, the leading one first."""
    return poly.ordered_terms() if isinstance(poly, SparsePoly) else dense.terms(poly)


def numbers_of(poly: Poly) -> Collection[fmpq]:
    """Return the nonzero coefficients in any order."""
    return poly.table.values() if isinstance(poly, SparsePoly) else poly.coeffs()


def fingerprint(poly: Poly) -> tuple[object, ...]:
    """Return what stands for the polynomial in a set, since it has no hash of its own."""
    return tuple((monomial, str(value)) for monomial, value in terms(poly))  # text hashes at random


def from_terms(target: Ring, pairs: Iterable[tuple[Monomial, fmpq]]) -> Poly:
    """Return the sum of the terms, whose monomials need not be sorted."""
    if isinstance(target, SparseRing):
        return target.from_terms((tuple(sorted(m)), fmpq(c)) for m, c in pairs)
    return dense.from_terms(target, pairs)


def total(target: Ring, polys: Iterable[Poly]) -> Poly:
    """Return the sum, in near-linear time."""
    if isinstance(target, SparseRing):
        return target.from_terms(chain.from_iterable(target.of(p).table.items() for p in polys))
    return dense.in_pairs(list(polys) or [target.constant(0)])


def variables_of(poly: Poly) -> set[int]:
    """Return the variables that occur."""
    if poly.is_constant():
        return set()
    if isinstance(poly, SparsePoly):
        return poly.variables()
    return set(compress(range(poly.context().nvars()), poly.degrees()))


def power_of(poly: Poly, variable: int) -> int:
    """Return the degree in one variable, or -1 for zero."""
    if isinstance(poly, SparsePoly):
        return max((monomial.count(variable) for monomial in poly.table), default=-1)
    return int(poly.degrees()[variable])


def rational(poly: Poly) -> fmpq:
    """Return the value of a constant polynomial."""
    if isinstance(poly, SparsePoly) and len(poly) == 1:
        return next(iter(poly.table.values()))
    return poly.leading_coefficient() if poly else fmpq(0)


def height(poly: Poly) -> int:
    """Return the bits of the longest numerator or denominator."""
    return int(max(map(fmpq.height_bits, numbers_of(poly)), default=0))


def embed(poly: Poly, target: Ring, offset: int = 0) -> Poly:
    """Return `poly` in a ring that has room for it, with variable i as variable i + offset."""
    if poly.is_constant():
        return target.constant(rational(poly))
    if offset == 0 and poly.context() is target:
        return poly
    return renumbered(poly, target, range(offset, target.nvars()))


def renumbered(poly: Poly, target: Ring, places: Sequence[int] | Mapping[int, int]) -> Poly:
    """Return `poly` in another ring, with variable i as variable places[i]."""
    return from_terms(target, ((tuple(places[i] for i in m), c) for m, c in terms(poly)))


def enclose(
    pairs: Iterable[tuple[Monomial, fmpq]], balls: Sequence[arb] | Mapping[int, arb]
) -> arb:
    """Return a ball that holds the sum of the terms at every point of `balls`."""
    value = arb(0)
    for monomial, coefficient in pairs:
        term = arb(coefficient)
        for i in monomial:
            term *= balls[i]
        value += term
    return value


def monomial_text(monomial: Monomial, names: Sequence[str] | Mapping[int, str]) -> str:
    """Return text such as `x1^2*y1`, or `1`."""
    powers = ((names[i], len(list(run))) for i, run in groupby(monomial))
    return "*".join(name if k == 1 else f"{name}^{k}" for name, k in powers) or "1"


def text(poly: Poly, names: Sequence[str] | Mapping[int, str]) -> str:
    """Return the polynomial as a problem file would spell it."""
    words = []
    for monomial, coefficient in terms(poly):
        factors = [] if monomial and abs(coefficient) == 1 else [str(abs(coefficient))]
        factors += [monomial_text(monomial, names)] if monomial else []
        words += ["-" if coefficient < 0 else "+", "*".join(factors)]
    if not words:
        return "0"
    return ("-" if words[0] == "-" else "") + " ".join(words[1:])


def fraction(number: fmpq) -> Fraction:
    """Return the same rational as a standard `Fraction`."""
    return Fraction(int(number.p), int(number.q))
