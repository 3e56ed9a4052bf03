"""Algorithm 3.1: propose candidates, refute them with cuts, and stop at the first proof."""

from collections.abc import Generator, Iterator
from contextlib import suppress

import numpy as np
from flint import fmpq

from exactspp.checker import facts as rebuild
from exactspp.checker.proofs import Proof, SaddlePair, SaddleProof
from exactspp.kkt.complementarity import approx_central_point, approx_kkt_point
from exactspp.kkt.inverse import SingularConstraints
from exactspp.kkt.newton import vector
from exactspp.model import deadline
from exactspp.model.constants import Constants
from exactspp.model.errors import LimitError
from exactspp.model.problem import Side
from exactspp.prover.witnesses import exact_points
from exactspp.search.arena import Arena, Checked
from exactspp.search.gap import Gap
from exactspp.search.kkt_cuts import kkt_points, kkt_proof
from exactspp.search.local import distinct
from exactspp.search.lower import LowerLevel, tied
from exactspp.search.maps import rough_reply
from exactspp.search.others import other_pairs
from exactspp.search.relaxed import joint_minimisers, passes_cuts, relaxed_points
from exactspp.search.singular import singular_variables
from exactspp.search.upper import Split, UpperLevel

_PATIENCE = 12  # iterations at one level of effort
_SLOW = 3  # iterations after which constant cuts seem to be chasing a continuum
_REFERENCE_MOMENTS = 4000
_MOST_REFERENCE_ITERATIONS = 30


class Loop:
    """One search. The methods differ only in where a step gets its answer."""

    def __init__(self, arena: Arena, reference: bool) -> None:
        self._arena, self._reference = arena, reference
        self._upper, self._lower = UpperLevel(arena), LowerLevel(arena)
        self._order: int | None = None
        self._split: Split | None = None

    def run(self, last_level: int) -> Checked | None:
        """Return the first proof that the checker accepts, or None if the effort runs out."""
        arena = self._arena
        while arena.level <= last_level:
            for found in self._iterations():
                self._close()
                proofs = self._completed(found) if isinstance(found, SaddlePair) else [found]
                if checked := next(filter(None, map(arena.checked, proofs)), None):
                    return checked
            arena.escalate()
        return None

    def _iterations(self) -> Iterator[SaddlePair | Proof]:
        """Iterate at one level of effort until that stalls, and yield what gets proved."""
        arena = self._arena
        if self._reference:
            yield from self._reference_steps()
        elif not arena.level:
            yield from self._central_path()
        if not (yield from self._find_feasible_points()):
            return
        for count in range(_PATIENCE * (1 + arena.level)):
            for side in arena.sides if count == _SLOW else ():
                if reply := rough_reply(arena, side):
                    arena.add_map(side, reply)
            go_on = yield from self._split_step()
            self._close()
            if not go_on:
                break
        yield from self._fall_back()

    def _split_step(self) -> Generator[SaddlePair | Proof, None, bool]:
        """Make one iteration of `auto`, and return whether another is worth making."""
        arena, unproved = self._arena, self._lower.failures
        cuts, failures = sum(map(len, arena.cuts)), len(unproved)
        split = self._split = self._upper.step()
        if split.gap <= split.noise:
            yield from self._settle_near(split)
        if len(unproved) == failures and split.outer_gap < 1e-3:
            yield from self._settle_best()
        if len(unproved) > failures:  # a likely saddle point needs more effort, not more cuts
            return False
        stalled = sum(map(len, arena.cuts)) == cuts or split.outer_gap < split.noise
        if stalled or split.gap > max(split.noise, 0.6 * split.outer_gap):
            yield from filter(None, [Gap(arena, self._upper).proof(split)])
            return False
        return True

    def _central_path(self) -> Iterator[SaddlePair]:
        """A convex-concave problem is settled by one Newton run from the middle."""
        start = np.random.default_rng(0).uniform(0.05, 0.15, self._arena.problem.size)
        point = approx_central_point(self._arena.landscape, start)
        if point is not None and (
            pair := self._lower.convex_proof(point) or self._lower.settle(point)
        ):
            yield pair

    def _reference_steps(self) -> Iterator[SaddlePair]:
        """The paper's steps, until (4.6) is infeasible or has nothing new to offer."""
        arena, lower = self._arena, LowerLevel(self._arena, reference=True)
        for _ in range(_MOST_REFERENCE_ITERATIONS):
            cuts = sum(map(len, arena.cuts))
            joint = joint_minimisers(arena, _REFERENCE_MOMENTS * 2**arena.level)
            self._order = joint.order
            yield from self._settle(list(joint.points), lower)
            self._close()
            if sum(map(len, arena.cuts)) == cuts:
                return

    def _settle_near(self, split: Split) -> Iterator[SaddlePair]:
        """Run Newton's method from the players' best points, and from the replies to them."""
        xs, ys = ([low.point for low in tied(lows)[:3]] for lows in split.lows)
        starts = [np.concatenate([x, y]) for x in xs for y in ys]
        starts.append(np.concatenate([low.point for low in split.replies]))
        ends = (approx_kkt_point(self._arena.landscape, start) for start in starts)
        points = [point for point in ends if point is not None]
        yield from self._settle([points[k] for k in distinct(points, 1e-7)], self._lower)

    def _settle_best(self) -> Iterator[SaddlePair]:
        """A saddle point on a singular part of a set need not be a KKT point."""
        x, y = self._upper.best
        if x and y and singular_variables(self._arena, point := np.append(x.point, y.point)):
            yield from filter(None, [self._lower.settle(point)])

    def _settle(self, points: list[np.ndarray], lower: LowerLevel) -> Iterator[SaddlePair]:
        failures = len(lower.failures)
        while (points or lower.close_calls) and len(lower.failures) == failures:
            if lower.close_calls:
                point = approx_kkt_point(self._arena.landscape, lower.close_calls.pop())
            else:
                point = points.pop(0)
            if (
                point is not None
                and passes_cuts(self._arena, point)
                and (pair := lower.settle(point))
            ):
                yield pair

    def _fall_back(self) -> Iterator[SaddlePair | Proof]:
        """Look at all KKT points: one may be the answer, or some cuts may beat them all."""
        arena = self._arena
        if all(region.is_bounded for region in arena.regions) and arena.level < 2:
            return
        points, failures = kkt_points(arena), len(self._lower.failures)
        yield from self._settle(list(points), self._lower)
        with suppress(SingularConstraints):
            # A pair that nothing beats speaks against such a proof, but may be a false friend.
            unbeaten = [] if arena.level % 2 else self._lower.failures
            if proof := kkt_proof(arena, points + unbeaten):
                yield proof
            if arena.level >= 2 and not self._reference and failures == len(self._lower.failures):
                joint = joint_minimisers(arena, 250 * 2**arena.level)
                self._order = joint.order
                yield from self._settle(list(joint.points), self._lower)

    def _find_feasible_points(self) -> Generator[Proof, None, bool]:
        """Return whether both sets have a point; else yield a proof that one is empty."""
        arena = self._arena
        for side, region in zip(arena.sides, arena.regions, strict=True):
            # A set may be empty by less than double precision can see.
            if not len(region.samples) or (arena.level and not self._has_exact_point(side)):
                if proof := arena.prover.emptiness(side, arena.effort):
                    yield proof
                facts = rebuild.membership(Constants(arena.problem.size), [side])
                region.include(relaxed_points(arena, side, facts, 1000 * 3**arena.level))
        return all(len(region.samples) for region in arena.regions)

    def _has_exact_point(self, side: Side) -> bool:
        wanted = [(side, vector(self._arena.regions[side.index].samples[0]))]
        return None not in exact_points(self._arena.problem, wanted, fmpq(1, 10**4))[1]

    def _completed(self, first: SaddlePair) -> list[Proof]:
        """Return the proof of all the saddle points that time allows, and of the first alone."""
        pairs = [first]
        with suppress(deadline.OutOfTime, LimitError), deadline.limit(deadline.remaining() / 2):
            for pair in other_pairs(self._arena, first):
                pairs.append(pair)
        alone = SaddleProof((first,))
        return [SaddleProof(tuple(pairs)), alone] if len(pairs) > 1 else [alone]

    def _close(self) -> None:
        self._arena.close_iteration(self._order, self._split.estimates if self._split else ())
        self._order = self._split = None
