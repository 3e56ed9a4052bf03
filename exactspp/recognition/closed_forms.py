"""Closed forms of scalars: rationals, radicals and roots of polynomials, all confirmed exactly."""

from dataclasses import dataclass
from functools import lru_cache
from operator import mul
from typing import Any

from flint import arb, fmpq, fmpq_poly, fmpz, fmpz_poly

from exactspp.algebra.univariate import as_scalar, as_univariate
from exactspp.model import deadline
from exactspp.model.arithmetic import is_irreducible
from exactspp.model.constants import Constants, Interval
from exactspp.model.digits import Number, interval_text
from exactspp.model.polynomials import Poly, rational, terms, text
from exactspp.model.precision import LOCK, precision, rising
from exactspp.recognition.fields import guess_field
from exactspp.recognition.systems import (
    MOST_COUPLED,
    coupled_part,
    rational_by_division,
    without_twins,
)

_MOST_DEGREE = 20  # of the field that is sought for a point known by an enclosure
_SHORT_BITS = 64
_SHORT_TEXT = 72


@dataclass(frozen=True)
class ClosedForm:
    """A real root of an irreducible polynomial, and the same in radicals if those are short."""

    minimal: tuple[fmpz, ...]  # the coefficients, the constant one first
    index: int  # the number of smaller real roots
    radicals: Any = None

    def as_text(self) -> str:
        """Return text that SymPy reads as the number."""
        if len(self.minimal) == 2:
            return str(fmpq(-self.minimal[0], self.minimal[1]))
        if self.radicals is not None:
            return str(self.radicals)
        spelled = text(as_scalar(fmpq_poly(list(self.minimal)), 0), ["x"]).replace("^", "**")
        return f"CRootOf({spelled}, {self.index})"

    def as_sympy(self) -> Any:
        """Return the number as a SymPy rational, radical or `CRootOf`."""
        import sympy

        whole = [int(c) for c in reversed(self.minimal)]
        if len(whole) == 2:
            return sympy.Rational(-whole[1], whole[0])
        if self.radicals is not None:
            return self.radicals
        return sympy.CRootOf(sympy.Poly(whole, sympy.Symbol("x")), self.index)


def exact_form(number: Number) -> ClosedForm | None:
    """Return the number's closed form, or None if its degree is out of reach."""
    found = in_number_field(number.constants, number.scalar)
    return None if found is None else closed_form(*found)


def enclosure(number: Number, digits: int) -> Interval:
    """Return `number.ends(digits)`, but (0, 0) if an exact form shows that the number is zero."""
    low, high = number.ends(digits)
    if low <= 0 <= high and (found := in_number_field(number.constants, number.scalar)):
        return Number(*found).ends(digits)
    return low, high


def rounded_text(number: Number, digits: int) -> str:
    """Return `digits` significant digits, off by at most one unit in the last."""
    return interval_text(*enclosure(number, digits), digits)


def closed_form(field: Constants, scalar: Poly) -> ClosedForm:
    """Return the closed form of a reduced scalar of a field."""
    if scalar.is_constant():
        return ClosedForm((-rational(scalar).p, rational(scalar).q), 0)
    minimal = minimal_polynomial(field, scalar)
    index = _root_index(field, scalar, minimal)
    return ClosedForm(tuple(minimal.coeffs()), index, _radicals(field, scalar, minimal))


def in_number_field(constants: Constants, scalar: Poly) -> tuple[Constants, Poly] | None:
    """Return the same number as a reduced scalar of a field, or None if none is in reach."""
    scalar = constants.reduce(scalar)
    if constants.is_field or scalar.is_constant():
        return constants, scalar
    constants, scalar = without_twins(*coupled_part(constants, scalar))
    if (value := rational_by_division(constants, scalar)) is not None:
        return constants, constants.ring.constant(value)
    if len(constants.box) > MOST_COUPLED or (found := field_of(constants)) is None:
        return None
    field, images = found
    return field, image_in_field(scalar, field, images)


@lru_cache(maxsize=64)
def field_of(
    constants: Constants, most_degree: int = _MOST_DEGREE
) -> tuple[Constants, list[Poly]] | None:
    """Return a field and the constants in it: they solve the equations and lie in the box."""
    symbols = constants.ring.gens()[constants.first :]
    guess = guess_field(lambda bits: constants.enclose(symbols, bits + 32), most_degree)
    if guess is None or (found := guess.confirmed(constants.first)) is None:
        return None
    field, images = found
    # The guess is not trusted, not even to be a field.
    if not (field.is_field and all(map(is_irreducible, field.equations)) and field.is_isolated()):
        return None
    solves = not any(image_in_field(equation, field, images) for equation in constants.equations)
    inside = all(
        field.sign(image - low) == 1 and field.sign(high - image) == 1
        for image, (low, high) in zip(images, constants.box, strict=True)
    )
    return found if solves and inside else None


def image_in_field(scalar: Poly, field: Constants, images: list[Poly]) -> Poly:
    value = field.ring.constant(0)
    for monomial, coefficient in terms(scalar):
        term = field.ring.constant(coefficient)
        for i in monomial:
            term = field.reduce(term * images[i - field.first])
        value += term
    return value


def minimal_polynomial(field: Constants, scalar: Poly) -> fmpz_poly:
    """Return the minimal polynomial, in steps so short that a time limit can end them.

    The traces of the scalar's powers are the power sums of its conjugates. Newton's identities turn
    those into the characteristic polynomial, which is a power of the minimal one.
    """
    modulus, element = as_univariate(field.equations[0]), as_univariate(scalar)
    size = modulus.degree()
    # The trace of p is the coefficient of x^(size - 1) in p·modulus′, reduced.
    product, traces, coefficients = modulus.derivative() / modulus[size], [], [fmpq(1)]
    for k in range(1, size + 1):
        deadline.check()
        product = product * element % modulus
        traces.append(product[size - 1])
        coefficients.append(-sum(map(mul, traces, reversed(coefficients))) / k)
    characteristic = fmpq_poly(coefficients[::-1])
    return (characteristic // characteristic.gcd(characteristic.derivative())).numer()


def _root_index(field: Constants, scalar: Poly, minimal: fmpz_poly) -> int:
    """Return the number of smaller real roots."""
    for bits in rising(64, 1 << 24):
        (ball,) = field.enclose([scalar], bits)
        with LOCK, precision(bits):
            roots: list[arb] = [z.real for z, _ in minimal.complex_roots() if z.imag.is_zero()]
            if sum(root.overlaps(ball) for root in roots) == 1:
                return sum(root < ball for root in roots)
    raise ArithmeticError("the roots of a minimal polynomial could not be told apart")


def _radicals(field: Constants, scalar: Poly, minimal: fmpz_poly) -> Any:
    """Return the scalar as s ± w^(1/k) with s rational and w at most quadratic, or None."""
    degree = minimal.degree()
    centre = -fmpq_poly(minimal)[degree - 1] / (degree * minimal[degree])
    inner, k = fmpq_poly(minimal)(fmpq_poly([centre, 1])).numer().deflation()
    if inner.degree() > 2 or max(inner.height_bits(), centre.height_bits()) > _SHORT_BITS:
        return None
    import sympy

    sign = field.sign(scalar - centre)
    if inner.degree() == 1:
        power = sympy.Rational(-int(inner[0]), int(inner[1]))
    else:
        c, b, a = (int(c) for c in inner.coeffs())
        branch = field.sign(2 * a * (scalar - centre) ** k + b)
        if branch is None:
            return None
        power = (-b + branch * sympy.sqrt(b * b - 4 * a * c)) / (2 * a)
    if sign is None:
        return None
    value = sympy.Rational(int(centre.p), int(centre.q)) + sign * sympy.root(sign**k * power, k)
    return value if len(str(value)) <= _SHORT_TEXT else None
