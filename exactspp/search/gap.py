"""The proof that there is no saddle point because a level separates the players."""

from collections.abc import Sequence

import numpy as np
from flint import fmpq

from exactspp.checker import facts as rebuild
from exactspp.checker.proofs import GapProof, Guarantee
from exactspp.kkt.newton import Vector, floats
from exactspp.model.constants import Constants
from exactspp.model.problem import Side
from exactspp.model.recognition import exactly, simplest_between, simplest_near
from exactspp.prover.cases import cover
from exactspp.search.arena import LOG, TIE, Arena
from exactspp.search.local import Low
from exactspp.search.lower import tied
from exactspp.search.polish import magnified_lows, polished
from exactspp.search.relaxed import relaxed_points
from exactspp.search.upper import Split, UpperLevel

_FEW_CUTS = 6


class Gap:
    """Turns the upper level's cuts into guarantees."""

    def __init__(self, arena: Arena, upper: UpperLevel) -> None:
        self._arena, self._upper = arena, upper

    def proof(self, split: Split) -> GapProof | None:
        """Prove the gap that the split shows, or that high precision finds where it shows a tie."""
        arena = self._arena
        if split.gap > split.noise:
            floors = [exactly(lows[0].value) for lows in split.lows]
        else:
            floors = [self._sharp_floor(side, split.lows[side.index]) for side in arena.sides]
        gap = floors[0] + floors[1]
        if gap < fmpq(2) ** -(arena.bits // 2):
            return None
        high, low = map(arena.objective_value, arena.sides, floors)
        # Half of an earlier attempt is kept if its level still lies well inside the gap.
        kept = [
            g
            for g in arena.guarantees
            if low + (high - low) / 4 < g.level < high - (high - low) / 4
        ]
        level = (
            kept[-1].level
            if kept
            else simplest_between((3 * low + 2 * high) / 5, (2 * low + 3 * high) / 5)
        )
        LOG.info("proving a gap")
        halves = []
        for side in arena.sides:
            done = [g for g in kept if g.against == side.index and g.level == level]
            half = done[0] if done else self._guarantee(side, level, floors[side.index], gap)
            if half is None:
                return None
            halves.append(half)
        return GapProof((halves[0], halves[1]))

    def needed_cuts(self, side: Side, floor: float) -> list[Vector]:
        """Return few of the opponent's cuts that still keep the player's loss above `floor`."""
        arena, opponent = self._arena, self._arena.problem.opponent(side)
        cuts = arena.cuts[opponent.index]
        region, envelope = arena.regions[side.index], arena.envelope(side)
        nearby = [low.point for low in self._upper.previous[side.index]]
        probes = np.vstack([region.samples, *nearby, *arena.cut_points(side)])
        for _ in range(30 if len(cuts) > _FEW_CUTS else 0):
            above = envelope.values(probes) >= floor
            chosen = cover(above[~above[:, len(cuts) :].any(axis=1), : len(cuts)])
            if chosen is None:
                break
            lows = region.lows(arena.envelope(side, chosen), 2 * arena.starts, nearby)
            if not (missed := [low.point for low in lows if low.value < floor]):
                return [cuts[k] for k in chosen]
            probes = np.vstack([probes, *missed])
        return cuts

    def _guarantee(self, side: Side, level: fmpq, floor: fmpq, gap: fmpq) -> Guarantee | None:
        arena, opponent = self._arena, self._arena.problem.opponent(side)
        thin = float(gap) < TIE * 100
        cuts = (
            arena.cuts[opponent.index] if thin else self.needed_cuts(side, float(floor - gap / 8))
        )
        tolerance = step_for(arena, side, gap / 16)
        proved = arena.prover.guarantee(
            side,
            level,
            cuts,
            arena.maps[opponent.index],
            None,
            tolerance,
            arena.effort,
            None if thin else self._upper.responder(side),
        )
        if proved is not None:
            arena.guarantees.append(proved)
        elif not thin:
            look_for_missed_points(arena, side, level, cuts)
        return proved

    def _sharp_floor(self, side: Side, lows: list[Low]) -> fmpq:
        """Return the player's least worst loss in high precision, with sharp replies as cuts."""
        arena, opponent = self._arena, self._arena.problem.opponent(side)
        starts = [low.point for low in lows]
        floors = []
        for low in tied(
            arena.regions[side.index].lows(arena.envelope(side), 4 * arena.starts, starts)
        ):
            own, floor = tuple(simplest_near(float(v), 1e-15) for v in low.point), None
            for _ in range(2):  # the replies move with the point
                replies = magnified_lows(arena, opponent, own) or [
                    reply.point
                    for reply in tied(self._upper.replies(opponent, low.point, 3 * arena.starts))
                ]
                found = (polished(arena, opponent, [own], reply) for reply in replies)
                if not (sharp := [reply for reply in found if reply is not None]):
                    break
                better = polished(arena, side, [reply.point for reply in sharp], floats(own))
                floor = -min(reply.value for reply in sharp) if better is None else better.value
                own = own if better is None else better.point
            for reply in sharp:
                arena.add_cut(opponent, reply.point)
            floors.append(exactly(low.value - TIE) if floor is None else floor)
        return min(floors)


def step_for(arena: Arena, side: Side, change: fmpq) -> fmpq:
    """Return how far the opponent's points may be rounded before a loss moves by `change`."""
    opponent = arena.problem.opponent(side)
    losses = arena.landscape.losses(opponent, arena.regions[side.index].samples[:40])
    cuts = arena.cut_points(opponent)[-12:]
    slope = max((np.abs(losses.jacobian(cut)).sum(axis=1).max() for cut in cuts), default=1)
    return min(change / (int(slope) + 1), fmpq(1, 50))


def look_for_missed_points(
    arena: Arena,
    side: Side,
    level: fmpq,
    cuts: Sequence[Vector],
    weights: Sequence[fmpq] | None = None,
) -> None:
    """After a failed proof, ask a relaxation for points that the local search has missed."""
    problem = arena.problem
    replies = [[problem.ring.constant(simplest_near(v, 1e-9)) for v in cut] for cut in cuts]
    facts = rebuild.resistance(problem, side, level, Constants(problem.size), replies, weights)
    arena.regions[side.index].include(relaxed_points(arena, side, facts, 400 * 3**arena.level))
