"""Threads that never outlive their caller, and compiled solvers that stay open to Ctrl-C.

Ctrl-C and the watchdog raise their exceptions at the start of any Python function, after any
compiled call, and where a loop turns. `threading`'s own threads, events and conditions are written
in Python and can be left locked by that, so only compiled primitives are used here.
"""

import _thread
import ctypes
import signal
import threading
from collections.abc import Callable
from typing import Generic, TypeVar

T = TypeVar("T")

_POLL_SECONDS = 0.02
_QUICK_POLL_SECONDS = 1e-5
_Handler = ctypes.CFUNCTYPE(None, ctypes.c_int)
# The module `signal` knows only the handlers that Python itself has set.
_installed = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.c_int)(("PyOS_getsig", ctypes.pythonapi))
_install = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.c_int, ctypes.c_void_p)(
    ("PyOS_setsig", ctypes.pythonapi)
)


def with_helper(helper: Callable[[], None], own: Callable[[], T], dismiss: Callable[[], None]) -> T:
    """Return `own()`, with `helper` running on another thread meanwhile.

    However `own` ends, `dismiss` is then called, again and again until the helper has ended.
    An interrupt that arrives during that wait is raised after it.
    """
    gate = threading.RLock()  # a helper that comes too late to take it does nothing

    def run() -> None:
        if gate.acquire(blocking=False):
            try:
                helper()
            finally:
                gate.release()

    try:
        _thread.start_new_thread(run, ())
        return own()
    finally:
        interrupt, has_ended = None, False
        while not has_ended:
            try:
                while not has_ended:
                    dismiss()
                    has_ended = gate.acquire(timeout=_POLL_SECONDS)
            except BaseException as error:
                interrupt = interrupt or error
        if interrupt:
            raise interrupt


class Flag:
    """Something that happens once, and that one thread can wait for."""

    def __init__(self) -> None:
        self.is_set = False
        self._bell = threading.Lock()
        self._bell.acquire()

    def set(self) -> None:
        if not self.is_set:
            self.is_set = True
            self._bell.release()

    def wait(self, seconds: float) -> bool:
        """Return whether it is set, after at most so long."""
        return self.is_set or self._bell.acquire(timeout=seconds)


def interruptible(solve: Callable[[], T], stop: Callable[[], None]) -> T:
    """Return `solve()`, which runs on a thread where no interrupt can land in its callbacks.

    If this thread is interrupted, it calls `stop` and waits for the solver to notice.
    """
    call = _Call(solve)

    def wait() -> T:
        while not call.done.wait(_POLL_SECONDS):
            pass
        return call.result()

    def dismiss() -> None:
        if not call.done.is_set:
            stop()

    return with_helper(call.run, wait, dismiss)


def interruptible_by_signal(solve: Callable[[], T]) -> T:
    """The same for SCS, which has no callback, but installs its own handler of Ctrl-C.

    It looks at what that saw only between some of its steps: never during its set-up, nor after its
    last look. So the signal is taken back at once, and SCS's handler is called to stop it.
    """
    call, ours, theirs = _Call(solve), _installed(signal.SIGINT), None

    def take_back() -> None:
        nonlocal theirs
        if (current := _installed(signal.SIGINT)) != ours:
            theirs = current
            _install(signal.SIGINT, ours)

    def wait() -> T:
        while not call.done.wait(_POLL_SECONDS if theirs else _QUICK_POLL_SECONDS):
            take_back()
        return call.result()

    def dismiss() -> None:
        if not call.done.is_set:
            take_back()
            if theirs:
                _Handler(theirs)(signal.SIGINT)

    return with_helper(call.run, wait, dismiss)


class _Call(Generic[T]):
    """A call that one thread makes for another."""

    def __init__(self, function: Callable[[], T]) -> None:
        self.done, self._function = Flag(), function
        self._error: BaseException | None = None

    def run(self) -> None:
        try:
            self._value = self._function()
        except BaseException as error:
            self._error = error
        self.done.set()

    def result(self) -> T:
        if self._error:
            raise self._error
        return self._value
