"""The readers' arithmetic: each step is estimated first, and a whole problem has one budget."""

from collections.abc import Iterable, Sequence
from functools import reduce
from math import comb
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly, fmpz

from exactspp.model import limits
from exactspp.model.budget import Budget
from exactspp.model.costs import width
from exactspp.model.errors import LimitError
from exactspp.model.polynomials import (
    Monomial,
    Poly,
    Ring,
    embed,
    from_terms,
    ring,
    terms,
    total,
    variables_of,
)
from exactspp.model.sparse import SparseRing

MOST_BYTES = 400_000_000  # estimated memory of all that one problem's reader builds
MOST_STEPS = 1_000_000_000  # its estimated word operations

_MOST_CANCELLED = 100_000  # monomials that a common divisor is sought among
_ONE = fmpz(1)
_OBJECT_BYTES = 250  # of a polynomial, without its terms


class Sized(NamedTuple):
    """A polynomial with bounds on its size, so that estimating a step never scans the terms.

    FLINT keeps all coefficients over one denominator, so that one decides the memory.
    """

    poly: Poly
    degree: int
    denominator: fmpz  # denominator·poly has integer coefficients,
    norm: fmpz  # whose absolute values add up to at most this


def require_room(count: int) -> None:
    """Raise `LimitError` if these are too many variables and definitions for one problem."""
    if count > limits.VARIABLES:
        raise LimitError(
            f"there are over {limits.VARIABLES:,} variables, quotients, roots and extrema"
        )


class Expansion:
    """Arithmetic that raises `LimitError` rather than pass a limit.

    Its ring grows with the definitions. What has none in it stays in the first ring, since moving
    a polynomial costs far more than multiplying it by a term.
    """

    def __init__(self, target: Ring) -> None:
        self._first = target
        self._use(target)
        self.variables = [Sized(v, 1, _ONE, _ONE) for v in target.gens()]
        self._bytes = Budget(
            MOST_BYTES,
            f"expanding the problem could take more than {MOST_BYTES:,} bytes. "
            "Use fewer terms, or shorter numbers with a common denominator.",
        )
        self._steps = Budget(
            MOST_STEPS,
            f"expanding the problem could take more than {MOST_STEPS:,} steps. "
            "Use smaller products and powers, or shorter numbers.",
        )

    def variable(self, number: int) -> Sized:
        """Return a variable beyond the first ones, and make room for it."""
        require_room(number + 1)
        if number >= self.ring.nvars():
            self._use(ring(2 * number + 4 - len(self.variables)))
        return Sized(self.ring.gen(number), 1, _ONE, _ONE)

    def fitted(self, poly: Poly) -> Poly:
        """Return a polynomial that was made earlier in the present ring."""
        return embed(poly, self.ring)

    def constant(self, value: fmpq) -> Sized:
        if (bits := value.height_bits()) > 64:
            self._admit(1, 0, bits, 1)
        return Sized(self._first.constant(value), 0, value.q, abs(value.p))

    def term(self, monomial: Sequence[int], coefficient: fmpq) -> Sized:
        poly = from_terms(self.ring, [(tuple(monomial), coefficient)])
        return Sized(poly, len(monomial), coefficient.q, abs(coefficient.p))

    def short_sum(self, pairs: Sequence[tuple[Monomial, fmpq]]) -> Sized:
        """Return the sum of some short terms in the variables. Whoever adds it up pays for it."""
        denominator = reduce(fmpz.lcm, {value.q for _, value in pairs})
        norm = sum((abs(value) for _, value in pairs), fmpq(0)) * denominator
        degree = max(len(monomial) for monomial, _ in pairs)
        return Sized(from_terms(self._first, pairs), degree, denominator, norm.p)

    def collected(self, pairs: Sequence[tuple[Monomial, fmpq]]) -> Poly:
        """Return the sum of many terms, far faster than `sum` would."""
        degree = max((len(monomial) for monomial, _ in pairs), default=0)
        denominator = _ONE
        for divisor in {value.q for _, value in pairs}:
            denominator = denominator.lcm(divisor)
            self._admit(1, degree, denominator.bit_length(), 1)
        largest = max((abs(value) for _, value in pairs), default=fmpq(0))
        bits = max((largest * denominator).p.bit_length(), denominator.bit_length())
        self._admit(len(pairs), degree, bits, len(pairs))
        return from_terms(self.ring, pairs)

    def keep(self, value: Sized) -> None:
        """Pay for a copy of the polynomial, as a definition holds one."""
        self._spend(len(value.poly) * self._term_bytes(value.degree, value.norm.bit_length()), 0)

    def negative(self, value: Sized) -> Sized:
        self._spend(
            0, len(value.poly) * self._term_bytes(value.degree, value.norm.bit_length()) // 8
        )
        return Sized(-value.poly, value.degree, value.denominator, value.norm)

    def sum(self, summands: Iterable[Sized]) -> Sized:
        """Return the sum. The summands are paid for as they come, so they may be endless."""
        polys, count, degree, denominator, norm, paid = [], 0, 0, _ONE, fmpz(0), 0
        for poly, its_degree, its_denominator, its_norm in summands:
            if its_denominator != denominator:
                common = denominator.lcm(its_denominator)
                norm *= common // denominator
                its_norm *= common // its_denominator
                denominator = common
            polys.append(poly)
            count, degree, norm = count + len(poly), max(degree, its_degree), norm + its_norm
            bits = max(norm.bit_length(), denominator.bit_length())
            price = count * self._term_bytes(degree, bits) + len(polys) * _OBJECT_BYTES
            self._require_size(count, degree, bits)
            self._spend(price - paid, _word_steps(bits))
            paid = price
        return Sized(self._total(polys), degree, denominator, norm)

    def product(self, a: Sized, b: Sized) -> Sized:
        degree, denominator = a.degree + b.degree, a.denominator * b.denominator
        norm = a.norm * b.norm
        bits = max(norm.bit_length(), denominator.bit_length())
        count = pairs = len(a.poly) * len(b.poly)
        if pairs > 1 or bits > 64 or degree > limits.DEGREE:
            if pairs > 1_000:
                count = min(pairs, _monomial_count(degree, a.poly, b.poly))
            self._admit(count, degree, bits, pairs)
        if self.ring is self._first or a.poly.context() is b.poly.context():
            return Sized(a.poly * b.poly, degree, denominator, norm)
        return Sized(self.fitted(a.poly) * self.fitted(b.poly), degree, denominator, norm)

    def power(self, base: Sized, k: int) -> Sized:
        """Return a power with k ≥ 0."""
        # A lower bound on the bits, which is enough to make the exact sizes cheap to compute.
        self._require_size(
            1, k * base.degree, k * max(base.norm, base.denominator).bit_length() // 2
        )
        degree, denominator, norm = k * base.degree, base.denominator**k, base.norm**k
        bits = max(norm.bit_length(), denominator.bit_length())
        count = length = len(base.poly)
        if length > 1:
            count = min(comb(length + k - 1, k), _monomial_count(degree, base.poly))
        if count > 1 or bits > 64:
            self._admit(count, degree, bits, count * length)
        return Sized(base.poly**k, degree, denominator, norm)

    def cancelled(self, a: Sized, b: Sized) -> tuple[Sized, Sized]:
        """Return a/b in lowest terms, or as it is if a common divisor could take long to find."""
        p, q = self.fitted(a.poly), self.fitted(b.poly)
        is_small = _monomial_count(max(a.degree, b.degree), p, q) <= _MOST_CANCELLED
        if not (q and is_small and isinstance(p, fmpq_mpoly) and isinstance(q, fmpq_mpoly)):
            return a, b
        common = p.gcd(q)
        a, b = (self.sum(self.term(*term) for term in terms(r // common)) for r in (p, q))
        return a, b

    def _total(self, polys: Sequence[Poly]) -> Poly:
        if self.ring is self._first:
            return total(self._first, polys)
        plain = total(self._first, (p for p in polys if p.context() is self._first))
        others = [p for p in polys if p.context() is not self._first]
        return total(self.ring, map(self.fitted, [plain, *others])) if others else plain

    def _use(self, target: Ring) -> None:
        self.ring, self._width = target, width(target) + 16
        self._is_sparse = isinstance(target, SparseRing)

    def _admit(self, count: int, degree: int, bits: int, pairs: int) -> None:
        self._require_size(count, degree, bits)
        steps = pairs * (self._term_bytes(degree, 0) // 8 + _word_steps(bits))
        self._spend(count * self._term_bytes(degree, bits), steps)

    def _term_bytes(self, degree: int, bits: int) -> int:
        """A sparse term has a word for each factor, and its width allows for four."""
        return self._width + bits // 8 + (8 * degree - 32 if self._is_sparse and degree > 4 else 0)

    @staticmethod
    def _require_size(count: int, degree: int, bits: int) -> None:
        if degree > limits.DEGREE:
            raise LimitError(f"the degree is above the limit of {limits.DEGREE}")
        if bits > limits.NUMBER_BITS:
            raise LimitError(
                f"a number or a common denominator could have more than {limits.NUMBER_DIGITS:,} "
                "digits. Round the data or change its units."
            )
        if count > limits.TERMS:
            raise LimitError(f"a polynomial could expand to more than {limits.TERMS:,} terms")

    def _spend(self, memory: int, steps: int) -> None:
        self._bytes.spend(memory)
        self._steps.spend(steps)


def _monomial_count(degree: int, *polys: Poly) -> int:
    """Return the number of monomials up to a degree in the polynomials' variables."""
    return comb(len(set().union(*map(variables_of, polys))) + degree, degree)


def _word_steps(bits: int) -> int:
    """Return roughly the word operations of a product or a gcd of numbers of this length."""
    return int(4 * (bits // 64) ** 1.5) + 4
