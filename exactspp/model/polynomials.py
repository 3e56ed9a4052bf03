"""Polynomials with rational coefficients, on python-flint.

Variables are numbered, not named: a problem's come first, then any algebraic constants.
"""

import re
from bisect import bisect_left
from collections import deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import compress, groupby, starmap
from typing import TypeAlias

from flint import arb, fmpq, fmpq_mpoly, fmpq_mpoly_ctx

Poly: TypeAlias = fmpq_mpoly
Ring: TypeAlias = fmpq_mpoly_ctx
Monomial: TypeAlias = tuple[int, ...]  # sorted variable numbers: (0, 0, 2) is v0²·v2

_WIDE = 250  # variables
_SHORT = 6  # terms
_LONG, _HUGE = 100_000, 4_000_000  # terms times variables
_RECENT: deque[tuple[Poly, list[tuple[Monomial, fmpq]]]] = deque(maxlen=3)  # of the long ones
_LAST = [0]  # the variable that was last divided by
_POWER = re.compile(r"v([0-9]+)(?:\^([0-9]+))?")


def ring(count: int) -> Ring:
    """Return the ring of polynomials in `count` variables, ordered by degree first."""
    return fmpq_mpoly_ctx.get(("v", count), "deglex")


def terms(poly: Poly) -> list[tuple[Monomial, fmpq]]:
    """Return the nonzero terms, the leading one first."""
    # `poly.terms()` makes an object for every variable of every term, which is slow in many.
    count = poly.context().nvars()
    if _is_short_and_wide(poly):
        return sorted(_divided(poly), key=lambda term: (-len(term[0]), term[0]))
    if count * len(poly) <= _LONG:
        return _listed(poly)
    for known, pairs in tuple(_RECENT):
        if known.context() is poly.context() and known == poly:
            return list(pairs)
    pairs = _listed(poly) if count * len(poly) <= _HUGE else _read_off_text(poly)
    _RECENT.append((poly * 1, pairs))  # a copy, since its owner could change it in place
    return list(pairs)


def _is_short_and_wide(poly: Poly) -> bool:
    is_wide = poly.context().nvars() > _WIDE
    return is_wide and len(poly) <= _SHORT and poly.total_degree() <= 2 and height(poly) <= 256


def _listed(poly: Poly) -> list[tuple[Monomial, fmpq]]:
    places = range(poly.context().nvars())
    return [
        (tuple(i for i in compress(places, powers) for _ in range(powers[i])), coefficient)
        for powers, coefficient in poly.terms()
    ]


def _read_off_text(poly: Poly) -> list[tuple[Monomial, fmpq]]:
    """The text lists only the variables in use. python-flint never frees it, so this is for few."""
    return [
        (tuple(int(i) for i, k in _POWER.findall(word) for _ in range(int(k or 1))), value)
        for word, value in zip(str(poly).split(" ")[::2], poly.coeffs(), strict=True)
    ]


def _divided(poly: Poly) -> list[tuple[Monomial, fmpq]]:
    """Return the terms in any order, from poly = variable·quotient + rest. Any variable will do."""
    if poly.is_constant():
        return [((), rational(poly))] if poly else []
    target = poly.context()
    for i in _guesses(poly):
        quotient, rest = divmod(poly, target.gen(i))
        if quotient:
            break
    _LAST[0] = i
    return [(tuple(sorted((i, *m))), c) for m, c in _divided(quotient)] + _divided(rest)


def _guesses(poly: Poly) -> Iterator[int]:
    """Yield variables, of which the last occurs. Constraints tend to come in their order."""
    target = poly.context()
    yield from ((_LAST[0] + step) % target.nvars() for step in (0, 1))
    degree, monic = poly.total_degree(), poly / poly.leading_coefficient()

    def precedes(i: int) -> bool:
        """Whether the leading monomial has a variable up to i: then it outranks the next one."""
        return (monic - target.gen(i + 1) ** degree * 2).leading_coefficient() == 1

    yield bisect_left(range(target.nvars() - 1), True, key=precedes)


def fingerprint(poly: Poly) -> tuple[object, ...]:
    """Return what stands for the polynomial in a set, since it has no hash of its own."""
    return tuple((monomial, str(value)) for monomial, value in terms(poly))  # text hashes at random


def from_terms(target: Ring, pairs: Iterable[tuple[Monomial, fmpq]]) -> Poly:
    """Return the sum of the terms."""

    def term(monomial: Monomial, coefficient: fmpq) -> Poly:
        value = coefficient if monomial else target.constant(coefficient)
        for i in set(monomial):
            power = monomial.count(i)
            value = (target.gen(i) if power == 1 else target.gen(i) ** power) * value
        return value

    # `from_dict` is slow in many variables, and quadratic in the number of denominators.
    return total(target, starmap(term, pairs))


def total(target: Ring, polys: Iterable[Poly]) -> Poly:
    """Return the sum, added in pairs so that a long one takes near-linear time."""
    parts = list(polys) or [target.constant(0)]
    while len(parts) > 1:
        odd = parts[-1:] if len(parts) % 2 else []
        parts = [a + b for a, b in zip(parts[::2], parts[1::2], strict=False)] + odd
    return parts[0]


def variables_of(poly: Poly) -> set[int]:
    """Return the variables that occur."""
    if poly.is_constant():
        return set()
    if len(poly) <= 2 and _is_short_and_wide(poly):
        return {i for monomial, _ in terms(poly) for i in monomial}
    powers = poly.degrees()
    return set(compress(range(len(powers)), powers))


def rational(poly: Poly) -> fmpq:
    """Return the value of a constant polynomial."""
    return poly.leading_coefficient() if poly else fmpq(0)


def height(poly: Poly) -> int:
    """Return the bits of the longest numerator or denominator."""
    return max((int(c.height_bits()) for c in poly.coeffs()), default=0)


def embed(poly: Poly, target: Ring, offset: int = 0) -> Poly:
    """Return `poly` in a ring that has room for it, with variable i as variable i + offset."""
    if poly.is_constant():
        return target.constant(rational(poly))
    if offset == 0 and poly.context() is target:
        return poly
    return from_terms(target, ((tuple(i + offset for i in m), c) for m, c in terms(poly)))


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
