"""The lower level: look for better replies to a pair, and prove the pair if there are none."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from flint import fmpq

from exactspp.checker.proofs import SaddlePair
from exactspp.kkt.newton import Vector, floats, vector
from exactspp.kkt.refinement import Refined, pin, refine, refine_by_path
from exactspp.model.problem import Side
from exactspp.model.recognition import simplest_near
from exactspp.prover.saddle import SaddleAttempt, Tie, Ties
from exactspp.search.arena import LOG, TIE, Arena
from exactspp.search.local import Low, is_near
from exactspp.search.polish import magnified_lows, polished
from exactspp.search.relaxed import passes_cuts, relaxed_lows
from exactspp.search.singular import singular_variables, snapped

_SINGULAR_TIE = 1e-3  # next to a singular point, a reply that seems feasible may be this far off
_LARGEST_MULTIPLIER = 1000
_MOST_POLISHED = 6


@dataclass
class Replies:
    """Each player's local minima against a pair, lowest first, and the pair's own losses."""

    lows: list[list[Low]]
    losses: list[float]
    orders: tuple[int | None, int | None] = (None, None)

    def better(self, index: int, slack: float = TIE) -> list[Low]:
        """The best replies, if they clearly beat the pair."""
        lows, loss = self.lows[index], self.losses[index]
        return tied(lows) if lows and lows[0].value < loss - slack * (1 + abs(loss)) else []

    def refute(self, slack: float = TIE) -> bool:
        return bool(self.better(0, slack) or self.better(1, slack))

    @property
    def least(self) -> list[float]:
        return [
            lows[0].value if lows else loss
            for lows, loss in zip(self.lows, self.losses, strict=True)
        ]


@dataclass
class _Tried:
    """A pair that no reply has beaten, with its exact form."""

    point: np.ndarray
    level: int = -1
    form: Refined | Vector | None = None


class LowerLevel:
    """Step 2 of Algorithm 3.1."""

    def __init__(self, arena: Arena, reference: bool = False, reach: float = 0.5) -> None:
        self._arena, self._reference, self._reach = arena, reference, reach
        self._tried: list[_Tried] = []
        self._attempts: list[tuple[Vector, SaddleAttempt]] = []
        self.failures: list[np.ndarray] = []  # pairs that nothing beat and yet were not proved
        self.close_calls: list[np.ndarray] = []  # pairs made of replies that won only narrowly

    def replies(self, point: np.ndarray, thorough: int = 1) -> Replies:
        """Return the best replies found; the better ones become cuts."""
        arena, parts = self._arena, self._arena.landscape.split(point)
        value = arena.landscape.value(point)
        found = [self._lows(side, parts, thorough) for side in arena.sides]
        replies = Replies([lows for lows, _ in found], [value, -value], (found[0][1], found[1][1]))
        for side in arena.sides:
            for low in replies.better(side.index):
                arena.add_cut(side, low.point)
        return replies

    def convex_proof(self, point: np.ndarray) -> SaddlePair | None:
        """Prove a KKT point at once if both players' problems are convex and quadratic there."""
        arena = self._arena
        if not all(map(arena.landscape.is_convex_quadratic, arena.sides, [point] * 2)):
            return None
        value = arena.landscape.value(point)
        arena.note(point, [value, -value])
        for method in (refine, refine_by_path):
            refined = method(arena.landscape, point, arena.bits)
            pinned = refined and pin(refined, self._reach, lambda _: True)
            if pair := pinned and SaddleAttempt(arena.prover, pinned).convex_proof():
                return pair
        return None

    def settle(self, point: np.ndarray) -> SaddlePair | None:
        """Return a proof that the pair, or an exact one next to it, is a saddle point."""
        arena = self._arena
        tried = next((t for t in self._tried if is_near(t.point, point, 1e-7)), None)
        if tried is not None and tried.level == arena.level:
            return None
        replies = self.replies(point, thorough=3)
        arena.note(point, replies.least, replies.orders)
        if replies.refute(self.slack(point)):
            return None
        if tried is None:
            self._tried.append(tried := _Tried(point))
        tried.level = arena.level
        ties = [[low.point for low in tied(lows)] for lows in replies.lows]
        tried.form = tried.form or self.exact_form(point)
        if tried.form is None:
            return None
        exact, attempt = self._attempt(tried.form)
        if attempt.level == arena.level or (rivals := self._rivals(exact, ties)) is None:
            return None
        LOG.info("proving a saddle point")
        if (pair := attempt.proof(rivals, arena.effort)) is None:
            self.failures.append(floats(exact))
        return pair

    def _attempt(self, form: Refined | Vector) -> tuple[Vector, SaddleAttempt]:
        """Many rough points lead to one exact point, and share the work on its proof."""
        exact, noise = coordinates(form), self._noise
        for known, attempt in self._attempts:
            if all(abs(a - b) < noise for a, b in zip(known, exact, strict=True)):
                return known, attempt
        self._attempts.append((exact, SaddleAttempt(self._arena.prover, form)))
        return self._attempts[-1]

    @property
    def _noise(self) -> fmpq:
        return fmpq(2) ** -(self._arena.bits * 3 // 4)

    def slack(self, point: np.ndarray) -> float:
        """Return by how much a reply must win, relatively, to count against this pair."""
        return _SINGULAR_TIE if singular_variables(self._arena, point) else TIE

    def exact_form(self, point: np.ndarray) -> Refined | Vector | None:
        """Return Newton's limit, or a point with simple coordinates, as a cusp would have."""
        arena, slack = self._arena, self.slack(point)

        def admits(other: np.ndarray) -> bool:
            return is_near(other, point, 1e-9) or (
                passes_cuts(arena, other, slack) and not self.replies(other).refute(slack)
            )

        refined = refine(arena.landscape, point, arena.bits)
        if refined and not is_near(point, floats(refined.point), 0.05):
            refined = refined if self._reach > 0.05 and admits(floats(refined.point)) else None
        # Multipliers that run off to infinity may pass for a limit.
        if refined and (slack == TIE or max(map(abs, refined.values)) < _LARGEST_MULTIPLIER):
            return pin(refined, self._reach, admits)
        forms = snapped(arena, point, self._reach)
        return next((f for f in forms if admits(floats(coordinates(f)))), None)

    def _rivals(self, exact: Vector, ties: Sequence[Sequence[np.ndarray]]) -> Ties | None:
        """Return the other replies that tie in high precision, or None if one of them wins.

        A winner becomes a cut, and a candidate.
        """
        arena, parts = self._arena, self._arena.landscape.split(floats(exact))
        value, noise = arena.landscape.objective(*exact), self._noise
        rivals: list[list[Tie]] = [[], []]
        for side in arena.sides:
            opponent = tuple(exact[i] for i in arena.problem.opponent(side).variables)
            starts = magnified_lows(arena, side, opponent) or ties[side.index]
            others = [tie for tie in starts if not is_near(tie, parts[side.index])]
            for count, tie in enumerate(others):
                simple = tuple(simplest_near(float(v), 1e-7) for v in tie)
                if not arena.level and self._ties_plainly(side, exact, simple):
                    rivals[side.index].append(Tie(simple))
                    continue
                low = polished(arena, side, [opponent], tie) if count < _MOST_POLISHED else None
                if low is None:
                    rivals[side.index].append(Tie(vector(tie)))
                elif low.value < side.sign * value - noise:
                    arena.add_cut(side, low.point)
                    self.close_calls.append(replaced(floats(exact), side, floats(low.point)))
                    return None
                elif low.value < side.sign * value + noise:
                    sharpen = partial(self._sharpen, side, tie) if low.is_regular else None
                    rivals[side.index].append(Tie(low.point, sharpen))
        return rivals

    def _ties_plainly(self, side: Side, pair: Vector, own: Vector) -> bool:
        """Whether a point with short coordinates is feasible and does exactly as well."""
        other = (*pair[: side.variables.start], *own, *pair[side.variables.stop :])
        objective = self._arena.landscape.objective
        return (
            max(value.q for value in own) < 100
            and abs(objective(*other) - objective(*pair)) < self._noise
            and not any(h(*other) for h in side.equalities)
            and all(g(*other) >= 0 for g in side.inequalities)
        )

    def _sharpen(self, side: Side, tie: np.ndarray, pair: Vector, bits: int) -> Vector:
        opponent = tuple(pair[i] for i in self._arena.problem.opponent(side).variables)
        low = polished(self._arena, side, [opponent], tie, bits + 32)
        return vector(tie) if low is None else low.point

    def _lows(
        self, side: Side, parts: list[np.ndarray], thorough: int
    ) -> tuple[list[Low], int | None]:
        arena, opponent = self._arena, parts[1 - side.index]
        region, starts, order = arena.regions[side.index], [parts[side.index]], None
        if self._reference or (arena.level and thorough > 1):
            most = 3000 if self._reference else 300 * 3**arena.level
            lows, order = relaxed_lows(arena, side, opponent, self._reference, most)
            starts += [low.point for low in lows]
        count = 0 if self._reference and not arena.level and order else arena.starts * thorough
        return region.lows(arena.landscape.losses(side, opponent[None]), count, starts), order


def coordinates(form: Refined | Vector) -> Vector:
    return form.point if isinstance(form, Refined) else form


def tied(lows: Sequence[Low]) -> list[Low]:
    """Return the minima that double precision cannot tell from the lowest."""
    return [low for low in lows if low.value <= lows[0].value + _tie(lows[0].value)]


def replaced(point: np.ndarray, side: Side, own: np.ndarray) -> np.ndarray:
    """Return the pair with one player's part exchanged."""
    return np.concatenate([point[: side.variables.start], own, point[side.variables.stop :]])


def _tie(value: float) -> float:
    return TIE * (1 + abs(value))
