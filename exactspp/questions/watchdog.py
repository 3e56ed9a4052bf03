"""The limits on time and memory, for code that never looks at them.

A thread watches, and raises an exception in the working thread. That lands between any two steps
of Python, but not inside one compiled call; the command line ends even those.
"""

import ctypes
import math
import os
import signal
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from contextvars import copy_context
from pathlib import Path
from typing import TypeVar

from exactspp.moments.interrupts import Flag, with_helper

T = TypeVar("T")

_POLL_SECONDS = 0.05
_REPEAT_SECONDS = 0.5  # in case the exception is lost, as it is in a finaliser
_raise_in = ctypes.PYFUNCTYPE(ctypes.c_int, ctypes.c_ulong, ctypes.py_object)(
    ("PyThreadState_SetAsyncExc", ctypes.pythonapi)
)


class Stopped(BaseException):
    """The work was cut short. Like `KeyboardInterrupt`, this passes `except Exception`."""


class Overdue(Stopped):
    """Its time is up."""


class OutOfMemory(Stopped):
    """It has taken too much memory."""


class Cancelled(Stopped):
    """It is no longer wanted."""


def guarded(
    work: Callable[[], T],
    seconds: float,
    more_bytes: float = math.inf,
    is_cancelled: Callable[[], bool] = lambda: False,
) -> T:
    """Return `work()`, or raise `Stopped` once it has taken so long or the process has so grown.

    After Ctrl-C it raises `KeyboardInterrupt`, even if the work has lost or replaced that.
    """
    end, most = time.monotonic() + seconds, resident_bytes(os.getpid()) + more_bytes
    worker, done, ctrl_c = threading.get_ident(), Flag(), _CtrlC()

    def fault() -> type[BaseException] | None:
        if time.monotonic() > ctrl_c.pressed_at + _REPEAT_SECONDS:
            return KeyboardInterrupt
        if is_cancelled():
            return Cancelled
        if resident_bytes(os.getpid()) > most:
            return OutOfMemory
        return Overdue if time.monotonic() > end else None

    def watch() -> None:
        error = None
        while not done.wait(_REPEAT_SECONDS if error else _POLL_SECONDS):
            if (error := error or fault()) and not done.is_set:
                _raise_in(worker, error)

    def run() -> T:
        ctrl_c.listen()
        return copy_context().run(work)  # so that no limit of its own outlives a sudden end

    def stand_down() -> None:
        done.set()
        ctrl_c.stop_listening()

    try:
        result = with_helper(watch, run, stand_down)
    except (Exception, Stopped):
        ctrl_c.raise_if_pressed()
        raise
    ctrl_c.raise_if_pressed()
    return result


class _CtrlC:
    """Python's own handler of Ctrl-C, with a memory. A handler of the user's is left alone."""

    def __init__(self) -> None:
        self.pressed_at = math.inf
        self._is_ours = (
            threading.current_thread() is threading.main_thread()
            and signal.getsignal(signal.SIGINT) is signal.default_int_handler
        )

    def listen(self) -> None:
        if self._is_ours:
            signal.signal(signal.SIGINT, self._press)

    def stop_listening(self) -> None:
        if self._is_ours:
            signal.signal(signal.SIGINT, signal.default_int_handler)

    def raise_if_pressed(self) -> None:
        if self.pressed_at < math.inf:
            raise KeyboardInterrupt from None

    def _press(self, *_: object) -> None:
        self.pressed_at = time.monotonic()
        raise KeyboardInterrupt


def resident_bytes(process: int) -> int:
    """Return the memory that a process holds, or 0 where the system does not tell."""
    with suppress(OSError, IndexError):
        return int(Path(f"/proc/{process}/statm").read_text().split()[1]) * os.sysconf(
            "SC_PAGESIZE"
        )
    if sys.platform == "darwin" and process == os.getpid():
        import resource

        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return 0
