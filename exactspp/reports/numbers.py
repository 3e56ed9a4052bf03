"""Numbers as text: proved ones exactly and to some digits, unproved ones roughly."""

import math
from fractions import Fraction

from flint import fmpq, fmpz

from exactspp.inputs.numbers import to_rational
from exactspp.model import deadline
from exactspp.model.digits import Number
from exactspp.recognition.closed_forms import ClosedForm, enclosure, exact_form

_SEARCH_SECONDS = 3.0


class ExactForms:
    """Finds exact forms. The search for those of enclosed numbers shares one allowance of time."""

    def __init__(self, searches: bool = True) -> None:
        self._seconds = _SEARCH_SECONDS if searches else 0.0
        self._known: dict[int, tuple[Number, ClosedForm | None]] = {}  # by identity

    def of(self, number: Number) -> ClosedForm | None:
        """Return the closed form, or None if none was found in time."""
        if id(number) not in self._known:
            self._known[id(number)] = number, self._search(number)
        return self._known[id(number)][1]

    def text(self, number: Number) -> str | None:
        """Return the same as text that SymPy reads."""
        form = self.of(number)
        return None if form is None else form.as_text()

    def _search(self, number: Number) -> ClosedForm | None:
        if number.rational is not None or number.constants.is_field:
            return exact_form(number)
        if self._seconds <= 0:
            return None
        with deadline.limit(self._seconds):
            try:
                return exact_form(number)
            except deadline.OutOfTime:
                return None
            finally:
                self._seconds = deadline.remaining()


def is_all_of(number: Number, decimal: str) -> bool:
    """Whether one of the number's decimals is the number itself, and not a rounding of it."""
    if number.rational is None:
        return decimal == "0" and enclosure(number, 1) == (0, 0)
    figures, _, exponent = decimal.partition("e")
    whole, _, places = figures.partition(".")
    return fmpz(whole + places) * fmpq(10) ** (int(exponent or 0) - len(places)) == number.rational


def ratio(value: Fraction) -> str:
    """Return p/q. Python's own `str` refuses integers of over 4,300 digits."""
    return str(to_rational(value))


def rough(value: float) -> str:
    """Return an unproved number, with no more digits than a search in floats can back."""
    return f"{value + 0.0:.8g}" if not math.isnan(value) else "unknown"


def trimmed(decimal: str) -> str:
    """Return a decimal without zeros at the end of its fractional part."""
    figures, mark, power = decimal.partition("e")
    return (figures.rstrip("0").rstrip(".") if "." in figures else figures) + mark + power
