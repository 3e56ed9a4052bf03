"""The search for guarantees that bracket min-max, max-min and the mixed value."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np
from flint import fmpq

from exactspp import schedule
from exactspp.checker.proofs import BoundsProof, Guarantee
from exactspp.kkt.floats import Vector, floats, vector
from exactspp.local.complementarity import approx_central_point, approx_kkt_point
from exactspp.local.region import LocalMinimum, distinct, is_near
from exactspp.model import deadline
from exactspp.model.digits import decimal_text
from exactspp.model.statement import Side
from exactspp.recognition.rationals import decimal_near, exactly
from exactspp.search.gap import Gap, look_for_missed_points, step_for
from exactspp.search.lower import LowerLevel, coordinates
from exactspp.search.maps import fitted_reply
from exactspp.search.mixed import mixtures
from exactspp.search.outwards import enlarge_boxes, outlook
from exactspp.search.record import Step
from exactspp.search.remez import levelled, sample_near_faces
from exactspp.search.state import LOG, TIE, Checked, Exhausted, SearchState, Undecided
from exactspp.search.upper import UpperLevel, UpperSolution
from exactspp.search.weighted import PreciseMinimum

_PURE, _MIXED, _REPLYING = range(3)  # a guarantee of one kind is also one of each later kind
# The kinds of guarantee, against x and against y, that make each bracket.
BRACKETS = {"minmax": (_REPLYING, _PURE), "maxmin": (_PURE, _REPLYING), "mixed": (_MIXED, _MIXED)}
_ALONE = [fmpq(1)]  # the weight of a single point
_CLEAR = 1e-6  # by which a reply to a move far from the best must win
_LEVELLING = (1, 5, 13, 29)  # the rounds of cuts after which Remez's method is tried
_ROUGH = (fmpq(1, 10**7), fmpq(1, 10**4), fmpq(1, 50))
_FINEST = 1e-11  # what double precision can resolve of a normalised loss


class _Missed(Exception):
    """An estimate was wrong, since the search had missed a point."""


class Bracketing:
    """Each guarantee is a floor under one player's loss, so each bracket is two floors."""

    def __init__(self, state: SearchState, width: fmpq, wanted: Iterable[str]) -> None:
        self._state, self._upper = state, UpperLevel(state)
        self._wanted = [BRACKETS[name] for name in wanted]
        # The players who move first in a bracket that is wanted:
        self._leaders = [
            s for s in state.sides if any(p[s.index] == _REPLYING for p in self._wanted)
        ]
        self._width = width / state.numeric.scale  # as a loss
        state.bits = max(state.bits, 128 + 3 * (1 / self._width).floor().bit_length())
        self._aim = max(float(min(self._width, 1)) / 4, _FINEST)
        self._is_thin = self._aim < TIE / 10
        self._designs: tuple[list[PreciseMinimum], list[PreciseMinimum]] = ([], [])
        self._proved: dict[tuple[int, int], tuple[fmpq, Guarantee]] = {}

    def run(self) -> Checked:
        state = self._state
        for side, region in zip(state.sides, state.regions, strict=True):
            if not len(region.samples):
                raise Undecided(
                    f"no point of {side.letter.upper()} was found. `solve` can prove it empty."
                )
        for side in self._leaders:
            sample_near_faces(state.regions[1 - side.index])
        bounded = all(region.is_bounded for region in state.regions)
        levels = schedule.BOUNDS_LEVELS if bounded else schedule.UNBOUNDED_BOUNDS_LEVELS
        for _ in state.rising(levels):
            for _ in range(schedule.MOST_RESTARTS):
                with suppress(_Missed):
                    self._round()
                    break
            if self._is_done() and (checked := state.checked(BoundsProof(tuple(state.guarantees)))):
                return checked
            if reason := outlook(state).runaway:
                raise Undecided(reason)
        raise Exhausted("" if bounded else "On an unbounded set a value may be infinite.")

    def _round(self) -> None:
        """The easy side of a bracket, which one point secures, comes first."""
        state, solution = self._state, self._exchange()
        saddle = self._saddle_point(solution)
        for side in [] if saddle else self._leaders:
            self._level(side, solution)
        designs = {side.index: self._best_designs(side) for side in self._leaders}
        for side in state.sides:
            leader = state.problem.opponent(side)
            if saddle is not None:
                theirs = tuple(saddle[i] for i in leader.variables)
                self._prove(side, _PURE, side.sign * state.precise_value(saddle), [theirs], _ALONE)
            if self._is_narrow(_PURE, _PURE) or (
                leader not in self._leaders and solution.outer_gap > self._aim
            ):
                continue
            if own := designs.get(leader.index):
                self._prove(side, _PURE, -own[0].value, [own[0].point], _ALONE)
            elif best := self._upper.best[leader.index]:
                self._prove(side, _PURE, -best.value, [vector(best.point)], _ALONE)
        mixed = BRACKETS["mixed"]
        if mixed in self._wanted and not self._is_narrow(*mixed) and solution.outer_gap > self._aim:
            self._mix()
        for side in self._leaders:
            if not self._is_narrow(*(_REPLYING, _PURE)[:: side.sign]):
                self._prove(
                    side, _REPLYING, *self._replies(side, solution, designs[side.index]), None
                )

    def _mix(self) -> None:
        state = self._state
        found = mixtures(state, self._aim, state.effort.exchanges, state.starts)
        for player, mixture in zip(state.sides, found, strict=False):
            side = state.problem.opponent(player)
            weights = mixture.exact_weights(step_for(state, side, self._width / 256))
            self._prove(side, _MIXED, -mixture.loss, list(map(vector, mixture.points)), weights)

    def _level(self, side: Side, solution: UpperSolution) -> None:
        """Find the player's best points in high precision, unless that is known or out of reach."""
        state, upper, known = self._state, self._upper, self._designs[side.index]
        minima, replies = solution.minima[side.index], state.regions[1 - side.index].size
        if state.problem.lone_player or (
            replies > schedule.MOST_PEAK_VARIABLES and not self._is_thin
        ):
            return
        ceiling = min(float(known[0].value) if known else np.inf, minima[0].value + _CLEAR)
        starts = [
            *(floats(design.point) for design in known),
            *(m.point for m in minima if m.value < ceiling + TIE),
        ]
        fresh = [k for k in distinct(starts, 1e-2) if k >= len(known)]
        for k in fresh[: schedule.MOST_REFINED_TIES - len(known)]:
            if (found := levelled(state, side, starts[k])) is None:
                break
            if not any(is_near(floats(found.point), floats(old.point)) for old in known):
                known.append(found)
        known.sort(key=lambda design: design.value)
        if known:
            upper.reconsider(side)
            upper.offer(side, LocalMinimum(float(known[0].value), floats(known[0].point)))

    def _best_designs(self, side: Side) -> list[PreciseMinimum]:
        known, best = self._designs[side.index], self._upper.best[side.index]
        return [d for d in known if best and float(d.value) < best.value + TIE / 10]

    def _replies(
        self, side: Side, solution: UpperSolution, designs: Sequence[PreciseMinimum]
    ) -> tuple[float | fmpq, list[Vector]]:
        """Return a floor under the player's worst loss, and replies that keep it above that."""
        state = self._state
        level = [reply for design in designs for reply in design.replies]
        if designs:
            floor, points = float(designs[0].value) - self._aim / 2, list(map(floats, level))
            starts = [minimum.point for minimum in solution.minima[side.index]]
            for _ in range(schedule.MOST_LEVELLED_CUTS):
                losses = state.numeric.losses(side, np.array(points))
                lowest = state.regions[side.index].minima(losses, 2 * state.starts, starts)[0]
                if lowest.value >= floor - self._aim - TIE / 10:
                    return designs[0].value, level
                reply = self._upper.reply(state.problem.opponent(side), lowest.point)
                if -reply.value < floor + _CLEAR or state.maps[1 - side.index]:
                    break
                points.append(reply.point)
                level.append(vector(reply.point))
        floor = solution.minima[side.index][0].value - self._aim / 4
        cuts = Gap(state, self._upper).needed_cuts(side, floor)
        if designs and self._is_thin and abs(floor - float(designs[0].value)) < TIE:
            return designs[0].value, [
                reply for design in designs for reply in design.replies
            ] + cuts
        return floor, cuts

    def _saddle_point(self, solution: UpperSolution) -> Vector | None:
        """Return a likely saddle point in high precision: its halves give all six bounds."""
        (x, y), lower = self._upper.best, LowerLevel(self._state)
        if x is None or y is None:
            return None
        point = np.append(x.point, y.point)
        form = lower.exact_form(point) if solution.outer_gap < 10 * lower.slack(point) else None
        return coordinates(form) if form else None

    def _exchange(self) -> UpperSolution:
        """Add cuts until each player's estimates from both sides agree; leave time for proofs."""
        state, solution = self._state, self._upper.step()
        with suppress(deadline.OutOfTime), deadline.limit(deadline.remaining() / 4):
            for count in range(state.effort.exchanges):
                state.close_iteration(Step.LOCAL_SEARCH, solution.estimates)
                if solution.gap <= solution.noise:
                    self._offer_newton_point(solution, count == 0)
                open_sides = [
                    s
                    for s, (low, high) in zip(state.sides, solution.estimates, strict=True)
                    if high - low > max(self._aim / 2, TIE / 10)
                    and (s in self._leaders or not self._leaders)
                ]
                is_held = enlarge_boxes(state, solution)
                if not is_held and (not open_sides or solution.outer_gap < self._aim):
                    break
                for side in open_sides if count in _LEVELLING else ():
                    self._level(side, solution)
                for side in open_sides if count % 8 == 3 else ():
                    opponent = state.problem.opponent(side)
                    move, reply = solution.minima[side.index][0], solution.replies[opponent.index]
                    if fitted := fitted_reply(state, opponent, move.point, reply.point):
                        state.add_map(opponent, fitted)
                solution = self._upper.step()
        return solution

    def _offer_newton_point(self, solution: UpperSolution, central: bool) -> None:
        """Cuts close in on a saddle point slowly, and Newton's method at once."""
        state = self._state
        start = np.concatenate([minima[0].point for minima in solution.minima])
        point = (approx_central_point if central else approx_kkt_point)(state.numeric, start)
        for side, own in zip(
            state.sides, [] if point is None else state.numeric.split(point), strict=False
        ):
            if state.regions[side.index].holds(own):
                worst = self._upper.reply(state.problem.opponent(side), own)
                self._upper.offer(side, LocalMinimum(-worst.value, own))
                state.add_cut(side, own)

    def _prove(
        self,
        side: Side,
        kind: int,
        estimate: float | fmpq,
        points: Sequence[Vector],
        weights: list[fmpq] | None,
    ) -> None:
        """Prove a floor just under the estimate; failing that, a rough one."""
        state = self._state
        finest = max(self._width * 5 / 16, exactly(_FINEST if isinstance(estimate, float) else 0.0))
        for slack in [finest, *(rough for rough in _ROUGH if rough > 30 * finest)]:
            known = self._floor(side.index, kind)
            if known is not None and known >= exactly(estimate) - slack * 9 / 8:
                return
            level = decimal_near(
                state.objective_value(side, exactly(estimate) - slack),
                slack * state.numeric.scale / 8,
            )
            maps = state.maps[1 - side.index] if weights is None else ()
            LOG.info("proving a bound of %s", decimal_text(level, 8))
            step = step_for(state, side, slack / 16)
            proved, respond = None, self._upper.responder(side)
            effort = replace(state.effort, is_thin=bool(slack < exactly(TIE)))
            share = 0.9 if slack == finest and not effort.is_thin else 0.7
            # Some time is held back, so that a rough bound can stand in for a fine one.
            with suppress(deadline.OutOfTime), deadline.limit(share * deadline.remaining()):
                proved = state.prover.guarantee(
                    side, level, points, maps, weights, step, effort, respond
                )
            if proved:
                floor = side.sign * (level - state.numeric.offset) / state.numeric.scale
                self._proved[side.index, kind] = floor, proved
                state.guarantees[:] = [g for _, (_, g) in sorted(self._proved.items())]
                if not self._is_done():  # else all is checked at once
                    state.on_news(False)
                return
            look_for_missed_points(state, side, level, points, weights)
            self._require_no_better(side, exactly(estimate) - slack, points, weights)

    def _require_no_better(
        self, side: Side, floor: fmpq, points: Sequence[Vector], weights: list[fmpq] | None
    ) -> None:
        """A failed proof may have left a sample below its floor. Then the search must go on."""
        state, replies = self._state, np.array(list(map(floats, points)))
        if weights is None:
            losses = state.envelope(side)
        else:
            losses = state.numeric.mean_loss(side, replies, floats(weights))
        for lowest in state.regions[side.index].minima(losses, state.starts)[:1]:
            if lowest.value < float(floor) - _FINEST * (1 + abs(lowest.value)):
                state.add_cut(side, lowest.point)
                self._upper.reconsider(state.problem.opponent(side))
                if weights is not None:
                    self._designs[1 - side.index].clear()
                raise _Missed

    def _floor(self, index: int, kind: int) -> fmpq | None:
        floors = [f for (i, k), (f, _) in self._proved.items() if i == index and k <= kind]
        return max(floors, default=None)

    def _is_narrow(self, against_x: int, against_y: int) -> bool:
        lower, upper = self._floor(0, against_x), self._floor(1, against_y)
        return lower is not None and upper is not None and -upper - lower <= self._width

    def _is_done(self) -> bool:
        return all(self._is_narrow(*pair) for pair in self._wanted)
