"""Bounds that each player's best point gives for little work, when a search is left unfinished."""

from collections.abc import Iterator
from dataclasses import replace

from flint import fmpq

from exactspp import schedule
from exactspp.checker.proofs import Guarantee
from exactspp.kkt.floats import Vector, vector
from exactspp.model.statement import Side
from exactspp.presolve.lifting import Lifting
from exactspp.presolve.lowering import Lowering
from exactspp.presolve.presolved import presolve
from exactspp.prover.witnesses import exact_points
from exactspp.recognition.rationals import decimal_near, exactly
from exactspp.search.gap import step_for
from exactspp.search.state import SearchState

_EFFORT = replace(schedule.FIRST, programs=1, unknowns=3000, growths=1, case_work=0, bits=0)
_STEPS = (fmpq(1, 10**9), fmpq(1, 10**4))  # by which a point is rounded
_USUAL, _TIGHT, _LOOSE = 0.2, 1e-4, 3.0  # slacks to try, relative to the value


def at_best_point(state: SearchState) -> Iterator[tuple[SearchState, Guarantee]]:
    """With one player, any feasible point bounds the optimum from one side.

    Lifted definitions may tie so that no exact point is found. Then they follow the variables.
    """
    own = state.problem.lone_player
    if own is None or (best := state.seen.best(own)) is None:
        return
    found, form = _at_point(state, own, vector(best.point)), state.presolved
    if found is None and (plain := Lifting(form.outer)).lifted != form.lowering.lifting.lifted:
        point = form.outer_point(own, vector(best.point))
        state = SearchState(presolve(Lowering(plain, form.lowering.defined)))
        found = _at_point(state, state.sides[own.index], state.presolved.inner_point(point, 64))
    yield from [(state, found)] if found else []


def _at_point(state: SearchState, own: Side, wanted: Vector) -> Guarantee | None:
    nobody = state.problem.opponent(own)
    for step in _STEPS:
        constants, (point,) = exact_points(state.problem, [(own, wanted)], step)
        if point is not None:
            loss = state.precise_value([exactly(ball) for ball in constants.enclose(point, 256)])
            value = state.objective_value(state.sides[0], loss)
            slack = step * max(abs(value), step * state.numeric.scale)
            level = decimal_near(value + own.sign * slack, slack / 2)
            return state.prover.guarantee(nobody, level, [wanted], (), [fmpq(1)], step, _EFFORT)
    return None


def against_all_replies(state: SearchState) -> Iterator[Guarantee]:
    """Yield what one small identity proves: first a rough bound for each player, then a better."""
    sides, later = [side for side in state.sides if side.variables], []
    for side in sides:
        found = _guarantee(state, side, _USUAL)
        later.append(_TIGHT if found else _LOOSE)
        yield from filter(None, [found])
    for side, slack in zip(sides, later, strict=True):
        yield from filter(None, [_guarantee(state, side, slack)])


def _guarantee(state: SearchState, against: Side, share: float) -> Guarantee | None:
    best = state.seen.best(state.problem.opponent(against))
    if best is None:
        return None
    value, scale = state.objective_value(against, -best.value), state.numeric.scale
    slack = exactly(share) * max(abs(value), abs(value - state.numeric.offset), scale / 1000)
    level = decimal_near(value - against.sign * slack, slack / 4)
    step = step_for(state, against, slack / scale / 1000, best.point[None])
    points, weights = [vector(best.point)], [fmpq(1)]
    return state.prover.guarantee(against, level, points, (), weights, step, _EFFORT)
