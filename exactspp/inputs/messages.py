"""The parts that messages about bad input share: the place, and a quotation."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches

from exactspp.model.errors import InputError, LimitError
from exactspp.model.names import escaped

_LONGEST = 60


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


def quoted(value: object) -> str:
    """Return a value in quotation marks, short, on one line and safe for a terminal."""
    try:
        text = str(value)
    except (ValueError, RecursionError):  # a huge integer, or a deep expression
        text = type(value).__name__
    short = " ".join(text[:_LONGEST].split()) + ("..." if len(text) > _LONGEST else "")
    return f'"{escaped(short)}"'


def suggestion(word: str, known: Iterable[str]) -> str:
    """Return " Did you mean ...?" if a known word is close, and else nothing."""
    close = get_close_matches(word[:_LONGEST].lower(), [k[:_LONGEST] for k in known], 1, 0.7)
    return f" Did you mean {close[0]}?" if close else ""
