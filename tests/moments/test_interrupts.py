import ctypes
import os
import signal
import threading
import time

import pytest
import scs

import exactspp as spp
from exactspp.moments import interrupts
from exactspp.moments.interrupts import interruptible, interruptible_by_signal

pytestmark = pytest.mark.skipif(os.name != "posix", reason="signals are sent as POSIX does")


def test_results_and_errors_come_through():
    assert interruptible(lambda: 3, pytest.fail) == 3
    with pytest.raises(ZeroDivisionError):
        interruptible(lambda: 1 / 0, pytest.fail)


def test_after_ctrl_c_the_solver_is_stopped_and_waited_for():
    stop, finished = threading.Event(), threading.Event()

    def solve():
        os.kill(os.getpid(), signal.SIGINT)
        stop.wait(60)
        os.kill(os.getpid(), signal.SIGINT)  # an impatient second press
        time.sleep(0.05)
        finished.set()

    with pytest.raises(KeyboardInterrupt):
        interruptible(solve, stop.set)
    assert stop.is_set() and finished.is_set()


def test_ctrl_c_is_taken_back_from_compiled_code_and_passed_on():
    libc, told, finished = ctypes.CDLL(None), threading.Event(), threading.Event()
    libc.signal.argtypes, libc.signal.restype = [ctypes.c_int, ctypes.c_void_p], ctypes.c_void_p
    handler = ctypes.CFUNCTYPE(None, ctypes.c_int)(lambda _: told.set())

    def set_up():
        """As SCS does: take the signal, and never look at it."""
        previous = libc.signal(signal.SIGINT, handler)
        while interrupts._installed(signal.SIGINT) != previous:
            time.sleep(0.001)
        os.kill(os.getpid(), signal.SIGINT)
        told.wait(60)
        finished.set()

    with pytest.raises(KeyboardInterrupt):
        interruptible_by_signal(set_up)
    assert finished.is_set() and told.is_set()


def test_ctrl_c_during_the_set_up_of_scs_ends_the_search(monkeypatch):
    callers = []

    def set_up(*_, **__):
        callers.append(threading.current_thread())
        os.kill(os.getpid(), signal.SIGINT)
        raise ValueError

    monkeypatch.setattr(scs, "SCS", set_up)
    with pytest.raises(KeyboardInterrupt):
        spp.solve(spp.Problem("x^4 - x", spp.cube("x")), solver="SCS")
    assert callers[0] is not threading.main_thread()
