"""Polynomials as lists of terms, on which work does not grow with the number of variables."""

from collections import defaultdict
from collections.abc import Sequence
from math import prod

from flint import fmpq

from exactspp.model.polynomials import Monomial
from exactspp.recognition.rationals import approx_log2

Terms = list[tuple[Monomial, fmpq]]


def value_at(pairs: Terms, point: Sequence[fmpq]) -> fmpq:
    return sum((prod((point[i] for i in monomial), start=c) for monomial, c in pairs), fmpq(0))


def gradient(pairs: Terms) -> dict[int, Terms]:
    """Return the derivatives that are not zero, by variable."""
    slopes: dict[int, Terms] = defaultdict(list)
    for monomial, c in pairs:
        for i in set(monomial):
            k = monomial.index(i)
            slopes[i].append((monomial[:k] + monomial[k + 1 :], c * monomial.count(i)))
    return dict(slopes)


def scaled_to_one(pairs: Terms) -> Terms:
    """Divide by a power of two near the largest coefficient."""
    unit = fmpq(2) ** approx_log2(max((abs(c) for _, c in pairs), default=fmpq(1)))
    return [(monomial, c / unit) for monomial, c in pairs]
