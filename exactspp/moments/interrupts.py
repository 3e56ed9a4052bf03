"""Ctrl-C during compiled code that takes the signal for itself.

SCS installs a handler of its own, but looks at what that saw only between some of its steps: never
during its set-up, nor after its last look. So the signal is taken back, and passed on afterwards.
"""

import ctypes
import signal
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import TypeVar

from exactspp.model import deadline

T = TypeVar("T")

_POLL_SECONDS = 0.005
_Handler = ctypes.CFUNCTYPE(None, ctypes.c_int)
# The module `signal` knows only the handlers that Python itself has set.
_installed = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.c_int)(("PyOS_getsig", ctypes.pythonapi))
_install = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.c_int, ctypes.c_void_p)(
    ("PyOS_setsig", ctypes.pythonapi)
)


def interruptible(work: Callable[[], T]) -> T:
    """Return `work()`, run on a thread while this one waits and stays open to Ctrl-C."""
    outcome: Future[T] = Future()

    def run() -> None:
        try:
            outcome.set_result(work())
        except BaseException as error:
            outcome.set_exception(error)

    # Work that was abandoned may still hold the signal, and its handler must not pass for ours.
    while any(thread.name == __name__ for thread in threading.enumerate()):
        deadline.check()
        time.sleep(_POLL_SECONDS)
    ours, theirs = _installed(signal.SIGINT), None
    thread = threading.Thread(target=run, name=__name__, daemon=True)
    thread.start()
    try:
        while not wait([outcome], _POLL_SECONDS).done:
            if (current := _installed(signal.SIGINT)) != ours:
                theirs = current
                _install(signal.SIGINT, ours)
    finally:
        if outcome.done():
            thread.join()
        elif theirs:
            _Handler(theirs)(signal.SIGINT)  # so that the abandoned work stops at its next look
    return outcome.result()
