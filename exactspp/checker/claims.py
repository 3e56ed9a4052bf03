"""What an accepted proof says. Only `rules` calls the functions here, after its checks."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from functools import cache
from itertools import islice, product

from flint import arb

from exactspp.checker import facts
from exactspp.checker.proofs import (
    BoundsProof,
    EmptyProof,
    ExclusionProof,
    GapProof,
    Guarantee,
    KktProof,
    Reply,
    SaddlePair,
    SaddleProof,
)
from exactspp.model import limits
from exactspp.model.constants import Constants, constant_names
from exactspp.model.polynomials import Poly, fraction, text, variables_of
from exactspp.model.problem import Problem, Side
from exactspp.model.reals import Real, rational_text

_APART_BITS = (128, 4096)
_MOST_LISTED = 12


class Status(StrEnum):
    """How a question ended."""

    SADDLE = "saddle"  # proved: the points are saddle points
    NO_SADDLE = "no_saddle"  # proved: there is no saddle point
    PROVED = "proved"  # of bounds: they hold
    REFUTED = "refuted"  # of a given point: proved to be no saddle point
    UNDECIDED = "undecided"  # the question is not settled


@dataclass(frozen=True)
class Point:
    """A saddle point, with the coordinates in their declared order."""

    x: tuple[Real, ...]
    y: tuple[Real, ...]


@dataclass(frozen=True)
class Strategy:
    """How one player secures a level: by a mixture of points, or by the best of some replies.

    A coordinate is text where a reply is a polynomial in the opponent's variables.
    """

    player: str  # "x" or "y"
    level: Fraction  # x keeps F below this, y keeps F above it
    points: tuple[tuple[Real | str, ...], ...]
    weights: tuple[Fraction, ...] | None  # None: pick a reply after the opponent has moved


@dataclass(frozen=True)
class Bracket:
    """Proved bounds on a value, None where missing, and the strategies that secure them."""

    lower_strategy: Strategy | None = None
    upper_strategy: Strategy | None = None

    @property
    def lower(self) -> Fraction | None:
        return self.lower_strategy.level if self.lower_strategy else None

    @property
    def upper(self) -> Fraction | None:
        return self.upper_strategy.level if self.upper_strategy else None


@dataclass(frozen=True)
class Claim:
    """A statement about a problem that the checker has accepted. `str` gives it in words."""

    problem: Problem
    status: Status
    statement: str
    value: Real | None = None
    points: tuple[Point, ...] = ()
    minmax: Bracket = Bracket()
    maxmin: Bracket = Bracket()
    mixed: Bracket = Bracket()
    better_reply: tuple[str, tuple[Real | str, ...]] | None = None  # the player, and its point

    def __str__(self) -> str:
        return self.statement


def saddle(problem: Problem, proof: SaddleProof) -> Claim:
    pair = proof.pairs[0]
    value = Real(
        pair.constants,
        facts.at(problem.polynomial, pair.constants, range(problem.size), pair.point),
    )
    xs, ys = (_distinct(proof.pairs, side) for side in problem.sides)
    points = tuple(Point(x, y) for x, y in product(xs, ys))
    if problem.is_minimisation:
        head = f"The global minimum of F is {value}, attained at"
        lines = (f"x = {_tuple(point.x)}" for point in points)
    else:
        noun = "a saddle point" if len(points) == 1 else f"at least {len(points)} saddle points"
        head = f"F has {noun} with value {value}, at"
        lines = (f"x = {_tuple(point.x)}, y = {_tuple(point.y)}" for point in points)
    return Claim(problem, Status.SADDLE, _listing(head, lines, len(points)), value, points)


def gap(problem: Problem, proof: GapProof) -> Claim:
    above, below = (_strategy(problem, guarantee) for guarantee in proof.guarantees)
    head = f"{_absence(problem)}: the level {_level(above, '')} separates the players."
    statement = "\n".join([head, _promise(above), _promise(below)])
    return Claim(problem, Status.NO_SADDLE, statement, None, (), *_brackets([above, below]))


def empty(problem: Problem, proof: EmptyProof) -> Claim:
    side = problem.sides[proof.side]
    player = ("minimiser", "maximiser")[side.index]
    statement = f"{_absence(problem)}: the {player}'s set {side.letter.upper()} is empty."
    return Claim(problem, Status.NO_SADDLE, statement)


def kkt(problem: Problem, proof: KktProof) -> Claim:
    lines = [
        f"{side.letter} = {_tuple(_coordinates(problem, proof.constants, cut))}"
        for side, cuts in zip(problem.sides, proof.cuts, strict=True)
        for cut in cuts
    ]
    head = f"{_absence(problem)}: one would be a KKT point, and "
    head += "at each of those one of these does better:" if lines else "there is none."
    return Claim(problem, Status.NO_SADDLE, _listing(head, lines, len(lines)))


def bounds(problem: Problem, proof: BoundsProof) -> Claim:
    strategies = [_strategy(problem, guarantee) for guarantee in proof.guarantees]
    minmax, maxmin, mixed = _brackets(strategies)
    named = {"min-max": minmax, "max-min": maxmin, "mixed value": mixed}
    if problem.is_minimisation:  # all three are one number, so its best bounds are shown
        named = {"global infimum of F": Bracket(minmax.lower_strategy, maxmin.upper_strategy)}
    lines = [
        f"{_level(b.lower_strategy, '-inf')} <= {name} <= {_level(b.upper_strategy, 'inf')}"
        for name, b in named.items()
    ]
    promises = map(_witness if problem.is_minimisation else _promise, strategies)
    statement = "\n".join([_listing("These bounds hold:", lines, len(lines)), *promises])
    return Claim(problem, Status.PROVED, statement, None, (), minmax, maxmin, mixed)


def exclusion(problem: Problem, proof: ExclusionProof) -> Claim:
    side = problem.sides[proof.side]
    ranges = [
        f"{rational_text(fraction(low))} <= {name} <= {rational_text(fraction(high))}"
        for name, (low, high) in zip(problem.names, proof.region, strict=True)
    ]
    noun = "global minimiser" if problem.is_minimisation else "saddle point"
    head = f"No {noun} has {', '.join(ranges)}"
    if proof.reply is None:
        return Claim(problem, Status.REFUTED, f"{head}: there {side.letter} is outside its set.")
    reply = _coordinates(problem, proof.constants, proof.reply)
    statement = f"{head}: there {side.letter} = {_tuple(reply)} does strictly better."
    return Claim(problem, Status.REFUTED, statement, better_reply=(side.letter, reply))


def _strategy(problem: Problem, guarantee: Guarantee) -> Strategy:
    points = tuple(_coordinates(problem, guarantee.constants, r) for r in guarantee.replies)
    weights = None if guarantee.weights is None else tuple(map(fraction, guarantee.weights))
    return Strategy("yx"[guarantee.against], fraction(guarantee.level), points, weights)


def _brackets(strategies: Sequence[Strategy]) -> tuple[Bracket, Bracket, Bracket]:
    """Return min-max, max-min and the mixed value; max-min ≤ mixed value ≤ min-max."""
    mixing = [s for s in strategies if s.weights is not None]
    pure = [s for s in mixing if len(s.points) == 1]

    def bracket(lower: Sequence[Strategy], upper: Sequence[Strategy]) -> Bracket:
        return Bracket(
            max((s for s in lower if s.player == "y"), key=lambda s: s.level, default=None),
            min((s for s in upper if s.player == "x"), key=lambda s: s.level, default=None),
        )

    return bracket(strategies, pure), bracket(pure, strategies), bracket(mixing, mixing)


def _promise(strategy: Strategy) -> str:
    me, opponent = strategy.player, "y" if strategy.player == "x" else "x"
    outcome = f"{'<' if me == 'x' else '>'} {_level(strategy, '')}"
    lines = [f"{me} = {_tuple(point)}" for point in strategy.points]
    if strategy.weights is None:
        head = f"For every feasible {opponent}, one of these replies makes F {outcome}:"
        return _listing(head, lines, len(lines))
    if len(lines) == 1:
        return f"For every feasible {opponent}, {lines[0]} makes F {outcome}."
    lines = [
        f"{line} with weight {rational_text(w)}"
        for line, w in zip(lines, strategy.weights, strict=True)
    ]
    head = f"For every feasible {opponent}, this mixture makes the mean of F {outcome}:"
    return _listing(head, lines, len(lines))


def _witness(strategy: Strategy) -> str:
    """Word a guarantee without a maximiser. If a mean is below the level, so is some term."""
    level = _level(strategy, "")
    if strategy.player == "y":
        return f"F > {level} at every feasible x."
    lines = [f"x = {_tuple(point)}" for point in strategy.points]
    if len(lines) == 1:
        return f"F < {level} at {lines[0]}."
    return _listing(f"F < {level} at one of these points:", lines, len(lines))


def _level(strategy: Strategy | None, missing: str) -> str:
    return missing if strategy is None else rational_text(strategy.level)


def _absence(problem: Problem) -> str:
    return f"F has no {'global minimiser' if problem.is_minimisation else 'saddle point'}"


def _coordinates(problem: Problem, constants: Constants, reply: Reply) -> tuple[Real | str, ...]:
    def spelled(poly: Poly) -> str:
        names = [*problem.names, *constant_names(len(constants.box))]
        used = sorted(i for i in variables_of(poly) if i >= constants.first)
        values = [f"{names[i]} = {Real(constants, constants.ring.gen(i))}" for i in used]
        return text(poly, names) + (f" [{'; '.join(values)}]" if values else "")

    return tuple(
        Real(constants, p) if constants.is_scalar(p) else spelled(p) for p in reply.coordinates
    )


def _distinct(pairs: Sequence[SaddlePair], side: Side) -> list[tuple[Real, ...]]:
    """Return each point of this player that is proved to differ from all those kept before it."""

    @cache
    def balls(number: int, bits: int) -> list[arb]:
        pair = pairs[number]
        return pair.constants.enclose([pair.point[i] for i in side.variables], bits)

    def apart(first: int, second: int) -> bool:
        limits.spend_on_balls(len(side.variables), 0)
        return any(
            a < b or b < a
            for bits in _APART_BITS
            for a, b in zip(balls(first, bits), balls(second, bits), strict=True)
        )

    kept: list[int] = []
    for number in range(len(pairs)):
        if all(apart(number, other) for other in kept):
            kept.append(number)
    return [
        tuple(Real(pairs[k].constants, pairs[k].point[i]) for i in side.variables) for k in kept
    ]


def _tuple(coordinates: Sequence[Real | str]) -> str:
    return f"({', '.join(map(str, coordinates))})"


def _listing(head: str, lines: Iterable[str], count: int) -> str:
    more = [f"and {count - _MOST_LISTED} more"] if count > _MOST_LISTED else []
    return "\n  ".join([head, *islice(lines, _MOST_LISTED), *more])
