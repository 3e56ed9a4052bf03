"""The one kind of number that results hold: a real algebraic number, to any number of digits."""

import operator
from fractions import Fraction
from functools import cached_property
from typing import Any

from flint import arb, fmpq

from exactspp.model.closed_forms import ClosedForm, closed_form, in_number_field
from exactspp.model.constants import Constants, Interval
from exactspp.model.errors import InputError, LimitError
from exactspp.model.polynomials import Poly, fraction, height, rational
from exactspp.model.precision import rising

MOST_DIGITS = 10_000_000
_SHOWN_DIGITS = 15
_MOST_EXTRA_BITS = 1 << 27


class Real:
    """An exactly determined real number. All of its digits are rigorous."""

    def __init__(self, constants: Constants, scalar: Poly) -> None:
        self._constants = constants
        self._scalar = constants.reduce(scalar)

    def interval(self, digits: int = 30) -> tuple[Fraction, Fraction]:
        """Return rationals that enclose the number and agree to `digits` significant digits."""
        low, high = self._interval(digits)
        return fraction(low), fraction(high)

    def decimal(self, digits: int) -> str:
        """Return `digits` significant digits as text, off by at most one unit in the last.

        A number that no exact form and no amount of refinement tells from zero reads like
        `0e-900`: its absolute value is below 10^-900.
        """
        low, high = self._interval(digits)
        if low <= 0 <= high:
            return "0" if low == high else f"0e{_exponent(high - low) + 1}"
        return decimal_text((low + high) / 2, operator.index(digits))

    def digits(self, count: int) -> Any:
        """Return an `mpmath.mpf` that is correct to `count` significant digits."""
        import mpmath

        low, high = self._interval(count)
        middle = fmpq(0) if low <= 0 <= high else (low + high) / 2
        return mpmath.fdiv(int(middle.p), int(middle.q), dps=operator.index(count) + 3)

    def exact(self) -> Any:
        """Return a SymPy rational, radical or `CRootOf`, or None if the degree is out of reach."""
        return None if self._form is None else self._form.as_sympy()

    @cached_property
    def _exact_text(self) -> str | None:
        """The text of `exact()`, which for most numbers needs no SymPy."""
        return None if self._form is None else self._form.as_text()

    @property
    def _rational(self) -> fmpq | None:
        """The value, if it is plainly rational."""
        return rational(self._scalar) if self._scalar.is_constant() else None

    def __float__(self) -> float:
        low, high = self._interval(18)
        return 0.0 if low <= 0 <= high else float(fraction((low + high) / 2))

    def __str__(self) -> str:
        if self._rational is not None and self._rational.height_bits() <= 64:
            return rational_text(fraction(self._rational))
        # The checker prints these, so no time may go into a search for an exact form.
        ball = self._ball(2 * _SHOWN_DIGITS, patience=0)
        if ball.contains(0):
            return f"0.{'0' * _SHOWN_DIGITS}..."
        # Digits before dots are read as the number's own, so they are cut off and not rounded.
        value = ball.mid().fmpq() if self._rational is None else self._rational
        unit = fmpq(10) ** (_exponent(abs(value)) + 1 - _SHOWN_DIGITS) * (1 if value > 0 else -1)
        nudge = fmpq(1, 10**6) if self._rational is None else 0  # an enclosed 2 is not 1.999...
        cut = (value / unit + nudge).floor() * unit
        figures, mark, exponent = decimal_text(cut, _SHOWN_DIGITS).partition("e")
        if cut == self._rational:
            return (
                (figures.rstrip("0").rstrip(".") if "." in figures else figures) + mark + exponent
            )
        return f"{figures}...{mark}{exponent}"

    def __repr__(self) -> str:
        return f"Real({self})"

    @cached_property
    def _in_field(self) -> tuple[Constants, Poly] | None:
        return in_number_field(self._constants, self._scalar)

    @cached_property
    def _form(self) -> ClosedForm | None:
        return None if self._in_field is None else closed_form(*self._in_field)

    def _interval(self, digits: int) -> Interval:
        require_digits(digits)
        if self._rational is not None:
            return self._rational, self._rational
        ball = self._ball(operator.index(digits))
        # Only an exact form can show that an enclosed number is zero.
        if ball.contains(0) and not self._constants.is_field and self._in_field is not None:
            return Real(*self._in_field)._interval(digits)
        middle, radius = ball.mid().fmpq(), ball.rad().fmpq()
        return middle - radius, middle + radius

    def _ball(self, digits: int, patience: int = 4096) -> arb:
        """Return a ball that has the digits, or holds zero after all the work it is worth."""
        needed = digits * 10 // 3 + 32
        most = 2 * needed + 4 * height(self._scalar) + patience
        for extra in rising(64, _MOST_EXTRA_BITS):
            (ball,) = self._constants.enclose([self._scalar], needed + extra)
            if ball.rel_accuracy_bits() >= needed:
                return ball
            # In a field a reduced scalar is not zero, so refining it must succeed.
            if extra >= most and not self._constants.is_field and _is_like_zero(ball, needed):
                return ball
        raise LimitError("the digits of this number are lost to cancellation")


def _is_like_zero(ball: arb, bits: int) -> bool:
    return ball.contains(0) and ball.rel_one_accuracy_bits() >= bits


def require_digits(digits: object) -> None:
    """Raise `InputError` unless `digits` is a usable number of digits."""
    if isinstance(digits, bool) or not hasattr(digits, "__index__"):
        raise InputError(f"digits must be a whole number, not {digits!r}")
    if not 1 <= digits.__index__() <= MOST_DIGITS:
        raise InputError(f"digits must be between 1 and {MOST_DIGITS:,}, not {digits}")


def rational_text(value: Fraction) -> str:
    """Return a rational exactly: as a decimal if that ends and reads better, else as p/q."""
    number = fmpq(value.numerator, value.denominator)
    for places in range(3, 60):
        if number.q > 100 and (whole := number * 10**places).q == 1:
            return decimal_text(number, len(str(abs(whole))))
    return str(number)


def decimal_text(value: fmpq, digits: int) -> str:
    """Return a rational rounded to `digits` significant digits."""
    if value == 0:
        return "0"
    exponent = _exponent(abs(value))
    figures = str((abs(value) * fmpq(10) ** (digits - 1 - exponent) + fmpq(1, 2)).floor())
    exponent += len(figures) - digits  # 9.99 may have become 10.0
    figures, sign = figures[:digits], "-" if value < 0 else ""
    if -7 <= exponent < 0:
        return f"{sign}0.{'0' * (-exponent - 1)}{figures}"
    whole, tail = (exponent + 1, "") if 0 <= exponent < digits else (1, f"e{exponent}")
    return f"{sign}{figures[:whole]}.{figures[whole:]}".rstrip(".") + tail


def _exponent(value: fmpq) -> int:
    """Return e with 10^e ≤ value < 10^(e+1)."""
    exponent = (value.p.bit_length() - value.q.bit_length()) * 30103 // 100000
    while fmpq(10) ** exponent > value:
        exponent -= 1
    while fmpq(10) ** (exponent + 1) <= value:
        exponent += 1
    return exponent
