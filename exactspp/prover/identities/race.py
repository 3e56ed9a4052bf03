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
    """Return the first thing that one of the searches finds."""
    steps = together(searches)
    try:
        while True:
            next(steps)
    except StopIteration as end:
        return end.value
    except Hopeless:
        return None


def together(searches: Iterable[Search[_T]]) -> Search[_T]:
    """Return the search that advances whichever of these will then have spent least."""
    queue = [(0.0, number, 0.0, search) for number, search in enumerate(searches)]
    while queue:
        spent, number, cost, search = heappop(queue)
        yield cost
        try:
            heappush(queue, (spent + (cost := next(search)), number, cost, search))
        except StopIteration as end:
            if end.value is not None:
                return end.value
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
