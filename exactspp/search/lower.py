"""The lower level: look for better replies to a pair, and prove the pair if there are none."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from flint import fmpq

from exactspp import schedule
from exactspp.checker.proofs import SaddlePair
from exactspp.kkt.floats import Vector, floats, vector
from exactspp.kkt.refinement import Refined, pin, refine_by_path
from exactspp.local.complementarity import approx_kkt_point, refine_point
from exactspp.local.region import LocalMinimum, is_near
from exactspp.model.statement import Side
from exactspp.prover.half import Tie
from exactspp.prover.saddle import SaddleAttempt, Ties
from exactspp.recognition.rationals import simplest_near
from exactspp.search.precise_minima import magnified_minima, precise_minimum
from exactspp.search.relaxed import passes_cuts, proposed_replies, relaxed_minima
from exactspp.search.singular import singular_variables, snapped
from exactspp.search.state import LOG, TIE, SearchState

_SINGULAR_TIE = 1e-3  # next to a singular point, a reply that seems feasible may be this far off
_LARGEST_MULTIPLIER = 1000


@dataclass
class Replies:
    """Each player's local minima against a pair, lowest first, and the pair's own losses."""

    minima: list[list[LocalMinimum]]
    losses: list[float]
    orders: tuple[int | None, int | None] = (None, None)

    def better(self, index: int, slack: float = TIE) -> list[LocalMinimum]:
        """The best replies, if they clearly beat the pair."""
        minima, loss = self.minima[index], self.losses[index]
        return tied(minima) if minima and minima[0].value < loss - slack * (1 + abs(loss)) else []

    def refute(self, slack: float = TIE) -> bool:
        return bool(self.better(0, slack) or self.better(1, slack))

    @property
    def least(self) -> list[float]:
        return [
            minima[0].value if minima else loss
            for minima, loss in zip(self.minima, self.losses, strict=True)
        ]


@dataclass
class _Tried:
    """A pair that no reply has beaten, with its exact form."""

    point: np.ndarray
    level: int = -1
    form: Refined | Vector | None = None


class LowerLevel:
    """Step 2 of Algorithm 3.1."""

    def __init__(self, state: SearchState, reference: bool = False, reach: float = 0.5) -> None:
        self._state, self._reference, self._reach = state, reference, reach
        self._tried: list[_Tried] = []
        self._attempts: list[tuple[Vector, SaddleAttempt]] = []
        self.failures: list[np.ndarray] = []  # pairs that nothing beat and yet were not proved
        self.close_calls: list[np.ndarray] = []  # pairs made of replies that won only narrowly

    def replies(self, point: np.ndarray, thorough: int = 1) -> Replies:
        """Return the best replies found; the better ones become cuts."""
        state, parts = self._state, self._state.numeric.split(point)
        value = state.numeric.value(point)
        found = [self._minima(side, parts, thorough) for side in state.sides]
        replies = Replies(
            [minima for minima, _ in found], [value, -value], (found[0][1], found[1][1])
        )
        for side in state.sides:
            for minimum in replies.better(side.index):
                state.add_cut(side, minimum.point)
        return replies

    def convex_proof(self, point: np.ndarray) -> SaddlePair | None:
        """Prove a KKT point at once if both players' problems are convex and quadratic there."""
        state = self._state
        if not all(map(state.numeric.is_convex_quadratic, state.sides, [point] * 2)):
            return None
        value = state.numeric.value(point)
        state.note(point, [value, -value])
        for method in (
            partial(refine_point, state.numeric),
            partial(refine_by_path, state.problem),
        ):
            refined = method(point, state.bits)
            pinned = refined and pin(refined, self._reach, lambda _: True)
            if pair := pinned and SaddleAttempt(state.prover, pinned).convex_proof():
                return pair
            if refined and not refined.loose_directions().size:  # the path would end there too
                break
        return None

    def polished(self, point: np.ndarray) -> np.ndarray:
        """Return the KKT point next to a pair, or else the pair."""
        moved = approx_kkt_point(self._state.numeric, point)
        return moved if moved is not None and is_near(moved, point, 1e-2) else point

    def examine(self, point: np.ndarray) -> SaddlePair | None:
        """Return a proof that the pair, or an exact one next to it, is a saddle point."""
        state = self._state
        tried = next((t for t in self._tried if is_near(t.point, point, 1e-7)), None)
        if tried is not None and tried.level == state.effort.level:
            return None
        replies = self.replies(point, 1 if self._is_plainly_beaten(point) else 3)
        state.note(point, replies.least, replies.orders)
        if replies.refute(self.slack(point)):
            return None
        if tried is None:
            self._tried.append(tried := _Tried(point))
        tried.level = state.effort.level
        ties = [[minimum.point for minimum in tied(minima)] for minima in replies.minima]
        state.on_news(True)
        tried.form = tried.form or self.exact_form(point)
        if tried.form is None:
            return None
        exact, attempt = self._attempt(tried.form)
        state.see(floats(exact), replies.least)
        if attempt.level == state.effort.level or (rivals := self._rivals(exact, ties)) is None:
            return None
        LOG.info("proving a saddle point")
        if (pair := attempt.proof(rivals, state.effort)) is None:
            self.failures.append(floats(exact))
        return pair

    def _is_plainly_beaten(self, point: np.ndarray) -> bool:
        """Whether a mere sample is a better reply. In few variables a short search then does."""
        state, parts = self._state, self._state.numeric.split(point)
        if max(map(len, parts)) > schedule.FEW_VARIABLES:
            return False
        value, slack = state.numeric.value(point), self.slack(point)
        for side, region in zip(state.sides, state.regions, strict=True):
            losses = state.numeric.losses(side, parts[1 - side.index][None]).values(region.samples)
            if (losses < side.sign * value - slack * (1 + abs(value))).any():
                return True
        return False

    def _attempt(self, form: Refined | Vector) -> tuple[Vector, SaddleAttempt]:
        """Many rough points lead to one exact point, and share the work on its proof."""
        exact, noise = coordinates(form), self._noise
        for known, attempt in self._attempts:
            if all(abs(a - b) < noise for a, b in zip(known, exact, strict=True)):
                return known, attempt
        self._attempts.append((exact, SaddleAttempt(self._state.prover, form)))
        return self._attempts[-1]

    @property
    def _noise(self) -> fmpq:
        return fmpq(2) ** -(self._state.bits * 3 // 4)

    def slack(self, point: np.ndarray) -> float:
        """Return by how much a reply must win, relatively, to count against this pair."""
        return _SINGULAR_TIE if singular_variables(self._state, point) else TIE

    def exact_form(self, point: np.ndarray) -> Refined | Vector | None:
        """Return Newton's limit, or a point with simple coordinates, as a cusp would have."""
        state, slack = self._state, self.slack(point)

        def admits(other: np.ndarray) -> bool:
            return is_near(other, point, 1e-9) or (
                passes_cuts(state, other, slack) and not self.replies(other).refute(slack)
            )

        refined = refine_point(state.numeric, point, state.bits)
        if refined and not is_near(point, floats(refined.point), 0.05):
            refined = refined if self._reach > 0.05 and admits(floats(refined.point)) else None
        # Multipliers that run off to infinity may pass for a limit.
        if refined and (slack == TIE or max(map(abs, refined.values)) < _LARGEST_MULTIPLIER):
            return pin(refined, self._reach, admits)
        for form in snapped(state, point, self._reach):
            near = floats(coordinates(form))
            # Where the constraints are regular, a saddle point is a KKT point.
            is_possible = singular_variables(state, near) or refine_point(
                state.numeric, near, state.bits
            )
            if is_possible and admits(near):
                return form
        return None

    def _rivals(self, exact: Vector, ties: Sequence[Sequence[np.ndarray]]) -> Ties | None:
        """Return the other replies that tie in high precision, or None if one of them wins.

        A winner becomes a cut, and a candidate.
        """
        state, parts = self._state, self._state.numeric.split(floats(exact))
        value, noise = state.precise_value(exact), self._noise
        rivals: list[list[Tie]] = [[], []]
        for side in state.sides:
            opponent = tuple(exact[i] for i in state.problem.opponent(side).variables)
            starts = magnified_minima(state, side, opponent) or ties[side.index]
            others = [tie for tie in starts if not is_near(tie, parts[side.index])]
            for count, tie in enumerate(others):
                simple = tuple(simplest_near(float(v), 1e-7) for v in tie)
                if not state.effort.doubts and self._ties_plainly(side, exact, simple):
                    rivals[side.index].append(Tie(simple))
                    continue
                minimum = (
                    precise_minimum(state, side, [opponent], tie)
                    if count < schedule.MOST_REFINED_TIES
                    else None
                )
                if minimum is None:
                    rivals[side.index].append(Tie(vector(tie)))
                elif minimum.value < side.sign * value - noise:
                    state.add_cut(side, minimum.point)
                    self.close_calls.append(replaced(floats(exact), side, floats(minimum.point)))
                    return None
                elif minimum.value < side.sign * value + noise:
                    sharpen = partial(self._sharpen, side, tie) if minimum.is_regular else None
                    rivals[side.index].append(Tie(minimum.point, sharpen))
        return rivals

    def _ties_plainly(self, side: Side, pair: Vector, own: Vector) -> bool:
        """Whether a point with short coordinates is feasible and does exactly as well."""
        other = (*pair[: side.variables.start], *own, *pair[side.variables.stop :])
        value = self._state.precise_value
        return (
            max(coordinate.q for coordinate in own) < 100
            and abs(value(other) - value(pair)) < self._noise
            and not any(h(*other) for h in side.equalities)
            and all(g(*other) >= 0 for g in side.inequalities)
        )

    def _sharpen(self, side: Side, tie: np.ndarray, pair: Vector, bits: int) -> Vector:
        opponent = tuple(pair[i] for i in self._state.problem.opponent(side).variables)
        minimum = precise_minimum(self._state, side, [opponent], tie, bits + 32)
        return vector(tie) if minimum is None else minimum.point

    def _minima(
        self, side: Side, parts: list[np.ndarray], thorough: int
    ) -> tuple[list[LocalMinimum], int | None]:
        state, opponent = self._state, parts[1 - side.index]
        region, starts, order = state.regions[side.index], [parts[side.index]], None
        minima: list[LocalMinimum] = []
        if self._reference:
            most = schedule.REFERENCE_REPLY_MOMENTS
            minima, order = relaxed_minima(state, side, opponent, True, most)
        elif thorough > 1:
            minima, order = proposed_replies(state, side, opponent)
        starts += [minimum.point for minimum in minima]
        trusted = self._reference and order and not state.effort.doubts
        count = 0 if trusted else state.starts * thorough
        loss, cuts = state.numeric.losses(side, opponent[None]), state.cut_points(side)
        if thorough > 1:  # a reply to an earlier move may well tie now
            starts += list(cuts[np.argsort(loss.values(cuts)[:, 0])[: schedule.MOST_REFINED_TIES]])
        return region.minima(loss, count, starts, ties=thorough > 1), order


def coordinates(form: Refined | Vector) -> Vector:
    return form.point if isinstance(form, Refined) else form


def tied(minima: Sequence[LocalMinimum]) -> list[LocalMinimum]:
    """Return the minima that double precision cannot tell from the lowest."""
    return [
        minimum for minimum in minima if minimum.value <= minima[0].value + _tie(minima[0].value)
    ]


def replaced(point: np.ndarray, side: Side, own: np.ndarray) -> np.ndarray:
    """Return the pair with one player's part exchanged."""
    return np.concatenate([point[: side.variables.start], own, point[side.variables.stop :]])


def _tie(value: float) -> float:
    return TIE * (1 + abs(value))
