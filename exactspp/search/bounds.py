"""`bounds`: proved brackets for min-max, max-min and the value in mixed strategies."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
from flint import fmpq

from exactspp.checker.proofs import BoundsProof, Guarantee
from exactspp.kkt.complementarity import approx_central_point, approx_kkt_point
from exactspp.kkt.newton import Vector, vector
from exactspp.model import deadline
from exactspp.model.errors import InputError
from exactspp.model.numbers import to_rational
from exactspp.model.polynomials import fraction
from exactspp.model.problem import Problem, Side
from exactspp.model.reals import decimal_text
from exactspp.model.recognition import decimal_near, exactly
from exactspp.search.arena import LOG, Arena, Checked
from exactspp.search.gap import Gap, look_for_missed_points, step_for
from exactspp.search.local import Low
from exactspp.search.lower import LowerLevel, coordinates
from exactspp.search.maps import fitted_reply
from exactspp.search.mixed import mixtures
from exactspp.search.result import Result
from exactspp.search.scaling import choices_of_units
from exactspp.search.session import Undecided, conduct
from exactspp.search.upper import Split, UpperLevel

_PURE, _MIXED, _REPLYING = range(3)  # a guarantee of one kind is also one of each later kind
_LAST_LEVEL = 4
_ROUNDS = 60
_ROUGH = (fmpq(1, 10**4), fmpq(1, 50))
_FINEST = 1e-11  # what double precision can resolve of a normalised loss


def bounds(
    problem: Problem,
    *,
    tolerance: Any = "1e-6",
    solver: str | None = None,
    time_limit: float | None = 300,
) -> Result:
    """Bracket min-max, max-min and the mixed value, each to a width of `tolerance`.

    The status is `proved` if all three get there. Otherwise it is `undecided`, and the result
    holds the sides that are proved.
    """
    width = to_rational(tolerance)
    if width <= 0:
        raise InputError(f"the tolerance must be positive, not {tolerance}")

    def search(arenas: list[Arena]) -> Checked:
        arenas.append(Arena(next(choices_of_units(problem))))
        return _Bracketing(arenas[0], width).run()

    result = conduct(search, problem, "bounds", 20, solver, time_limit)
    return replace(result, reason=result.reason and f"{_shortfall(result, width)}: {result.reason}")


def _shortfall(result: Result, width: fmpq) -> str:
    gaps = []
    for name, b in (
        ("min-max", result.minmax),
        ("max-min", result.maxmin),
        ("the mixed value", result.mixed),
    ):
        if b.lower is None or b.upper is None:
            missing = [end for end, v in (("lower", b.lower), ("upper", b.upper)) if v is None]
            gaps.append(f"{name} has no {' or '.join(missing)} bound")
        elif b.upper - b.lower > fraction(width):
            gaps.append(f"{name} has width {float(b.upper - b.lower):.2g}")
    return ", ".join(gaps) or "the brackets were not checked in time"


class _Bracketing:
    """Each guarantee is a floor under one player's loss, so each bracket is two floors."""

    def __init__(self, arena: Arena, width: fmpq) -> None:
        self._arena, self._upper = arena, UpperLevel(arena)
        self._width = width / arena.landscape.scale  # as a loss
        arena.bits = max(arena.bits, 128 + 3 * (1 / self._width).floor().bit_length())
        self._aim = max(float(min(self._width, 1)) / 4, _FINEST)
        self._proved: dict[tuple[int, int], tuple[fmpq, Guarantee]] = {}

    def run(self) -> Checked:
        arena = self._arena
        for side, region in zip(arena.sides, arena.regions, strict=True):
            if not len(region.samples):
                raise Undecided(
                    f"no point of {side.letter.upper()} was found. `solve` can prove it empty."
                )
        bounded = all(region.is_bounded for region in arena.regions)
        while arena.level <= (_LAST_LEVEL if bounded else 2):
            self._round()
            if self._is_done() and (checked := arena.checked(BoundsProof(tuple(arena.guarantees)))):
                return checked
            arena.escalate()
        raise Undecided(
            "no proof of more was found. Try a larger tolerance."
            if bounded
            else "on an unbounded set a value may be infinite. Try bounds on the variables."
        )

    def _round(self) -> None:
        arena, split = self._arena, self._exchange()
        saddle = self._saddle_point(split)
        for side in arena.sides:
            if saddle is not None:
                theirs = tuple(saddle[i] for i in arena.problem.opponent(side).variables)
                loss = side.sign * arena.landscape.objective(*saddle)
                self._prove(side, _PURE, loss, [theirs], [fmpq(1)])
            if (best := self._upper.best[1 - side.index]) and not self._is_narrow(_PURE, _PURE):
                self._prove(side, _PURE, -best.value, [vector(best.point)], [fmpq(1)])
        if not self._is_narrow(_MIXED, _MIXED) and split.outer_gap > self._aim:
            for player, mixture in zip(
                arena.sides, mixtures(arena, self._aim, _ROUNDS << arena.level), strict=False
            ):
                side = arena.problem.opponent(player)
                weights = mixture.exact_weights(step_for(arena, side, self._width / 256))
                self._prove(side, _MIXED, -mixture.loss, list(map(vector, mixture.points)), weights)
        for side in arena.sides:
            if not self._is_narrow(
                *((_REPLYING, _PURE) if side.index == 0 else (_PURE, _REPLYING))
            ):
                floor = split.lows[side.index][0].value
                cuts = Gap(arena, self._upper).needed_cuts(side, floor - self._aim / 4)
                self._prove(side, _REPLYING, floor - self._aim / 4, cuts, None)

    def _saddle_point(self, split: Split) -> Vector | None:
        """Return a likely saddle point in high precision: its halves give all six bounds."""
        (x, y), lower = self._upper.best, LowerLevel(self._arena)
        if x is None or y is None:
            return None
        point = np.append(x.point, y.point)
        form = lower.exact_form(point) if split.outer_gap < 10 * lower.slack(point) else None
        return coordinates(form) if form else None

    def _exchange(self) -> Split:
        """Add cuts until each player's estimates from both sides agree; leave time for proofs."""
        arena, split = self._arena, self._upper.step()
        with suppress(deadline.OutOfTime), deadline.limit(deadline.remaining() / 4):
            for count in range(_ROUNDS << arena.level):
                arena.close_iteration(None, split.estimates)
                if split.gap <= split.noise:
                    self._offer_newton_point(split, count == 0)
                open_sides = [
                    s
                    for s, (low, high) in zip(arena.sides, split.estimates, strict=True)
                    if high - low > self._aim / 2
                ]
                if not open_sides or split.outer_gap < self._aim:
                    break
                for side in open_sides if count % 8 == 3 else ():
                    opponent = arena.problem.opponent(side)
                    move, reply = split.lows[side.index][0], split.replies[opponent.index]
                    if fitted := fitted_reply(arena, opponent, move.point, reply.point):
                        arena.add_map(opponent, fitted)
                split = self._upper.step()
        return split

    def _offer_newton_point(self, split: Split, central: bool) -> None:
        """Cuts close in on a saddle point slowly, and Newton's method at once."""
        arena = self._arena
        start = np.concatenate([lows[0].point for lows in split.lows])
        point = (approx_central_point if central else approx_kkt_point)(arena.landscape, start)
        for side, own in zip(
            arena.sides, [] if point is None else arena.landscape.split(point), strict=False
        ):
            if arena.regions[side.index].holds(own):
                worst = self._upper.reply(arena.problem.opponent(side), own)
                self._upper.offer(side, Low(-worst.value, own))
                arena.add_cut(side, own)

    def _prove(
        self,
        side: Side,
        kind: int,
        estimate: float | fmpq,
        points: Sequence[Vector],
        weights: list[fmpq] | None,
    ) -> None:
        """Prove a floor just under the estimate; failing that, a rough one."""
        arena = self._arena
        finest = max(self._width * 5 / 16, exactly(_FINEST if isinstance(estimate, float) else 0.0))
        for slack in [finest, *(rough for rough in _ROUGH if rough > 30 * finest)]:
            known = self._floor(side.index, kind)
            if known is not None and known >= exactly(estimate) - slack * 9 / 8:
                return
            level = decimal_near(
                arena.objective_value(side, exactly(estimate) - slack),
                slack * arena.landscape.scale / 8,
            )
            maps = arena.maps[1 - side.index] if weights is None else ()
            LOG.info("proving a bound of %s", decimal_text(level, 8))
            step = step_for(arena, side, slack / 16)
            proved, respond = None, self._upper.responder(side)
            # A little time is held back, so that a rough bound can stand in for a fine one.
            with suppress(deadline.OutOfTime), deadline.limit(0.9 * deadline.remaining()):
                proved = arena.prover.guarantee(
                    side, level, points, maps, weights, step, arena.effort, respond
                )
            if proved:
                floor = side.sign * (level - arena.landscape.offset) / arena.landscape.scale
                self._proved[side.index, kind] = floor, proved
                arena.guarantees[:] = [g for _, (_, g) in sorted(self._proved.items())]
                return
            look_for_missed_points(arena, side, level, points, weights)

    def _floor(self, index: int, kind: int) -> fmpq | None:
        floors = [f for (i, k), (f, _) in self._proved.items() if i == index and k <= kind]
        return max(floors, default=None)

    def _is_narrow(self, against_x: int, against_y: int) -> bool:
        lower, upper = self._floor(0, against_x), self._floor(1, against_y)
        return lower is not None and upper is not None and -upper - lower <= self._width

    def _is_done(self) -> bool:
        pairs = (_REPLYING, _PURE), (_PURE, _REPLYING), (_MIXED, _MIXED)
        return all(self._is_narrow(*pair) for pair in pairs)
