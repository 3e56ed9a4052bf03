"""The parts that messages about bad input share: the place, and a quotation."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches

from exactspp.model.errors import InputError

_LONGEST = 60


@contextmanager
def at(place: str) -> Iterator[None]:
    """Put `place` in front of the message of any `InputError` raised inside."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"{place}: {error}") from None


def quoted(value: object) -> str:
    """Return a value in quotation marks, short, on one line and safe for a terminal."""
    try:
        text = str(value)
    except (ValueError, RecursionError):  # a huge integer, or a deep expression
        text = type(value).__name__
    short = " ".join(text[:_LONGEST].split()) + ("..." if len(text) > _LONGEST else "")
    return f'"{escaped(short)}"'


def escaped(text: str) -> str:
    """Return the text with an escape for each character that is not printable."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def suggestion(word: str, known: Iterable[str]) -> str:
    """Return " Did you mean ...?" if a known word is close, and else nothing."""
    close = get_close_matches(word[:_LONGEST].lower(), [k[:_LONGEST] for k in known], 1, 0.7)
    return f" Did you mean {close[0]}?" if close else ""
