"""Wherever Ctrl-C lands, it reaches the caller, and leaves no thread, lock or setting behind."""

import _thread
import random
import signal
import sys
import time

import flint
import numpy as np
import pytest

import exactspp as spp
from exactspp.model import deadline
from exactspp.model.precision import LOCK
from exactspp.questions import turns

QUARTIC = spp.Problem("x^4 - x + x*y - y^2", spp.cube("x"), spp.cube("y"))
GAP = spp.Problem("(x - y)^2", spp.cube("x"), spp.cube("y"))
SEARCHES = {
    "quartic": lambda: spp.solve(QUARTIC),
    "scs": lambda: spp.solve(GAP, method="reference", solver="SCS"),
    "matrix": lambda: spp.solve(spp.matrix_game([[3, -1, 0], [-2, 1, 2]])),
    "bounds": lambda: spp.bounds(GAP),
}
# Where threads, locks and settings are handled, so that most presses are spent there.
DELICATE = ("interrupts.py", "watchdog.py", "turns.py", "running.py", "solvers.py", "deadline.py")


def run_pressing(search, chosen=None):
    """Press Ctrl-C at one of the points where Python looks for it, and return their files."""
    points = []

    def trace(frame, event, _):
        if event in ("call", "c_return"):
            points.append(frame.f_code.co_filename)
            if len(points) - 1 == chosen:
                sys.setprofile(None)
                signal.raise_signal(signal.SIGINT)

    sys.setprofile(trace)
    try:
        search()
    finally:
        sys.setprofile(None)
    return points


def state():
    return {
        "precision": flint.ctx.prec,
        "lock": LOCK._is_owned(),
        "turns": list(turns._queue),
        "time left": deadline.remaining(),
        "handler": signal.getsignal(signal.SIGINT),
        "output": sys.stdout,
    }


def threads_come_down_to(count):
    """A helper that has done its work still needs a moment to return."""
    for _ in range(1000):
        if _thread._count() <= count:
            return True
        time.sleep(0.01)
    return False


@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
@pytest.mark.parametrize("name", SEARCHES)
def test_ctrl_c_at_seeded_points(name):
    search, rng, threads = SEARCHES[name], random.Random(name), _thread._count()
    certificate, before = search().certificate, state()
    points = run_pressing(search)
    delicate = [k for k, file in enumerate(points) if file.endswith(DELICATE)]
    presses = 0
    for chosen in [*rng.sample(range(len(points)), 30), *rng.sample(delicate, 45)]:
        try:
            with np.errstate():
                assert len(run_pressing(search, chosen)) <= chosen, "Ctrl-C was swallowed"
        except KeyboardInterrupt:
            presses += 1
        assert state() == before and threads_come_down_to(threads), points[chosen]
    assert presses > 40  # a run may have fewer points, since it polls its solvers
    assert search().certificate == certificate
