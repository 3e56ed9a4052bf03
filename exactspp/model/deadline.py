"""The time limit of the search in progress. Long loops call `check`."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_END: ContextVar[float] = ContextVar("end", default=math.inf)


class OutOfTime(Exception):
    """The time limit has passed."""


@contextmanager
def limit(seconds: float) -> Iterator[None]:
    """Let `check` raise after `seconds`, or sooner if an enclosing limit says so."""
    token = _END.set(min(_END.get(), time.monotonic() + seconds))
    try:
        yield
    finally:
        _END.reset(token)


def remaining() -> float:
    """Return the seconds left."""
    return _END.get() - time.monotonic()


def check() -> None:
    """Raise `OutOfTime` if no time is left."""
    if _END.get() <= time.monotonic():
        raise OutOfTime
