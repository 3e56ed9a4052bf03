"""Searches that say what their next step will cost, so that the cheapest can go first.

A cost is an estimate from sizes, in about milliseconds. No clock is read, so a run can be repeated.
"""

from collections.abc import Callable, Generator, Iterable
from heapq import heappop, heappush
from typing import TypeVar

_T = TypeVar("_T")
Search = Generator[float, None, _T | None]  # yields the cost of a step before taking it


class Hopeless(Exception):
    """A search has good reason to think that none can succeed."""


def race(searches: Iterable[Search[_T]]) -> _T | None:
    """Advance the search that will then have spent least, and return the first thing found."""
    queue = [(0.0, number, search) for number, search in enumerate(searches)]
    while queue:
        spent, number, search = heappop(queue)
        try:
            heappush(queue, (spent + next(search), number, search))
        except StopIteration as end:
            if end.value is not None:
                return end.value
        except Hopeless:
            break
    return None


def weighted(search: Search[_T], weight: Callable[[float], float]) -> Search[_T]:
    """Return the same search with other costs."""
    try:
        while True:
            yield weight(next(search))
    except StopIteration as end:
        return end.value


def limited(search: Search[_T], most: float) -> Search[_T]:
    """Return the same search, but give it up before a step that would take it past a cost."""
    try:
        while (most := most - (cost := next(search))) >= 0:
            yield cost
    except StopIteration as end:
        return end.value
    return None
