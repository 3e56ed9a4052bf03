"""Ctrl-C and SIGTERM. Both ask a command to stop, and neither may cost it finished work."""

import math
import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

STOPPING = signal.SIGINT, signal.SIGTERM
_DEFAULTS = signal.default_int_handler, signal.SIG_DFL
_SAME_REQUEST_SECONDS = 0.1  # `timeout` signals a process, and then its whole group


class StopRequests:
    """The times at which the command was asked to stop. Each raises `KeyboardInterrupt` at first.

    A signal that is ignored, or has the caller's own handler, is left alone.
    """

    def __init__(self) -> None:
        self.times: list[float] = []
        self._tolerated: float = 0  # so many are only noted
        self._previous: dict[int, Any] = {}

    def __enter__(self) -> "StopRequests":
        if threading.current_thread() is threading.main_thread():
            for number in STOPPING:
                if signal.getsignal(number) in _DEFAULTS:
                    self._previous[number] = signal.signal(number, self._note)
        return self

    def __exit__(self, *_: object) -> None:
        for number, handler in self._previous.items():
            signal.signal(number, handler)

    @contextmanager
    def postponed(self) -> Iterator[None]:
        """Only note the requests inside, and one more afterwards, while the result is delivered."""
        self._tolerated = math.inf
        try:
            yield
        finally:
            self._tolerated = len(self.times) + 1

    def _note(self, *_: object) -> None:
        now = time.monotonic()
        if self.times and now < self.times[-1] + _SAME_REQUEST_SECONDS:
            return
        self.times.append(now)
        if len(self.times) > self._tolerated:
            raise KeyboardInterrupt
