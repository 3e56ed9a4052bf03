"""The order in which the presolved forms of a problem are searched."""

from collections.abc import Callable, Iterator, Sequence
from itertools import chain, tee

import numpy as np
from flint import fmpq

from exactspp import schedule
from exactspp.kkt.floats import floats
from exactspp.model.statement import Side
from exactspp.presolve.lowering import Lowering
from exactspp.presolve.presolved import Presolved, other_forms, presolve
from exactspp.presolve.scaling import DIFFERENT
from exactspp.search.state import TIE, SearchState
from exactspp.search.upper import UpperLevel

_PROBES = 60  # samples of the wide set


def searches(
    lowerings: Sequence[Lowering], opened: Callable[[Presolved], SearchState]
) -> Iterator[SearchState]:
    """Yield a state for each form, the most promising first."""
    firsts, again = tee(map(presolve, lowerings))
    for form in chain(firsts, chain.from_iterable(map(other_forms, again))):
        wide = opened(form)
        if form.close_up is None:
            yield wide
        elif form.inner.size > schedule.MOST_SCOUTED_VARIABLES:
            yield wide
            yield opened(form.close_up)
        else:
            narrow = opened(form.close_up)
            yield from (narrow, wide) if _has_generous_bounds(wide, narrow) else (wide, narrow)


def _has_generous_bounds(wide: SearchState, narrow: SearchState) -> bool:
    """Whether a few iterations up close stay clear of the bounds, and nothing far off is better."""
    if not all(len(region.samples) for region in (*narrow.regions, *wide.regions)):
        return False
    upper = UpperLevel(narrow)
    for _ in range(1 if narrow.problem.lone_player else schedule.SCOUTING_ITERATIONS):
        upper.step()
    parts, is_inside = [best.point for best in upper.best if best], False
    for side, region, own in zip(narrow.sides, narrow.regions, parts, strict=True):
        far = _magnified(wide, narrow, side, wide.regions[side.index].samples[:_PROBES])
        shrunk = np.ptp(far, axis=0) > DIFFERENT
        loss = narrow.numeric.losses(side, parts[1 - side.index][None])
        if shrunk.any() and (
            np.abs(own[shrunk]).max() > 0.9 * min(region.radius, DIFFERENT)
            or loss.values(far).min() < loss.values(own)[0] - 1
        ):
            return False
        is_inside |= (shrunk & (region.box.low + TIE < own) & (own < region.box.high - TIE)).any()
    return bool(is_inside)


def _magnified(
    wide: SearchState, narrow: SearchState, side: Side, points: np.ndarray
) -> np.ndarray:
    """Return one player's points in the narrow units. Both have the same axes."""
    size, own = wide.problem.size, slice(side.variables.start, side.variables.stop)
    origin, unit = (
        floats(
            narrow.presolved.coordinates.inner_point(
                wide.presolved.coordinates.outer_point(range(size), [fmpq(k)] * size)
            )
        )[own]
        for k in (0, 1)
    )
    return origin + points * (unit - origin)
