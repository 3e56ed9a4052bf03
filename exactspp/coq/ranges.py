"""The numbers of a statement: a fraction, or two decimals and perhaps an equation."""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from flint import fmpq, fmpq_poly, fmpz

from exactspp.algebra.univariate import as_scalar, as_univariate
from exactspp.coq.formulas import text_of, tree_of
from exactspp.model.digits import Number
from exactspp.model.polynomials import Poly, height
from exactspp.recognition.closed_forms import minimal_polynomial

DIGITS = 20
_APART_DIGITS = 2560  # more than the checker uses to tell two points apart
_LONGEST_FRACTION = 1000  # bits
_LONGEST_DECIMAL = 60  # places of a rational that is written as a decimal
_LARGEST_FIELD = 64  # the degree up to which a number's equation is worked out
_LONGEST_EQUATION = 400  # characters


class Ratio(NamedTuple):
    """A fraction as it is written, which for a decimal is not in lowest terms."""

    numerator: fmpz
    denominator: fmpz
    is_decimal: bool = False

    @classmethod
    def of(cls, number: fmpq) -> "Ratio":
        return cls(number.p, number.q)

    @classmethod
    def readable(cls, number: fmpq) -> "Ratio":
        """Return the number as a decimal if it is one, and else as a fraction."""
        for places in range(_LONGEST_DECIMAL + 1):
            scale = fmpz(10) ** places
            if scale % number.q == 0:
                return cls((number * scale).p, scale, is_decimal=True)
        return cls.of(number)

    @property
    def value(self) -> fmpq:
        return fmpq(self.numerator, self.denominator)

    @property
    def term(self) -> str:
        return f"(({_numeral(self.numerator)})%Z, {_numeral(self.denominator)}%positive)"

    def __str__(self) -> str:
        places = len(str(self.denominator)) - 1
        if not self.is_decimal or not places:
            return str(self.value)
        figures = str(abs(self.numerator)).zfill(places + 1)
        return f"{'-' * (self.numerator < 0)}{figures[:-places]}.{figures[-places:]}"


class Range(NamedTuple):
    low: Ratio
    high: Ratio
    equation: Poly | None = None  # in one variable; the number is its only root in the range

    @property
    def is_exact(self) -> bool:
        return self.low is self.high

    @property
    def term(self) -> str:
        if self.is_exact:
            return f"(Exactly {self.low.term})"
        if self.equation is None:
            return f"(Within {self.low.term} {self.high.term})"
        equation = tree_of(self.equation, lambda _: "(Slot 0)")
        return f"(Solving {equation} {self.low.term} {self.high.term})"

    def holds(self, subject: str) -> str:
        """Return the proposition that a variable, or F at some variables, lies in the range."""
        if self.is_exact:
            return f"{subject} = {self.low}"
        if self.equation is None:
            return f"{self.low} <= {subject} <= {self.high}"
        name, naming = subject, ""
        if " " in subject:  # too long to repeat
            name, naming = "value", f"let value := {subject} in "
        equation = text_of(self.equation, [name])
        return f"({naming}{self.low} <= {name} <= {self.high} /\\ {equation} = 0)"


def range_of(number: Number, digits: int) -> Range:
    """Return the number itself if it is a short fraction, and else decimals strictly around it."""
    if number.rational is not None and number.rational.height_bits() <= _LONGEST_FRACTION:
        exact = Ratio.of(number.rational)
        return Range(exact, exact)
    ends, equation = _enclosure(number, digits), _equation(number)
    if equation is None:
        return ends
    while not _is_monotone(as_univariate(equation), ends):
        digits *= 2
        ends = _enclosure(number, digits)
    return ends._replace(equation=equation)


def _equation(number: Number) -> Poly | None:
    """Return the minimal polynomial, if the certificate has a number field and that is short."""
    field = number.constants
    if number.rational is not None or not field.is_field:
        return None
    if field.equations[0].total_degree() > _LARGEST_FIELD:
        return None
    equation = as_scalar(fmpq_poly(minimal_polynomial(field, number.scalar)), 0)
    # The first test keeps a huge number from being written out.
    if height(equation) > 4 * _LONGEST_EQUATION or len(text_of(equation, "x")) > _LONGEST_EQUATION:
        return None
    return equation


def _is_monotone(poly: fmpq_poly, ends: Range) -> bool:
    """Whether the slope in the middle of the range outweighs all that it can change by."""
    low, high = ends.low.value, ends.high.value
    slope, *changes = poly.derivative()(fmpq_poly([(low + high) / 2, (high - low) / 2])).coeffs()
    return bool(abs(slope) > sum(map(abs, changes), fmpq(0)))


def _enclosure(number: Number, digits: int) -> Range:
    low, high = number.ends(digits + 2)
    size = min(abs(low), abs(high)) if low * high > 0 else fmpq(1)
    zeros = int(size.q.bit_length() - size.p.bit_length()) * 3 // 10
    scale = fmpz(10) ** (digits + max(zeros, 0))
    below, above = (low * scale).ceil() - 1, (high * scale).floor() + 1
    return Range(Ratio(below, scale, is_decimal=True), Ratio(above, scale, is_decimal=True))


def ranges_apart(points: Sequence[Sequence[Number]], digits: int) -> list[list[Range]]:
    """Return ranges for different points, with more digits if that takes them apart."""
    while True:
        boxes = [[range_of(number, digits) for number in point] for point in points]
        if digits >= _APART_DIGITS or all(_are_apart(a, b) for a, b in combinations(boxes, 2)):
            return boxes
        digits *= 2


def _numeral(number: fmpz) -> str:
    """Coq reads a long number several times faster in base 16."""
    return hex(int(number)) if number.bit_length() > 128 else str(number)


def _are_apart(first: Sequence[Range], second: Sequence[Range]) -> bool:
    pairs = zip(first, second, strict=True)
    return any(a.high.value < b.low.value or b.high.value < a.low.value for a, b in pairs)
