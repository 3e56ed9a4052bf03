"""How the checker says no."""

from collections.abc import Iterator
from contextlib import contextmanager

from exactspp.model.errors import LimitError


class InvalidCertificate(ValueError):
    """The certificate does not prove its claim. The message names the condition that failed.

    >>> spp.verify(spp.Certificate("{}"))
    Traceback (most recent call last):
    exactspp.checker.errors.InvalidCertificate: ...
    """


def require(condition: bool, failure: str) -> None:
    """Raise `InvalidCertificate` unless the condition holds."""
    if not condition:
        raise InvalidCertificate(failure)


@contextmanager
def within(place: str) -> Iterator[None]:
    """Put the place in front of any failure inside."""
    try:
        yield
    except (InvalidCertificate, LimitError) as error:
        raise InvalidCertificate(f"{place}: {error}") from None
