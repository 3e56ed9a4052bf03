"""Where a run of the method `reference` left the paper's algorithm, in words."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby

from exactspp.model.statement import Statement
from exactspp.search.record import Aid, Iteration, Result, Step

STEP_NAMES = {
    Step.RELAXATION: "relaxation (4.6)",
    Step.CONVEX_PROGRAM: "a convex program",
    Step.CENTRAL_PATH: "the central path",
    Step.LOCAL_SEARCH: "local search",
    Step.KKT_POINTS: "a search for all KKT points",
    Step.GIVEN: "the given point",
}
_AIDS = {
    Aid.BALL: "the relaxations kept to a ball, since a set seems unbounded",
    Aid.TILT: "a small linear term was added to (4.6), to single out one of its minimisers",
}


def account(result: Result) -> tuple[str, list[str]] | None:
    """Return a sentence on the run and the departures that it lists; None for other methods."""
    if result.method != "reference" or not any(i.step for i in result.history):
        return None
    numbers: dict[str, list[int]] = defaultdict(list)
    for number, iteration in enumerate(result.history, 1):
        for departure in _departures(result.problem, iteration):
            numbers[departure].append(number)
    found = [f"In {_iterations(listed)}, {departure}." for departure, listed in numbers.items()]
    if len(result.points) > 1:
        found.append("After the first point was proved, local search found the others.")
    if found:
        return "The run left the paper's algorithm:", found
    return "The run followed the paper's algorithm, and the rank condition (4.7) held.", []


def _departures(problem: Statement, iteration: Iteration) -> Iterator[str]:
    yield from map(_AIDS.__getitem__, iteration.aids)
    if iteration.step is not Step.RELAXATION:
        name = STEP_NAMES[iteration.step or Step.LOCAL_SEARCH]
        yield f"{name} took the place of relaxation (4.6), as in the method auto"
    elif iteration.order is None:
        yield "relaxation (4.6) was too large to solve"
    elif iteration.flat is None:
        yield "relaxation (4.6) seemed infeasible; the paper stops there, but that is no proof"
    elif not iteration.candidates:
        yield "relaxation (4.6) gave no new candidate"
    else:
        if not iteration.flat:
            yield "relaxation (4.6) gave candidates although the rank condition (4.7) did not hold"
        players = [side.index for side in problem.sides if side.variables]
        if any(c.orders[k] is None for c in iteration.candidates for k in players):
            yield "local search took the place of (4.14) or (4.22), which was too large"


def _iterations(numbers: Sequence[int]) -> str:
    """Return text such as "iterations 1, 2 and 4 to 7"."""
    parts: list[str] = []
    for _, pairs in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0]):
        run = [str(number) for _, number in pairs]
        parts += [f"{run[0]} to {run[-1]}"] if len(run) > 2 else run
    listed = " and ".join(filter(None, [", ".join(parts[:-1]), parts[-1]]))
    return f"iteration{'s' * (len(numbers) > 1)} {listed}"
