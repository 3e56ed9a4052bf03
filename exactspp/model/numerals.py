"""Numbers as people write them in a formula: whole, as a decimal, or as a fraction."""

import re

from flint import fmpq, fmpz

from exactspp.model import limits
from exactspp.model.errors import LimitError

NUMERAL = re.compile(r"-?[0-9]++(?:/[1-9][0-9]*+|(?:\.[0-9]++)?+(?:e-?[0-9]{1,9})?+)")

_SHORT = 18  # characters, which `int` reads faster than `fmpz`


def value_of(numeral: str) -> fmpq:
    """Return the exact value of text that matches `NUMERAL`, such as -3/4, 0.10 or 1e-5."""
    numerator, _, denominator = numeral.partition("/")
    mantissa, _, exponent = numerator.partition("e")
    whole, _, places = mantissa.partition(".")
    if len(numeral) <= _SHORT and not exponent:
        return fmpq(int(whole + places), int(denominator or 10 ** len(places)))
    digits, shift = (whole + places).lstrip("-"), int(exponent or 0) - len(places)
    if max(len(digits) + max(shift, 0), 1 - shift, len(denominator)) > limits.NUMBER_DIGITS:
        raise LimitError(f"a number would have over {limits.NUMBER_DIGITS:,} digits")
    return fmpq(fmpz(whole + places), fmpz(denominator or 1)) * fmpq(10) ** shift
