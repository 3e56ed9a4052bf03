"""A real algebraic number, and its digits. All of them are rigorous."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache

from flint import arb, fmpq

from exactspp.model import limits
from exactspp.model.constants import Constants, Interval
from exactspp.model.costs import spend_on_balls
from exactspp.model.errors import LimitError
from exactspp.model.polynomials import Poly, height, rational
from exactspp.model.precision import LOCK, precision, rising

_SHOWN = 15  # digits in a claim
_MOST_EXTRA_BITS = 1 << 27
_APART_BITS = (128, 4096)


class Number:
    """The value of a scalar at its constants."""

    def __init__(self, constants: Constants, scalar: Poly) -> None:
        self.constants, self.scalar = constants, constants.reduce(scalar)

    @property
    def rational(self) -> fmpq | None:
        """The value, if it is plainly rational."""
        return rational(self.scalar) if self.scalar.is_constant() else None

    def ends(self, digits: int) -> Interval:
        """Return ends that agree to so many significant digits, or else lie closely around 0."""
        if self.rational is not None:
            return self.rational, self.rational
        # Long equations can put two constants as close together as they are long.
        return ends_of(self._ball(digits, patience=4096 + 4 * self.constants.height))

    def __str__(self) -> str:
        """Return the number, its first digits and dots, or digits with a bound on their error."""
        if self.rational is not None and self.rational.height_bits() <= 64:
            return rational_text(self.rational)
        ball = self._ball(2 * _SHOWN, patience=0)
        if ball.contains(0):
            return f"0.{'0' * _SHOWN}..."
        # Scaling the ball first keeps the work short, however large or small the number is.
        mantissa, twos = ball.mid().man_exp()
        shift, sign = int(mantissa.bit_length() + twos) * 30103 // 100000, 1 if ball > 0 else -1
        with LOCK, precision(256):
            low, high = ends_of(abs(ball) / arb(10) ** shift)
        if self.rational is not None and self.rational.height_bits() <= limits.PRECISION:
            low = high = abs(self.rational) / fmpq(10) ** shift
        figures, mark, power = decimal_text(sign * _cut(high), _SHOWN, shift).partition("e")
        if low == high == _cut(high):
            return (figures.rstrip("0").rstrip(".") if "." in figures else figures) + mark + power
        if "." not in figures:  # dots would read as more digits of a whole number
            figures, mark, power = f"{figures[: 1 - _SHOWN]}.{figures[1 - _SHOWN :]}", "e", "14"
        if _cut(low) == _cut(high):
            return f"{figures}...{mark}{power}"
        # The ball has twice the digits shown, and yet holds both 0.999... and 1.000...
        return f"{figures}{mark}{power} +/- 1e{shift + exponent_of(high) - 2 * _SHOWN}"

    def _ball(self, digits: int, patience: int) -> arb:
        """Return a ball that has the digits, or holds zero after all the work it is worth."""
        needed = digits * 10 // 3 + 32
        most = 2 * needed + 4 * height(self.scalar) + patience
        for extra in rising(64, _MOST_EXTRA_BITS):
            (ball,) = self.constants.enclose([self.scalar], needed + extra)
            if ball.rel_accuracy_bits() >= needed:
                return ball
            # In a field a reduced scalar is not zero, so refining it must succeed.
            is_like_zero = ball.contains(0) and ball.rel_one_accuracy_bits() >= needed
            if extra >= most and is_like_zero and not self.constants.is_field:
                return ball
        raise LimitError("the digits of this number are lost to cancellation")


def distinct_points(points: Sequence[tuple[Constants, Sequence[Poly]]]) -> list[tuple[Number, ...]]:
    """Return each point that is proved to differ from all those kept before it."""
    kept = (points[k] for k in distinct_numbers(points))
    return [tuple(Number(constants, s) for s in coordinates) for constants, coordinates in kept]


def distinct_numbers(points: Sequence[tuple[Constants, Sequence[Poly]]]) -> list[int]:
    """Return the numbers of those points."""

    @cache
    def balls(number: int, bits: int) -> list[arb]:
        constants, coordinates = points[number]
        return constants.enclose(coordinates, bits)

    def apart(first: int, second: int) -> bool:
        spend_on_balls(len(points[first][1]), 0)
        return any(
            a < b or b < a
            for bits in _APART_BITS
            for a, b in zip(balls(first, bits), balls(second, bits), strict=True)
        )

    kept: list[int] = []
    for number in range(len(points)):
        if all(apart(number, other) for other in kept):
            kept.append(number)
    return kept


def rational_text(value: fmpq | Fraction) -> str:
    """Return a rational exactly: as a decimal if that ends and reads better, else as p/q."""
    number = fmpq(value.numerator, value.denominator)
    if number.q <= 100 or 10**59 % number.q:
        return str(number)
    places = next(k for k in range(60) if 10**k % number.q == 0)
    return decimal_text(number, len(str(abs(number * 10**places))))


def interval_text(low: fmpq, high: fmpq, digits: int) -> str:
    """Return the digits that the ends agree on. Around zero, 0e-900 means below 10^-900."""
    if low <= 0 <= high:
        return "0" if low == high else f"0e{exponent_of(high - low) + 1}"
    return decimal_text((low + high) / 2, digits)


def decimal_text(value: fmpq, digits: int, shift: int = 0) -> str:
    """Return value·10^shift, rounded to `digits` significant digits."""
    if value == 0:
        return "0"
    exponent = exponent_of(value)
    figures = str((abs(value) * fmpq(10) ** (digits - 1 - exponent) + fmpq(1, 2)).floor())
    exponent += shift + len(figures) - digits  # 9.99 may have become 10.0
    figures, sign = figures[:digits], "-" if value < 0 else ""
    if -7 <= exponent < 0:
        return f"{sign}0.{'0' * (-exponent - 1)}{figures}"
    whole, tail = (exponent + 1, "") if 0 <= exponent < digits else (1, f"e{exponent}")
    return f"{sign}{figures[:whole]}.{figures[whole:]}".rstrip(".") + tail


def ends_of(ball: arb) -> Interval:
    middle, radius = ball.mid().fmpq(), ball.rad().fmpq()
    return middle - radius, middle + radius


def _cut(value: fmpq) -> fmpq:
    """Return the first digits of a positive number, without rounding."""
    unit = fmpq(10) ** (exponent_of(value) + 1 - _SHOWN)
    return (value / unit).floor() * unit


def exponent_of(value: fmpq) -> int:
    """Return e with 10^e ≤ |value| < 10^(e+1), and 0 for zero."""
    size = abs(value) or fmpq(1)
    exponent = (size.p.bit_length() - size.q.bit_length()) * 30103 // 100000
    while fmpq(10) ** exponent > size:
        exponent -= 1
    while fmpq(10) ** (exponent + 1) <= size:
        exponent += 1
    return exponent
