import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import pytest

from exactspp.model import deadline
from exactspp.questions.watchdog import Cancelled, OutOfMemory, Overdue, guarded


def forever():
    with deadline.limit(5):
        while True:
            with suppress(Exception):
                sum(range(100))


def test_work_that_ends_in_time_is_left_alone():
    assert guarded(lambda: 7, 60) == 7
    with pytest.raises(KeyError):
        guarded(lambda: {}[0], 60)


def test_a_loop_that_never_looks_at_the_clock_is_stopped_in_any_thread():
    with pytest.raises(Overdue):
        guarded(forever, 0.01)
    assert deadline.remaining() == float("inf")
    with ThreadPoolExecutor(1) as pool:
        assert isinstance(pool.submit(guarded, forever, 0.01).exception(), Overdue)


@pytest.mark.parametrize("then", [lambda: 7, lambda: {}[0], forever])
def test_ctrl_c_is_raised_even_if_the_work_has_lost_it(then):
    def careless():
        with suppress(KeyboardInterrupt):
            signal.raise_signal(signal.SIGINT)
        return then()

    with pytest.raises(KeyboardInterrupt):
        guarded(careless, 60)


def test_work_can_be_called_off():
    with pytest.raises(Cancelled):
        guarded(forever, 60, is_cancelled=lambda: True)


@pytest.mark.skipif(sys.platform != "linux", reason="it needs the present memory, not the peak")
def test_growth_is_stopped():
    def hoard():
        kept = b"x" * 80_000_000
        return forever(), kept

    with pytest.raises(OutOfMemory):
        guarded(hoard, 60, 40_000_000)
