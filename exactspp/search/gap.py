"""The proof that there is no saddle point because a level separates the players."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from flint import fmpq

from exactspp import schedule
from exactspp.checker import facts as rebuild
from exactspp.checker.proofs import GapProof, Guarantee, Reply
from exactspp.kkt.floats import Vector, floats
from exactspp.local.region import LocalMinimum
from exactspp.model.constants import Constants
from exactspp.model.polynomials import rational
from exactspp.model.statement import Side
from exactspp.recognition.rationals import exactly, simplest_between, simplest_near
from exactspp.search.lower import tied
from exactspp.search.mixed import mixtures
from exactspp.search.precise_minima import magnified_minima, precise_minimum
from exactspp.search.relaxed import relaxed_points
from exactspp.search.short_cuts import covering, short_cuts
from exactspp.search.state import LOG, TIE, SearchState
from exactspp.search.upper import UpperLevel, UpperSolution

_SHORT = 10  # a denominator that is not worth shortening
_UNROUNDED = fmpq(1, 10**9)  # a tolerance within which no other short point lies


class Gap:
    """Turns the upper level's cuts into guarantees."""

    def __init__(self, state: SearchState, upper: UpperLevel) -> None:
        self._state, self._upper = state, upper

    def proof(self, solution: UpperSolution) -> GapProof | None:
        """Prove the gap that the split shows, or that high precision finds where it shows a tie."""
        state = self._state
        if state.problem.lone_player:  # what looks like a gap is a poor local minimum
            return None
        if solution.gap > solution.noise:
            floors = [exactly(minima[0].value) for minima in solution.minima]
        else:
            floors = [self._sharp_floor(side, solution.minima[side.index]) for side in state.sides]
        gap = floors[0] + floors[1]
        if gap < fmpq(2) ** -(state.bits // 2):
            return None
        high, low = map(state.objective_value, state.sides, floors)
        # Half of an earlier attempt is kept if its level still lies well inside the gap.
        kept = [
            g
            for g in state.guarantees
            if low + (high - low) / 4 < g.level < high - (high - low) / 4
        ]
        level = kept[-1].level if kept else self._level(low, high, float(gap))
        LOG.info("proving a gap")
        halves = []
        for side in state.sides:
            done = [g for g in kept if g.against == side.index and g.level == level]
            half = done[0] if done else self._guarantee(side, level, floors[side.index], gap)
            if half is None:
                return None
            halves.append(half)
        return GapProof((halves[0], halves[1]))

    def needed_cuts(self, side: Side, floor: float) -> list[Vector]:
        """Return few of the opponent's cuts that still keep the player's loss above `floor`."""
        state, opponent = self._state, self._state.problem.opponent(side)
        cuts = state.cuts[opponent.index]
        if len(side.variables) > schedule.FEW_VARIABLES and len(cuts) <= 3 * len(side.variables):
            return cuts  # each costs an identity little, and makes its relaxation stronger
        if len(cuts) <= schedule.FEW_CUTS:
            return cuts
        losses = partial(state.envelope, side)
        chosen = covering(state, side, losses, len(cuts), floor, self._nearby(side))
        return cuts if chosen is None else [cuts[k] for k in chosen]

    def _nearby(self, side: Side) -> list[np.ndarray]:
        return [minimum.point for minimum in self._upper.previous[side.index]]

    def _level(self, low: fmpq, high: fmpq, gap: float) -> fmpq:
        """Return a simple level in the middle of the gap; in many variables, the mixed value.

        An identity of low degree only weighs its cuts, so it proves no more than a mixed strategy
        does. Any level beyond that takes cases, whose number soon grows with the distance.
        """
        state, width = self._state, high - low
        if not has_many_variables(state):
            return simplest_between(low + 2 * width / 5, high - 2 * width / 5)
        starts = schedule.MIXING_STARTS * state.starts
        found = mixtures(state, gap / 20, schedule.MIXING_ROUNDS, starts)
        for side, mixture in zip(state.sides, found, strict=False):
            for point in mixture.points:
                state.add_cut(side, point)
        ends = [
            state.objective_value(side, m.loss) for side, m in zip(state.sides, found, strict=False)
        ]
        middle = sum(ends) / 2 if ends else low + width / 2
        return simplest_near(min(max(middle, low + width / 5), high - width / 5), width / 50)

    def _guarantee(self, side: Side, level: fmpq, floor: fmpq, gap: fmpq) -> Guarantee | None:
        state, opponent = self._state, self._state.problem.opponent(side)
        thin = float(gap) < TIE * 100
        cuts = (
            state.cuts[opponent.index] if thin else self.needed_cuts(side, float(floor - gap / 8))
        )
        tolerance = step_for(state, side, gap / 16)
        proved = state.prover.guarantee(
            side,
            level,
            cuts,
            state.maps[opponent.index],
            None,
            tolerance,
            state.effort,
            None if thin else self._upper.responder(side),
        )
        if proved is not None:
            proved = proved if thin else self._shortened(proved, floor) or proved
            state.guarantees.append(proved)
            state.on_news(True)
        elif not thin:
            look_for_missed_points(state, side, level, cuts)
        return proved

    def _shortened(self, proved: Guarantee, floor: fmpq) -> Guarantee | None:
        """Return the same guarantee by shorter replies, if those are needed and cheaply proved."""
        state, side = self._state, self._state.sides[proved.against]
        numbers = [c for reply in proved.replies for c in reply.coordinates]
        is_short = all(c.is_constant() and rational(c).q <= _SHORT for c in numbers)
        if is_short or not all(map(proved.constants.is_scalar, numbers)):
            return None
        if len(side.variables) > schedule.FEW_VARIABLES:
            return None
        needed = side.sign * (proved.level - state.numeric.offset) / state.numeric.scale
        least = float(needed + (floor - needed) / 4)
        if (cuts := short_cuts(state, side, least, self._nearby(side))) is None:
            return None
        effort = replace(state.effort, **schedule.SHORTENING)
        return state.prover.guarantee(side, proved.level, cuts, (), None, _UNROUNDED, effort)

    def _sharp_floor(self, side: Side, minima: list[LocalMinimum]) -> fmpq:
        """Return the player's least worst loss in high precision, with sharp replies as cuts."""
        state, opponent = self._state, self._state.problem.opponent(side)
        starts = [minimum.point for minimum in minima]
        floors = []
        for minimum in tied(
            state.regions[side.index].minima(state.envelope(side), 4 * state.starts, starts)
        ):
            own, floor = tuple(simplest_near(float(v), 1e-15) for v in minimum.point), None
            for _ in range(2):  # the replies move with the point
                replies = magnified_minima(state, opponent, own) or [
                    reply.point
                    for reply in tied(
                        self._upper.replies(opponent, minimum.point, 3 * state.starts)
                    )
                ]
                found = (precise_minimum(state, opponent, [own], reply) for reply in replies)
                if not (sharp := [reply for reply in found if reply is not None]):
                    break
                better = precise_minimum(state, side, [reply.point for reply in sharp], floats(own))
                floor = -min(reply.value for reply in sharp) if better is None else better.value
                own = own if better is None else better.point
            for reply in sharp:
                state.add_cut(opponent, reply.point)
            floors.append(exactly(minimum.value - TIE) if floor is None else floor)
        return min(floors)


def has_many_variables(state: SearchState) -> bool:
    """Whether both players have so many that cases are dear, and no map does the work of cuts."""
    fewest = min(len(side.variables) for side in state.sides)
    return fewest > schedule.FEW_VARIABLES and not any(state.maps)


def step_for(
    state: SearchState, side: Side, change: fmpq, points: np.ndarray | None = None
) -> fmpq:
    """Return how far the opponent's points may be rounded before a loss moves by `change`."""
    opponent = state.problem.opponent(side)
    losses = state.numeric.losses(opponent, state.regions[side.index].samples[:40])
    cuts = state.cut_points(opponent)[-12:] if points is None else points
    slope = max((np.abs(losses.jacobian(cut)).sum(axis=1).max() for cut in cuts), default=1)
    return min(change / (int(slope) + 1), fmpq(1, 50))


def look_for_missed_points(
    state: SearchState,
    side: Side,
    level: fmpq,
    cuts: Sequence[Vector],
    weights: Sequence[fmpq] | None = None,
) -> None:
    """After a failed proof, ask a relaxation for points that the local search has missed."""
    if (problem := state.problem).definitions:
        return
    replies = [
        Reply(tuple(problem.ring.constant(simplest_near(v, 1e-9)) for v in cut)) for cut in cuts
    ]
    facts = rebuild.resistance(problem, side, level, Constants(problem.size), replies, weights)
    state.regions[side.index].include(
        relaxed_points(state, side, facts, state.effort.missed_moments)
    )
