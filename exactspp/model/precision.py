"""The working precision of ball arithmetic, which python-flint keeps in one global."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from flint import ctx

_LOCK = threading.RLock()


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """Work with `bits` bits, keep other threads from changing that, and restore the caller's."""
    with _LOCK:
        previous, ctx.prec = ctx.prec, bits
        try:
            yield
        finally:
            ctx.prec = previous


def rising(first: int, last: int) -> Iterator[int]:
    """Yield precisions from `first`, tripling, and end with `last`."""
    while first < last:
        yield first
        first *= 3
    yield last
