"""Numbers as text: proved ones exactly and to some digits, unproved ones roughly."""

import math
from collections.abc import Sequence
from fractions import Fraction

from flint import fmpq, fmpz

from exactspp.model import deadline
from exactspp.model.numbers import to_rational
from exactspp.model.reals import Real

_SEARCH_SECONDS = 3.0


class ExactForms:
    """Finds exact forms. The search for those of enclosed numbers shares one allowance of time."""

    def __init__(self) -> None:
        self._seconds = _SEARCH_SECONDS

    def text(self, number: Real) -> str | None:
        """Return text that SymPy reads, or None if no exact form was found in time."""
        if number._rational is not None or number._constants.is_field:
            return number._exact_text
        if self._seconds <= 0:
            return None
        with deadline.limit(self._seconds):
            try:
                return number._exact_text
            except deadline.OutOfTime:
                return None
            finally:
                self._seconds = deadline.remaining()


def is_all_of(number: Real, decimal: str) -> bool:
    """Whether one of the number's decimals is the number itself, and not a rounding of it."""
    if number._rational is None:
        return False
    figures, _, exponent = decimal.partition("e")
    whole, _, places = figures.partition(".")
    return fmpz(whole + places) * fmpq(10) ** (int(exponent or 0) - len(places)) == number._rational


def ratio(value: Fraction) -> str:
    """Return p/q. Python's own `str` refuses integers of over 4,300 digits."""
    return str(to_rational(value))


def rough(value: float) -> str:
    """Return an unproved number, with no more digits than a search in floats can back."""
    return f"{value + 0.0:.8g}" if not math.isnan(value) else "unknown"


def rough_point(values: Sequence[float]) -> str:
    return f"({', '.join(map(rough, values))})"
