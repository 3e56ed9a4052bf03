"""Whoever follows a search from outside, as the command line does from another process."""

from contextvars import ContextVar
from typing import Protocol

from exactspp.search.record import Result


class Supervisor(Protocol):
    def seconds_spent(self) -> float:
        """Return how much of the time limit went by before the search began."""

    def receive(self, interim: Result) -> None:
        """Take the result to fall back on if the search is never heard of again."""

    def wants_stop(self) -> bool:
        """Whether the search should end now, with what it has. Any thread may ask."""


SUPERVISOR: ContextVar[Supervisor | None] = ContextVar("supervisor", default=None)
