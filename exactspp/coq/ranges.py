"""Where the numbers of a statement lie: at a fraction, or between two decimals."""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from flint import fmpq, fmpz

from exactspp.model.digits import Number

_DIGITS = 20
_MOST_DIGITS = 2560  # more than the checker uses to tell two points apart
_LONGEST_FRACTION = 1000  # bits


class Ratio(NamedTuple):
    """A fraction as it is written, which for a decimal is not in lowest terms."""

    numerator: fmpz
    denominator: fmpz
    is_decimal: bool = False

    @classmethod
    def of(cls, number: fmpq) -> "Ratio":
        return cls(number.p, number.q)

    @property
    def value(self) -> fmpq:
        return fmpq(self.numerator, self.denominator)

    @property
    def term(self) -> str:
        return f"(({self.numerator})%Z, {self.denominator}%positive)"

    def __str__(self) -> str:
        places = len(str(self.denominator)) - 1
        if not self.is_decimal or not places:
            return str(self.value)
        figures = str(abs(self.numerator)).zfill(places + 1)
        return f"{'-' * (self.numerator < 0)}{figures[:-places]}.{figures[-places:]}"


class Range(NamedTuple):
    low: Ratio
    high: Ratio

    @property
    def is_exact(self) -> bool:
        return self.low is self.high

    @property
    def term(self) -> str:
        if self.is_exact:
            return f"(Exactly {self.low.term})"
        return f"(Within {self.low.term} {self.high.term})"

    def holds(self, subject: str) -> str:
        """Return the proposition that the subject lies in the range."""
        if self.is_exact:
            return f"{subject} = {self.low}"
        return f"{self.low} <= {subject} <= {self.high}"


def range_of(number: Number, digits: int = _DIGITS) -> Range:
    """Return the number itself if it is a short fraction, and else decimals strictly around it."""
    if number.rational is not None and number.rational.height_bits() <= _LONGEST_FRACTION:
        exact = Ratio.of(number.rational)
        return Range(exact, exact)
    low, high = number.ends(digits + 2)
    size = min(abs(low), abs(high)) if low * high > 0 else fmpq(1)
    zeros = int(size.q.bit_length() - size.p.bit_length()) * 3 // 10
    scale = fmpz(10) ** (digits + max(zeros, 0))
    below, above = (low * scale).ceil() - 1, (high * scale).floor() + 1
    return Range(Ratio(below, scale, is_decimal=True), Ratio(above, scale, is_decimal=True))


def ranges_apart(points: Sequence[Sequence[Number]]) -> list[list[Range]]:
    """Return ranges for different points, with the digits that show a reader that they differ."""
    digits = _DIGITS
    while True:
        boxes = [[range_of(number, digits) for number in point] for point in points]
        if digits >= _MOST_DIGITS or all(_are_apart(a, b) for a, b in combinations(boxes, 2)):
            return boxes
        digits *= 2


def _are_apart(first: Sequence[Range], second: Sequence[Range]) -> bool:
    pairs = zip(first, second, strict=True)
    return any(a.high.value < b.low.value or b.high.value < a.low.value for a, b in pairs)
