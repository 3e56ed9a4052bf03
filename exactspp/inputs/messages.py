"""The parts that messages about bad input share: the place, a quotation, and common causes."""

import re
import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from unicodedata import normalize

from exactspp.model.errors import InputError, LimitError
from exactspp.model.names import escaped

ALLOWED = "Formulas may have real numbers, +, -, *, /, rational powers, sqrt, abs, max and min."
NOT_ALGEBRAIC = f"is not algebraic, so nothing about it can be proved here. {ALLOWED}"

_LONGEST = 60
_TRANSCENDENTAL = re.compile(
    r"(?i)pi|π|exp|ln|log(2|10)?|(a|ar|arc)?(sin|cos|tan|cot|sec|csc)h?|atan2|erfc?"
)


@contextmanager
def at(place: str) -> Iterator[None]:
    """Put `place` in front of the message of any `InputError` raised inside."""
    try:
        yield
    except InputError as error:
        raise reworded(error, f"{place}: {error}") from None


def reworded(error: InputError, message: str) -> InputError:
    """Return the public error of the same kind, with another message."""
    return (LimitError if isinstance(error, LimitError) else InputError)(message)


def warn(message: str) -> None:
    """Warn of input that may not mean what was intended, at the line of the user's own code."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] == "exactspp":
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)


def quoted(value: object) -> str:
    """Return a value in quotation marks, short, on one line and safe for a terminal."""
    try:
        text = str(value)
    except (ValueError, RecursionError):  # a huge integer, or a deep expression
        text = type(value).__name__
    short = " ".join(text[:_LONGEST].split()) + ("..." if len(text) > _LONGEST else "")
    return f'"{escaped(short)}"'


def transcendental(name: str) -> str | None:
    """Return the refusal, if this is the usual name of something that is not algebraic."""
    plain = normalize("NFKC", name)
    if plain in ("e", "E"):
        return f"{undeclared(name)} If it is Euler's number: that {NOT_ALGEBRAIC}"
    return f"{quoted(name)} {NOT_ALGEBRAIC}" if _TRANSCENDENTAL.fullmatch(plain) else None


def undeclared(name: str) -> str:
    return f"{quoted(name)} is not a declared variable."


def suggestion(word: str, known: Iterable[str]) -> str:
    """Return " Did you mean ...?" if a known word is close, and else nothing."""
    close = get_close_matches(word[:_LONGEST].lower(), [k[:_LONGEST] for k in known], 1, 0.7)
    return f" Did you mean {close[0]}?" if close else ""
