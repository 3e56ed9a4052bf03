"""The order in which the presolved forms of a problem are searched."""

from collections.abc import Callable, Iterator
from itertools import chain

import numpy as np

from exactspp import schedule
from exactspp.kkt.floats import floats, vector
from exactspp.model.statement import Statement
from exactspp.presolve.presolved import Presolved, other_forms, presolve
from exactspp.presolve.scaling import DIFFERENT
from exactspp.search.state import SearchState
from exactspp.search.upper import UpperLevel

_NEAR = 8  # units of the objective,
_SMALL = 0.02  # or of the sets, which is as near as a search in those may come


def searches(
    problem: Statement, opened: Callable[[Presolved], SearchState]
) -> Iterator[SearchState]:
    """Yield a state for each form, the most promising first."""
    first = presolve(problem)
    for form in chain([first], other_forms(first)):
        state = opened(form)
        if form.close_up is None:
            yield state
        elif _has_generous_bounds(state, form.close_up):
            yield from (opened(form.close_up), state)
        else:
            yield state
            yield opened(form.close_up)


def _has_generous_bounds(state: SearchState, close_up: Presolved) -> bool:
    """Whether a few iterations lead both players to where the objective has its small features."""
    if state.problem.size > schedule.MOST_DENSE_VARIABLES:
        return False
    if not all(len(region.samples) for region in state.regions):
        return False
    upper = UpperLevel(state)
    for _ in range(1 if state.problem.is_minimisation else schedule.SCOUTING_ITERATIONS):
        upper.step()
    point = np.concatenate([best.point for best in upper.best if best])
    wide, narrow, size = state.presolved.coordinates, close_up.coordinates, len(point)

    def magnified(own: np.ndarray) -> np.ndarray:
        return floats(narrow.inner_point(wide.outer_point(range(size), vector(own))))

    there = magnified(point)
    zoom = magnified(point + 1) - there
    low, high = (
        np.concatenate(ends)
        for ends in zip(*((r.box.low, r.box.high) for r in state.regions), strict=True)
    )
    shrunk, inside = zoom > DIFFERENT, (low + 1e-9 < point) & (point < high - 1e-9)
    near = np.abs(there) <= np.maximum(_NEAR, _SMALL * zoom)
    return bool(near[shrunk].all() and inside[shrunk].any())
