"""The readers' arithmetic: each step is estimated first, and a whole problem has one budget."""

from collections.abc import Iterable
from math import comb
from typing import NamedTuple

from flint import fmpq, fmpz

from exactspp.model import limits
from exactspp.model.budget import Budget
from exactspp.model.errors import InputError, LimitError
from exactspp.model.polynomials import Poly, Ring, rational, total, variables_of

MOST_BYTES = 400_000_000  # estimated memory of all that one problem's reader builds
MOST_STEPS = 1_000_000_000  # its estimated word operations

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


class Expansion:
    """Arithmetic in one ring that raises `LimitError` rather than pass a limit."""

    def __init__(self, target: Ring) -> None:
        self.ring = target
        self.variables = [Sized(v, 1, _ONE, _ONE) for v in target.gens()]
        self._even_powers: list[tuple[Poly, int]] = []
        self._width = target.nvars() + 16  # bytes of a term with a small coefficient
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

    def constant(self, value: fmpq) -> Sized:
        if (bits := value.height_bits()) > 64:
            self._admit(1, 0, bits, 1)
        return Sized(self.ring.constant(value), 0, value.q, abs(value.p))

    def negative(self, value: Sized) -> Sized:
        self._spend(0, len(value.poly) * (self._width + value.norm.bit_length() // 8) // 8)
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
            price = count * (self._width + bits // 8) + len(polys) * _OBJECT_BYTES
            self._require_size(count, degree, bits)
            self._spend(price - paid, _word_steps(bits))
            paid = price
        return Sized(total(self.ring, polys), degree, denominator, norm)

    def product(self, a: Sized, b: Sized) -> Sized:
        degree, denominator = a.degree + b.degree, a.denominator * b.denominator
        norm = a.norm * b.norm
        bits = max(norm.bit_length(), denominator.bit_length())
        count = pairs = len(a.poly) * len(b.poly)
        if pairs > 1 or bits > 64 or degree > limits.DEGREE:
            if pairs > 1_000:
                count = min(pairs, _monomial_count(degree, a.poly, b.poly))
            self._admit(count, degree, bits, pairs)
        return Sized(a.poly * b.poly, degree, denominator, norm)

    def power(self, base: Sized, exponent: Sized) -> Sized:
        if not exponent.poly.is_constant():
            raise InputError("an exponent holds a variable, and only polynomials are supported")
        if rational(exponent.poly).q != 1:
            raise InputError(
                "an exponent is not a whole number. For a root such as t = u^(1/2), add a "
                "variable t with the constraints t^2 == u and t >= 0."
            )
        k = int(rational(exponent.poly).p)
        if k < 0:
            base, k = self.reciprocal(base), -k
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
        if degree and k % 2 == 0:
            self._even_powers.append((base.poly, k))
        return Sized(base.poly**k, degree, denominator, norm)

    def squared(self) -> tuple[Poly, ...]:
        """Return the polynomials that were squared so far, unless expanding has hidden none."""
        if all(len(base) == 1 for base, _ in self._even_powers):
            return ()
        return tuple(base ** (k // 2) for base, k in self._even_powers)

    def reciprocal(self, divisor: Sized) -> Sized:
        if not divisor.poly.is_constant():
            raise InputError(
                "this divides by a variable, and only polynomials are supported. Multiply "
                "through, or add a variable t for 1/u with the constraint t*u == 1."
            )
        if not divisor.poly:
            raise InputError("this divides by zero")
        return self.constant(1 / rational(divisor.poly))

    def _admit(self, count: int, degree: int, bits: int, pairs: int) -> None:
        self._require_size(count, degree, bits)
        steps = pairs * (self._width // 8 + _word_steps(bits))
        self._spend(count * (self._width + bits // 8), steps)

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
