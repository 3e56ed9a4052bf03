import signal

import pytest


@pytest.fixture(autouse=True)
def usual_signals():
    """A background job starts with Ctrl-C ignored, and the tests that press it would hang."""
    usual = {signal.SIGINT: signal.default_int_handler, signal.SIGTERM: signal.SIG_DFL}
    previous = {number: signal.signal(number, handler) for number, handler in usual.items()}
    yield
    for number, handler in previous.items():
        signal.signal(number, handler)
