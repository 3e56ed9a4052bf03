"""FLINT's polynomials, whose terms have an exponent for every variable of the ring."""

from collections.abc import Iterable
from functools import cache, lru_cache
from itertools import compress, starmap
from typing import TypeAlias

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpz

Monomial: TypeAlias = tuple[int, ...]  # sorted variable numbers: (0, 0, 2) is v0²·v2
Term: TypeAlias = tuple[Monomial, fmpq]

WIDEST = 100  # variables. In more, a sparse term is about as small and is faster to work with


@cache
def ring(count: int) -> fmpq_mpoly_ctx:
    return fmpq_mpoly_ctx.get(("v", count), "deglex")


def terms(poly: fmpq_mpoly) -> list[Term]:
    return list(zip(map(_monomial, poly.monoms()), poly.coeffs(), strict=True))


@lru_cache(maxsize=2048)
def _monomial(powers: tuple[fmpz, ...]) -> Monomial:
    return tuple([i for i in compress(range(len(powers)), powers) for _ in range(powers[i])])


def from_terms(target: fmpq_mpoly_ctx, pairs: Iterable[Term]) -> fmpq_mpoly:
    def term(monomial: Monomial, coefficient: fmpq) -> fmpq_mpoly:
        value = coefficient if monomial else target.constant(coefficient)
        for i in set(monomial):
            power = monomial.count(i)
            value = (target.gen(i) if power == 1 else target.gen(i) ** power) * value
        return value

    # `from_dict` is slow in many variables, and quadratic in the number of denominators.
    return in_pairs(list(starmap(term, pairs)) or [target.constant(0)])


def in_pairs(parts: list[fmpq_mpoly | fmpq]) -> fmpq_mpoly | fmpq:
    """Return the sum of one or more parts, added so that a long one takes near-linear time."""
    while len(parts) > 1:
        odd = parts[-1:] if len(parts) % 2 else []
        parts = [a + b for a, b in zip(parts[::2], parts[1::2], strict=False)] + odd
    return parts[0]
