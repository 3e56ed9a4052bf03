"""The working precision of ball arithmetic, which python-flint keeps in one global."""

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from flint import ctx

from exactspp.model import deadline

_lock = threading.RLock()


class StillLocked(deadline.OutOfTime):
    """The time limit passed while another thread had the precision."""


def _forget_other_threads() -> None:
    """A forked child inherits the lock, but not the thread that would release it."""
    global _lock
    _lock = threading.RLock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget_other_threads)


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """Work with `bits` bits, keep other threads from changing that, and restore the caller's."""
    lock = _lock
    while not lock.acquire(timeout=0.05):
        if deadline.remaining() <= 0:
            raise StillLocked
    previous = ctx.prec
    try:
        ctx.prec = bits
        yield
    finally:
        ctx.prec = previous
        lock.release()


def rising(first: int, last: int) -> Iterator[int]:
    """Yield precisions from `first`, tripling, and end with `last`."""
    while first < last:
        yield first
        first *= 3
    yield last
