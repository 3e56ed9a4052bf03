"""Algorithm 3.1: propose candidates, refute them with cuts, and stop at the first proof."""

from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import suppress

import numpy as np
from flint import fmpq

from exactspp import schedule
from exactspp.checker import facts as rebuild
from exactspp.checker.proofs import SaddlePair
from exactspp.kkt.floats import vector
from exactspp.kkt.inverse import SingularConstraints
from exactspp.local.complementarity import approx_central_point, approx_kkt_point
from exactspp.local.region import distinct
from exactspp.model import deadline
from exactspp.model.constants import Constants
from exactspp.model.statement import Side
from exactspp.presolve.step import Found
from exactspp.prover.witnesses import exact_points
from exactspp.schedule import Effort
from exactspp.search.gap import Gap, has_many_variables
from exactspp.search.kkt_cuts import kkt_points, kkt_proof
from exactspp.search.lower import LowerLevel, tied
from exactspp.search.maps import rough_reply
from exactspp.search.outwards import Outlook, enlarge_boxes, outlook
from exactspp.search.record import Step
from exactspp.search.relaxed import JointSolution, joint_minimisers, passes_cuts, relaxed_points
from exactspp.search.simple import simplest_first, simplified
from exactspp.search.singular import singular_variables
from exactspp.search.state import Checked, SearchState, Undecided
from exactspp.search.upper import UpperLevel, UpperSolution

Proofs = Iterator[SaddlePair | Found]  # what a step proves, as yet unchecked
Lister = Callable[[SearchState, SaddlePair], Checked | None]  # goes on from a first saddle point

_LAST_LEVEL = schedule.LEVELS[-1].level


class Loop:
    """One search. The methods differ only in where a step gets its answer."""

    def __init__(self, state: SearchState, reference: bool, listed: Lister) -> None:
        self._state, self._reference, self._listed = state, reference, listed
        self._upper, self._lower = UpperLevel(state), LowerLevel(state)
        # What the record of the iteration under way will say:
        self._step, self._joint = Step.LOCAL_SEARCH, JointSolution()
        self._solution: UpperSolution | None = None

    def run(self, levels: Sequence[Effort]) -> Checked | None:
        """Return the first proof that the checker accepts, or None if the effort runs out."""
        for effort in self._state.rising(levels):
            if checked := self._first_accepted(self._iterations(effort)):
                return checked
        return None

    def _first_accepted(self, proofs: Proofs) -> Checked | None:
        for found in proofs:
            self._close()
            if isinstance(found, SaddlePair):
                checked = self._listed(self._state, found)
            else:
                checked = self._state.checked(found)
            if checked:
                return checked
        return None

    def _iterations(self, effort: Effort) -> Proofs:
        """Iterate at one level of effort until that stalls, and yield what gets proved."""
        state = self._state
        if self._reference:
            yield from self._reference_steps(effort)
        elif not effort.doubts:
            yield from self._central_path()
        if (yield from self._find_feasible_points(effort)):
            is_opening = yield from self._local_steps(effort)
            beyond = outlook(state)
            if beyond.runaway:
                yield from self._last_try(effort)
                raise Undecided(beyond.runaway)
            if beyond.rest is not None:
                yield from self._examine_from([beyond.rest])
            if not is_opening and self._wants_kkt_points(effort, beyond):
                yield from self._all_kkt_points(effort)

    def _wants_kkt_points(self, effort: Effort, beyond: Outlook) -> bool:
        """With one player they only serve to prove absence, which must first look likely."""
        state = self._state
        is_bounded = all(region.is_bounded for region in state.regions)
        if state.problem.lone_player and effort.level < _LAST_LEVEL:
            return beyond.is_held and not self._has_unbeaten()
        return effort.kkt_if_bounded or not is_bounded

    def _last_try(self, effort: Effort) -> Proofs:
        """With an infinite value there is no saddle point and no gap: only a KKT proof can do."""
        state, found = self._state, None
        with (
            suppress(deadline.OutOfTime, SingularConstraints),
            deadline.limit(schedule.RUNAWAY_SECONDS),
        ):
            for harder in state.rising(schedule.RUNAWAY_LEVELS[effort.level :] or [effort]):
                if harder.level > effort.level:
                    self._upper.step()  # for cuts from the wider box
                if found := next(self._all_kkt_points(harder), None):
                    break
        yield from filter(None, [found])

    def _local_steps(self, effort: Effort) -> Generator[SaddlePair | Found, None, bool]:
        """Iterate, and return whether the iterations ran out while a gap was opening."""
        state = self._state
        for count in range(effort.iterations):
            for side in state.sides if count == schedule.ITERATIONS_BEFORE_MAPS else ():
                if reply := rough_reply(state, side):
                    state.add_map(side, reply)
            self._begin(Step.LOCAL_SEARCH)
            go_on = yield from self._local_step()
            solution = self._solution
            self._close()
            if not go_on:
                return False
        return solution is not None and solution.gap > solution.noise

    def _local_step(self) -> Generator[SaddlePair | Found, None, bool]:
        """Make one iteration of `auto`, and return whether another is worth making."""
        state, unproved = self._state, self._lower.failures
        cuts, failures = sum(map(len, state.cuts)), len(unproved)
        is_first = not all(self._upper.previous)
        solution = self._solution = self._upper.step()
        if (is_first or solution.gap > solution.noise) and self._upper.look_further(solution.gap):
            return True
        if solution.gap <= solution.noise:
            yield from self._examine_near(solution)
        if len(unproved) == failures and solution.outer_gap < 1e-3:
            yield from self._examine_best()
        if len(unproved) > failures:  # a likely saddle point needs more effort, not more cuts
            return False
        stalled = sum(map(len, state.cuts)) == cuts or solution.outer_gap < solution.noise
        if (stalled or solution.gap > -solution.noise) and enlarge_boxes(state, solution):
            return True
        # In many variables iterations are dear, and the proof brings cuts of its own.
        share = 0.3 if has_many_variables(state) else 0.6
        if stalled or solution.gap > max(solution.noise, share * solution.outer_gap):
            yield from filter(None, [Gap(state, self._upper).proof(solution)])
            return False
        return True

    def _central_path(self) -> Proofs:
        """A convex-concave problem is settled by one Newton run from the middle."""
        self._begin(Step.CENTRAL_PATH)
        start = np.random.default_rng(0).uniform(0.05, 0.15, self._state.problem.size)
        point = approx_central_point(self._state.numeric, start)
        if point is not None and (
            pair := self._lower.convex_proof(point)
            or self._lower.examine(simplified(self._state, point))
        ):
            yield pair

    def _reference_steps(self, effort: Effort) -> Proofs:
        """The paper's steps, until (4.6) is infeasible or has nothing new to offer."""
        state, lower = self._state, LowerLevel(self._state, reference=True)
        for _ in range(schedule.MOST_REFERENCE_ITERATIONS):
            cuts = sum(map(len, state.cuts))
            yield from self._relaxation(effort.reference_moments, lower)
            self._close()
            if sum(map(len, state.cuts)) == cuts:
                return

    def _relaxation(self, most_moments: int, lower: LowerLevel) -> Proofs:
        self._begin(Step.RELAXATION)
        self._joint = joint_minimisers(self._state, most_moments)
        yield from self._examine(list(self._joint.points), lower)

    def _examine_near(self, solution: UpperSolution) -> Proofs:
        """Run Newton's method from the players' best points, and from the replies to them."""
        state = self._state
        xs, ys = (
            simplest_first(region, state.envelope(region.side), tied(minima))[:3]
            for region, minima in zip(state.regions, solution.minima, strict=True)
        )
        starts = [np.concatenate([x, y]) for x in xs for y in ys]
        starts.append(np.concatenate([minimum.point for minimum in solution.replies]))
        yield from self._examine_from(starts)

    def _examine_from(self, starts: list[np.ndarray]) -> Proofs:
        state = self._state
        ends = (approx_kkt_point(state.numeric, start) for start in starts)
        points = [simplified(state, point) for point in ends if point is not None]
        yield from self._examine([points[k] for k in distinct(points, 1e-7)], self._lower)

    def _examine_best(self) -> Proofs:
        """A saddle point on a singular part of a set need not be a KKT point."""
        x, y = self._upper.best
        if x and y and singular_variables(self._state, point := np.append(x.point, y.point)):
            yield from filter(None, [self._lower.examine(point)])

    def _examine(self, points: list[np.ndarray], lower: LowerLevel) -> Proofs:
        failures = len(lower.failures)
        while (points or lower.close_calls) and len(lower.failures) == failures:
            if lower.close_calls:
                point = approx_kkt_point(self._state.numeric, lower.close_calls.pop())
            else:
                point = points.pop(0)
            if (
                point is not None
                and passes_cuts(self._state, point)
                and (pair := lower.examine(point))
            ):
                yield pair

    def _all_kkt_points(self, effort: Effort) -> Proofs:
        """One of the KKT points may be the answer, or some cuts may beat them all."""
        state, unproved = self._state, self._lower.failures
        self._begin(Step.KKT_POINTS)
        points, failures = kkt_points(state), len(unproved)
        yield from self._examine(list(points), self._lower)
        if state.problem.lone_player and effort.level < _LAST_LEVEL and self._has_unbeaten():
            return
        with suppress(SingularConstraints):
            # A pair that nothing beats speaks against such a proof, but may be no saddle point.
            if proof := kkt_proof(state, points + (unproved if effort.cuts_unproved else [])):
                yield proof
            if effort.joint_moments and not self._reference and failures == len(unproved):
                yield from self._relaxation(effort.joint_moments, self._lower)

    def _has_unbeaten(self) -> bool:
        return any(passes_cuts(self._state, point) for point in self._lower.failures)

    def _find_feasible_points(self, effort: Effort) -> Generator[Found, None, bool]:
        """Return whether both sets have a point; else yield a proof that one is empty."""
        state = self._state
        for side, region in zip(state.sides, state.regions, strict=True):
            # A set may be empty by less than double precision can see.
            if not len(region.samples) or (effort.doubts and not self._has_exact_point(side)):
                if proof := state.prover.emptiness(side, effort):
                    yield proof
                facts = rebuild.membership(Constants(state.problem.size), [side])
                region.include(relaxed_points(state, side, facts, effort.feasible_moments))
        return all(len(region.samples) for region in state.regions)

    def _has_exact_point(self, side: Side) -> bool:
        wanted = [(side, vector(self._state.regions[side.index].samples[0]))]
        return None not in exact_points(self._state.problem, wanted, fmpq(1, 10**4))[1]

    def _begin(self, step: Step) -> None:
        """Start an iteration. What an earlier step has left is recorded under its own name."""
        if self._state.candidates or self._joint.order:
            self._close()
        self._step = step

    def _close(self) -> None:
        estimates = self._solution.estimates if self._solution else ()
        joint = self._joint
        self._state.close_iteration(self._step, estimates, joint.order, joint.flat, joint.aids)
        self._step, self._joint, self._solution = Step.LOCAL_SEARCH, JointSolution(), None
