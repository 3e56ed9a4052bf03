"""A number under one of Python's format specifications, correctly rounded to any length."""

import re
from decimal import Decimal

from flint import fmpz

from exactspp.model.digits import Number, exponent_of
from exactspp.model.errors import InputError, LimitError
from exactspp.recognition.closed_forms import enclosure
from exactspp.recognition.order import nearest

_SPECIFICATION = re.compile(
    r"(?:(?P<fill>.)?(?P<align>[<>=^]))?(?P<sign>[-+ ]?)(?P<z>z?)(?P<whole>#?)(?P<zeros>0?)"
    r"(?P<width>[0-9]*)(?P<group>[,_]?)(?:\.(?P<precision>[0-9]+))?(?P<kind>[eEfFgG%]?)",
    re.DOTALL,
)


def formatted(number: Number, specification: str) -> str:
    """Return the text that a float with all the number's digits would give."""
    if not (given := _SPECIFICATION.fullmatch(specification)):
        raise InputError(
            f'"{specification}" is not a format for a real number. Try ".10f" or ".3e".'
        )
    fill, width = given["fill"] or given["zeros"] or " ", int(given["width"] or 0)
    align = given["align"] or ("=" if given["zeros"] else ">")
    if given["kind"] or given["precision"]:
        figures, suffix = _rounded(number, given)
        is_negative = enclosure(number, 1)[1] < 0 and bool(figures or not given["z"])
        body = format(figures, ",f").replace(",", given["group"]) + suffix
    else:
        is_negative, body = (text := str(number)).startswith("-"), text.removeprefix("-")
    sign = "-" if is_negative else given["sign"].strip("-")
    if align == "=":
        return sign + body.rjust(width - len(sign), fill)
    return format(sign + body, f"{fill}{align}{width or ''}")


def _rounded(number: Number, given: re.Match[str]) -> tuple[Decimal, str]:
    """Return the figures without their sign, and what follows them."""
    kind, precision = given["kind"].lower(), int(given["precision"] or 6)
    if kind in ("f", "%"):
        place = -precision - 2 * (kind == "%")
        return _decimal(nearest(number, place), precision), "%" * (kind == "%")
    digits = precision + 1 if kind == "e" else max(precision, 1)
    count, power = _significant(number, digits)
    is_fixed = kind != "e" and -4 <= power < digits - (not kind)
    places = digits - 1 - (power if is_fixed else 0)
    fewest = places if kind == "e" or given["whole"] else int(is_fixed and not kind)
    while places > fewest and count % 10 == 0:
        count, places = count // 10, places - 1
    letter = "E" if given["kind"].isupper() else "e"
    return _decimal(count, places), "" if is_fixed else f"{letter}{power:+03}"


def _significant(number: Number, digits: int) -> tuple[fmpz, int]:
    """Return so many figures as an integer, and the power of ten of the first."""
    low, high = enclosure(number, digits + 5)
    if low == high == 0:
        return fmpz(0), 0
    if low <= 0 <= high:
        raise LimitError(
            "this number cannot be told from zero, so it has no known digit. Use a format with a "
            'fixed number of places, such as ".10f".'
        )
    power = exponent_of(min(abs(low), abs(high)))
    count = abs(nearest(number, power + 1 - digits))
    return (count // 10, power + 1) if count == fmpz(10) ** digits else (count, power)


def _decimal(count: fmpz, places: int) -> Decimal:
    return Decimal(f"{abs(count)}e{-places}")
