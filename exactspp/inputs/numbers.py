"""Numbers as users give them, read as exact rationals."""

import re
import sys
from decimal import Decimal
from numbers import Rational, Real
from typing import Any

from flint import fmpq, fmpz

from exactspp.inputs.frames import is_pandas, listed
from exactspp.inputs.indexed import entries_of, is_implicit
from exactspp.inputs.messages import quoted
from exactspp.model import limits
from exactspp.model.digits import Number, decimal_text
from exactspp.model.errors import InputError, LimitError
from exactspp.model.numerals import value_of

NUMERAL = r"(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?:[eE][-+−]?[0-9]++)?"
_EXPONENT_DIGITS = 9
_RATIO = re.compile(rf"([-+−]?)\s*+({NUMERAL})(?:\s*+/\s*+({NUMERAL}))?")


def to_rational(value: Any) -> fmpq:
    """Return a Python, NumPy, mpmath or SymPy number, or text such as "1e-6" or "1/3", exactly.

    A float means the shortest decimal that rounds to it, so 0.1 is 1/10. Whatever is not a
    finite rational raises `InputError`.
    """
    value = value if isinstance(value, str | float) else unwrapped(value)
    if isinstance(value, str):
        return _from_text(value)
    if isinstance(value, float):
        return _from_text(float.__repr__(value))  # the shortest decimal, also for a subclass
    if isinstance(value, bool):
        raise InputError(f"{value} is a truth value, not a number")
    if isinstance(value, fmpq | fmpz):
        return fmpq(value)
    if isinstance(value, Number):
        if value.rational is None:
            raise InputError(
                f"the Real {value} is not known as a rational. Give its decimal(20), or in a "
                "formula its exact()."
            )
        return value.rational
    if isinstance(value, Rational) and type(value).__name__ != "timedelta64":
        return fmpq(int(value.numerator), int(value.denominator))
    if hasattr(value, "_mpf_") and isinstance(value, Real):
        return _from_binary(value)
    if (numpy := sys.modules.get("numpy")) and isinstance(value, numpy.floating):
        return _from_text(numpy.format_float_scientific(value))  # `str` obeys the print options
    if isinstance(value, Decimal | Real):
        return _from_text(str(value))
    raise InputError(
        f"{quoted(value)} is not a rational number. Give an integer, a fraction or a decimal."
    )


def is_ratio(text: str) -> bool:
    """Return whether this is a numeral or a fraction of two, with or without a sign."""
    return bool(_RATIO.fullmatch(text.strip()))


def unwrapped(value: Any) -> Any:
    """Return the entry of an array or matrix that has only one, and anything else as it is."""
    shape = shape_of(value)
    if shape is None or any(length != 1 for length in shape):
        return value
    if is_implicit(value):
        return entries_of(value)[0]
    if is_pandas(value):
        return listed(value)[0] if len(shape) == 1 else listed(value)[0][0]
    return value[(0,) * len(shape)] if hasattr(value, "__getitem__") else value


def shape_of(value: Any) -> tuple[Any, ...] | None:
    """Return the shape of an array or matrix, and None for anything else."""
    if getattr(value, "is_Indexed", False):
        return None  # SymPy's z[0] has its base's shape, or raises an error for lack of one
    shape = getattr(value, "shape", None)
    return shape if isinstance(shape, tuple) else None


def from_numeral(numeral: str) -> fmpq:
    """Return the value of text that matches `NUMERAL`."""
    if len(numeral) < 19 and numeral.isdigit():
        return fmpq(int(numeral))
    try:
        return value_of(standard_numeral(numeral))
    except LimitError:
        raise _too_long(quoted(numeral)) from None


def standard_numeral(numeral: str) -> str:
    """Return text that matches `NUMERAL` as a graph keeps it: .50E+03 becomes 0.50e3."""
    mantissa, _, exponent = numeral.lower().replace("−", "-").partition("e")
    mantissa = f"0{mantissa}" if mantissa[0] == "." else mantissa.removesuffix(".")
    if not (size := exponent.lstrip("+-0")):
        return mantissa
    if len(size) > _EXPONENT_DIGITS:
        raise _too_long(quoted(numeral))
    return f"{mantissa}e{'-' if exponent[0] == '-' else ''}{size}"


def numeral_for(value: Any) -> str:
    """Return a number for a graph: a decimal if it was given as one, and else p or p/q."""
    number, value = to_rational(value), value if isinstance(value, str) else unwrapped(value)
    is_fraction = isinstance(value, Rational | fmpq | Number) or "/" in str(value)
    if is_fraction or number == 0:
        return str(number)
    figures = str(abs(number * fmpz(10) ** number.q.bit_length())).rstrip("0")
    text = decimal_text(abs(number), len(figures))
    return ("-" if number < 0 else "") + standard_numeral(text)


def _from_text(text: str) -> fmpq:
    if not (match := _RATIO.fullmatch(text.strip())):
        raise InputError(
            f"{quoted(text)} is not a finite number. Write it like 3, 0.25, 1e-6 or 1/3."
        )
    sign, numerator, denominator = match.groups()
    value = from_numeral(numerator)
    if denominator:
        if (divisor := from_numeral(denominator)) == 0:
            raise InputError(f"{quoted(text)} divides by zero")
        value /= divisor
    return value if sign in ("", "+") else -value


def _from_binary(value: Any) -> fmpq:
    """Return the shortest decimal that rounds to an mpmath or SymPy float at its precision."""
    negative, mantissa, exponent, length = map(int, value._mpf_)
    if mantissa == 0:
        return _from_text(str(value))  # zero, or not finite
    if max(abs(exponent), length + exponent, length) > limits.NUMBER_BITS:
        raise _too_long("a float")
    # A SymPy float knows its precision; an mpmath float has only its bits, at least a double's.
    bits = max(length, getattr(value, "_prec", sys.float_info.mant_dig))
    exact = mantissa * fmpq(2) ** exponent
    above = fmpq(2) ** (exponent + length - bits - 1)
    below = above / 2 if mantissa == 1 else above
    ends_count = length < bits  # ties round to the even mantissa

    def rounded(places: int) -> fmpq | None:
        unit = fmpq(10) ** -places
        low = (exact / unit).floor() * unit
        for near in sorted((low, low + unit), key=lambda end: abs(end - exact)):
            error = near - exact
            if -below < error < above or (ends_count and error in (-below, above)):
                return near
        return None

    too_few, enough, shortest = -abs(length + exponent) // 3 - 2, max(-exponent, 0), exact
    while enough - too_few > 1:
        middle = (too_few + enough) // 2
        if (found := rounded(middle)) is None:
            too_few = middle
        else:
            enough, shortest = middle, found
    return -shortest if negative else shortest


def _too_long(what: str) -> LimitError:
    return LimitError(f"{what} has more than {limits.NUMBER_DIGITS:,} digits when written out")
