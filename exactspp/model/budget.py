"""The work budget. It counts estimates, not seconds, so every machine stops at the same place."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from exactspp.model import deadline
from exactspp.model.errors import LimitError


class OverBudget(LimitError):
    """A budget is spent."""


class Budget:
    """So many steps, or bytes, and the message for whoever asks for more."""

    def __init__(self, amount: int, refusal: str = "") -> None:
        self._left, self._refusal = amount, refusal

    def require(self, amount: int) -> None:
        """Raise `OverBudget` unless this much is left."""
        if amount > self._left:
            raise OverBudget(self._refusal)

    def spend(self, amount: int) -> None:
        """Pay for work before it is done. Once that has failed, nothing more can be paid for."""
        self._left -= amount
        self.require(0)


_PAYER: ContextVar[Budget | None] = ContextVar("payer", default=None)


@contextmanager
def charged_to(budget: Budget) -> Iterator[None]:
    """Let `budget` pay for all the arithmetic inside."""
    token = _PAYER.set(budget)
    try:
        yield
    finally:
        _PAYER.reset(token)


def is_charged() -> bool:
    return _PAYER.get() is not None


def spend(steps: int) -> None:
    """Look at the clock, and pay for arithmetic. Outside `charged_to` it is free."""
    deadline.check()
    if (budget := _PAYER.get()) is not None:
        budget.spend(steps)
