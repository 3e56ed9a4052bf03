"""Searches in several threads take turns, since each changes settings of the whole process."""

import os
import threading
import time
from collections.abc import Callable
from typing import TypeVar

from exactspp.model import deadline

T = TypeVar("T")

_POLL_SECONDS = 0.005
_queue: list[int] = []  # of threads, whose first has the turn


class StillWaiting(deadline.OutOfTime):
    """The time limit passed during another thread's turn."""


def in_turn(work: Callable[[], T]) -> T:
    """Return `work()`, once the threads that came earlier are done."""
    thread = threading.get_ident()
    if thread in _queue:
        return work()
    # No interrupt lands before the first call of either block, so a place is always given up.
    try:
        _queue.append(thread)
        while _queue[0] != thread:
            if deadline.remaining() <= 0:
                raise StillWaiting
            time.sleep(_POLL_SECONDS)
        return work()
    finally:
        _queue.remove(thread)


def _forget_other_threads() -> None:
    _queue[:] = [thread for thread in _queue if thread == threading.get_ident()]


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget_other_threads)
