"""The search at a point that was found elsewhere: a saddle point next to it, or a refutation."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np
from flint import fmpq

from exactspp import schedule
from exactspp.checker.conclusions import Claim, Point
from exactspp.checker.errors import InvalidCertificate
from exactspp.checker.proofs import ExclusionProof, Reply, SaddlePair, SaddleProof
from exactspp.checker.rules import check
from exactspp.kkt.floats import floats, vector
from exactspp.local.complementarity import approx_central_point, approx_kkt_point
from exactspp.local.region import is_near
from exactspp.model.constants import Constants
from exactspp.model.digits import Number
from exactspp.model.statement import Side
from exactspp.prover.identities.scalars import approx_balls, approx_floats
from exactspp.prover.saddle import SaddleAttempt
from exactspp.recognition.closed_forms import enclosure
from exactspp.recognition.rationals import exactly
from exactspp.search.exact_replies import outer_reply
from exactspp.search.lower import LowerLevel
from exactspp.search.others import other_pairs
from exactspp.search.record import Given, Step
from exactspp.search.rivals import Continuum
from exactspp.search.singular import singular_variables
from exactspp.search.state import Checked, SearchState, Undecided, judged

_NEXT_TO = fmpq(1, 100)  # in the search's units, where the sets have a size of about 1
_BOXES = (*(fmpq(10) ** -k for k in (2, 3, 4, 6, 9)), fmpq(0))  # their half-widths, likewise
_DIGITS = 30  # of a distance that is compared with the radius


class GivenPointSearch:
    """One given point, which is in the user's variables."""

    def __init__(self, state: SearchState, given: Given) -> None:
        self._state, self._given = state, given
        self._exact = state.presolved.inner_point(given.point, 64)
        self._start, self._lower = floats(self._exact), LowerLevel(state, reach=1e-4)
        rows, origins = state.presolved.coordinates.inner, state.presolved.lowering.lifting.origins
        self._units = [
            1 / max(abs(row.get(origins.index(i), 0)) for row in rows)
            for i in range(len(given.point))
        ]
        self._has_missed = False  # whether a saddle point was proved, but beyond the radius
        self._has_cleared = False  # whether a refutation covers the whole radius

    @property
    def leaves_radius_open(self) -> bool:
        """Whether the radius reaches further than this search looks, and than it has refuted."""
        radius = self._given.radius
        is_wide = radius is not None and radius > _NEXT_TO * min(self._units)
        return is_wide and not (self._has_missed or self._has_cleared)

    def prove_or_refute(self) -> Checked:
        state, lower, start = self._state, self._lower, self._start
        nearby = (run(state.numeric, start) for run in (approx_kkt_point, approx_central_point))
        near = (p for p in nearby if p is not None and self._is_in_reach(p))
        point = start if singular_variables(state, start) else next(near, start)
        for _ in state.rising(schedule.CERTIFY_LEVELS):
            failures = len(lower.failures)
            pair = (None if point is start else lower.convex_proof(point)) or lower.examine(point)
            state.close_iteration(Step.GIVEN)
            if pair and (checked := self._accepted(pair)):
                return checked
            # Rounded digits are hardly ever a saddle point, so refute them only if nothing near
            # is one, or if the user has said how near it must be.
            if len(lower.failures) == failures and (checked := self._refuted()):
                return checked
            if self._has_missed and (checked := self._proved_as_given()):
                return checked
        if self._has_missed:
            raise Undecided(
                "a saddle point was found only beyond the radius, and no better reply to the given "
                "point. Try a larger radius."
            )
        raise Undecided(
            "no better reply was found, and no proof either. Try more digits, or `solve`."
        )

    def nearest(self, pair: SaddlePair) -> SaddlePair:
        """Return this saddle point or a nearer one. Each player's part can be chosen alone."""
        for side in self._state.sides:
            found = [pair]
            if side.variables and not self._is_in_reach(_place(pair)):
                with suppress(Continuum):
                    found.extend(other_pairs(self._state, self._lower, side, _place(pair)))
            pair = found[np.argmin([float(self._distance(side, _place(p))) for p in found])]
        return pair

    def _is_in_reach(self, point: np.ndarray) -> bool:
        if is_near(self._start, point, float(_NEXT_TO)):
            return True
        if self._given.radius is None or not np.isfinite(point).all():
            return False
        return all(self._distance(side, point) <= self._given.radius for side in self._state.sides)

    def _distance(self, side: Side, point: np.ndarray) -> fmpq:
        """Return how far the player's part is from the given one, in the user's variables."""
        presolved, own = self._state.presolved, self._state.numeric.split(point)[side.index]
        given = (self._given.point[i] for i in presolved.outer.sides[side.index].variables)
        steps = zip(presolved.outer_point(side, vector(own)), given, strict=True)
        return max((abs(a - b) for a, b in steps), default=fmpq(0))

    def _accepted(self, pair: SaddlePair) -> Checked | None:
        """Return the checked proof, if its point is near enough. If not, it may be a good reply."""
        state = self._state
        if not self._is_in_reach(_place(pair)):
            return None
        checked = state.checked(SaddleProof((pair,)))
        if checked is None or is_within_radius(checked[1], self._given):
            return checked
        self._has_missed = True
        point = tuple(map(exactly, approx_balls(pair.constants, pair.point, state.bits)))
        for side in state.sides:
            if side.variables:
                state.add_cut(side, tuple(point[i] for i in side.variables))
        return None

    def _proved_as_given(self) -> Checked | None:
        """On a continuum, the search moves to a simple point although the given one may do."""
        pair = SaddleAttempt(self._state.prover, self._exact).proof(((), ()), self._state.effort)
        return self._accepted(pair) if pair else None

    def _refuted(self) -> Checked | None:
        """Return a proof that no saddle point lies around the point, in as wide a box as serves."""
        presolved, radius = self._state.presolved, self._given.radius
        reasons = list(self._reasons())
        boxes = [[share * unit for unit in self._units] for share in _BOXES]
        if radius is not None:
            boxes.append([radius] * len(self._units))
            boxes.sort(key=min, reverse=True)
        for widths in boxes:
            region = tuple((v - w, v + w) for v, w in zip(self._given.point, widths, strict=True))
            for side, constants, reply in reasons:
                defined = presolved.lowering.defined
                proof = ExclusionProof(region, side.index, constants, reply, defined)
                with suppress(InvalidCertificate):
                    check(presolved.outer, proof)
                    if checked := judged(presolved.outer, proof):
                        self._has_cleared = radius is not None and min(widths) >= radius
                        return checked
        return None

    def _reasons(self) -> Iterator[tuple[Side, Constants, Reply | None]]:
        """Yield for each player no reply, for a point outside its set, and then the best ones."""
        state = self._state
        parts, replies = state.numeric.split(self._start), self._lower.replies(self._start, 3)
        for side in state.sides:
            if not side.variables:
                continue
            yield side, Constants(state.presolved.outer.width(1)), None
            if self._has_missed:  # then a reply counts even if it wins too narrowly to be a cut
                for minimum in replies.minima[side.index][:1]:
                    state.add_cut(side, minimum.point)
            against = state.numeric.losses(side, parts[1 - side.index][None])
            losses = against.values(state.cut_points(side))
            for k in np.argsort(losses[:, 0], kind="stable")[:3]:
                for step in (fmpq(1, 10**4), fmpq(2) ** -(state.bits // 2)):
                    if reply := outer_reply(state, side, state.cuts[side.index][k], step):
                        yield side, *reply


def _place(pair: SaddlePair) -> np.ndarray:
    return np.array(approx_floats(pair.constants, pair.point))


def offsets(point: Point, given: Given) -> list[Number]:
    """Return the proved coordinates less the given ones."""
    pairs = zip((*point.x, *point.y), given.point, strict=True)
    return [Number(proved.constants, proved.scalar - value) for proved, value in pairs]


def is_within_radius(claim: Claim, given: Given) -> bool:
    """Return True only if the claim has a saddle point, and it is as near as the user has asked."""
    if not claim.points or given.radius is None:
        return bool(claim.points)
    ends = (end for d in offsets(claim.points[0], given) for end in enclosure(d, _DIGITS))
    return all(abs(end) <= given.radius for end in ends)
