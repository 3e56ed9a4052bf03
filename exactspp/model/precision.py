"""The working precision of ball arithmetic, which python-flint keeps in one global.

Set it by `with LOCK, precision(bits):`, which keeps other threads from changing it meanwhile. Both
are compiled code, so no Ctrl-C can come between the end of the block and their release, as it
could if one context manager in Python held the two.
"""

import os
import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager

from flint import ctx

LOCK = threading.RLock()

if hasattr(os, "register_at_fork"):  # a child would lack the thread that releases the lock
    os.register_at_fork(
        before=LOCK.acquire, after_in_parent=LOCK.release, after_in_child=LOCK.release
    )


def precision(bits: int) -> AbstractContextManager[None]:
    """Work with `bits` bits, and then restore the caller's. Hold `LOCK` around it."""
    return ctx.workprec(bits)


def rising(first: int, last: int) -> Iterator[int]:
    """Yield precisions from `first`, tripling, and end with `last`."""
    while first < last:
        yield first
        first *= 3
    yield last
