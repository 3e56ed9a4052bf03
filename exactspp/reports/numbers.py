"""Numbers as text: proved ones exactly and to some digits, unproved ones roughly."""

import math
from fractions import Fraction

from flint import fmpq, fmpz

from exactspp.inputs.numbers import to_rational
from exactspp.model import deadline
from exactspp.model.constants import Constants
from exactspp.model.digits import Number, decimal_text, rational_text
from exactspp.recognition.closed_forms import ClosedForm, enclosure, exact_form

_SEARCH_SECONDS = 3.0
_SMALL_DEGREE = 8  # of a field whose numbers need no allowance
_LONGEST_FORM = 10_000  # digits in the polynomial of an irrational number


class ExactForms:
    """Finds exact forms that are worth showing. All but the easy ones share a time allowance."""

    def __init__(self, searches: bool = True) -> None:
        self._seconds = _SEARCH_SECONDS if searches else 0.0
        self._known: dict[int, tuple[Number, ClosedForm | None]] = {}  # by identity

    def of(self, number: Number) -> ClosedForm | None:
        """Return the closed form, or None if none was found in time, or it would fill pages."""
        if id(number) not in self._known:
            form = self._search(number)
            self._known[id(number)] = number, None if form and _is_too_long(form) else form
        return self._known[id(number)][1]

    def text(self, number: Number) -> str | None:
        """Return the same as text that SymPy reads."""
        form = self.of(number)
        return None if form is None else form.as_text()

    def _search(self, number: Number) -> ClosedForm | None:
        if number.rational is not None or _is_small_field(number.constants):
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


def _is_small_field(constants: Constants) -> bool:
    return constants.is_field and all(
        e.total_degree() <= _SMALL_DEGREE for e in constants.equations
    )


def _is_too_long(form: ClosedForm) -> bool:
    digits = sum(c.bit_length() for c in form.minimal) * math.log10(2)
    return len(form.minimal) > 2 and digits > _LONGEST_FORM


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


def as_decimal(value: fmpq) -> str:
    """Return a rational exactly, and as 0.25 rather than 1/4, since data comes in decimals."""
    if value.q > 1 and 10**6 % value.q == 0:
        return trimmed(decimal_text(value, len(str(value.p)) + 6))
    return rational_text(value)


def rough(value: float) -> str:
    """Return an unproved number, with no more digits than a search in floats can back."""
    return f"{value + 0.0:.8g}" if not math.isnan(value) else "unknown"


def trimmed(decimal: str) -> str:
    """Return a decimal without zeros at the end of its fractional part."""
    figures, mark, power = decimal.partition("e")
    return (figures.rstrip("0").rstrip(".") if "." in figures else figures) + mark + power
