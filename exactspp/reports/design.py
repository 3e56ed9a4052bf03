"""The design behind a bracket: the one point that secures a bound, and its worst cases."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from flint import arb, fmpq

from exactspp.algebra.evaluation import approx_place
from exactspp.checker.conclusions import Bracket, Claim, Strategy
from exactspp.checker.proofs import BoundsProof, Guarantee, Proof
from exactspp.inputs.numbers import to_rational
from exactspp.model.digits import Number, decimal_text, exponent_of
from exactspp.model.polynomials import enclose, terms
from exactspp.model.precision import LOCK, precision
from exactspp.model.statement import Side, Statement
from exactspp.recognition.closed_forms import rounded_text
from exactspp.reports.brackets import NAMES, Shown, at_place, bound_text, last_place, width_of
from exactspp.reports.numbers import is_all_of, trimmed

_DESIGN_DIGITS = 20  # of a coordinate that is rounded, unless the bracket asks for more
_MORE_IF_EXACT = 30
_CASE_DIGITS = 10
_VALUE_DIGITS = 7
_MOST_CASES = 12
_NEAR = 5  # widths outside the bracket, since the replies were not made for this very point


@dataclass(frozen=True)
class Coordinate:
    number: Number
    decimal: str
    is_exact: bool  # whether the decimal is the number itself


@dataclass(frozen=True)
class Case:
    """A move of the opponent, and F there against the design. Neither is part of the claim."""

    coordinates: tuple[str, ...]
    value: str


@dataclass(frozen=True)
class Design:
    """A point at which F stays on its player's side of `bound`, whatever the opponent does."""

    side: Side
    bound: str  # rounded outwards
    coordinates: tuple[Coordinate, ...]
    cases: tuple[Case, ...]
    omitted: int  # further cases, none of them worse than those


def design_of(claim: Claim, proof: Proof, brackets: Sequence[Shown]) -> Design | None:
    """Return the design of min-max, or else of max-min, if one of the brackets has it."""
    problem, names = claim.problem, {shown.name for shown in brackets}
    for side, key in zip(problem.sides, ("minmax", "maxmin"), strict=True):
        bracket = getattr(claim, key)
        own, other = (bracket.upper_strategy, bracket.lower_strategy)[:: side.sign]
        is_asked = problem.lone_player or NAMES[key] in names
        if own and side.variables and is_asked and isinstance(proof, BoundsProof):
            has_replies = other and not problem.lone_player
            return _design(
                problem, side, own, bracket, _guarantee(proof, other) if has_replies else None
            )
    return None


def _design(
    problem: Statement, side: Side, own: Strategy, bracket: Bracket, replies: Guarantee | None
) -> Design:
    level, place, width = to_rational(own.level), last_place(bracket), width_of(bracket)
    digits = 0 if place is None else exponent_of(level) + 1 - place
    point = [c for c in own.points[0] if isinstance(c, Number)]  # all, since it is no reply
    cases: list[Case] = []
    if replies and width and place is not None:
        least = side.sign * replies.level - _NEAR * width
        found = _outcomes(problem, side, point, replies, digits)
        worst = [(reply, value) for reply, value in found if side.sign * value >= least]
        worst.sort(key=lambda pair: -side.sign * pair[1])
        last = min(place - 1, exponent_of(max(abs(level), width)) + 1 - _VALUE_DIGITS)
        cases = _cases(worst, max(_CASE_DIGITS, digits), last)
    shown = (_coordinate(c, max(_DESIGN_DIGITS, digits + 5)) for c in point)
    bound, omitted = bound_text(own.level, side.sign, place), max(len(cases) - _MOST_CASES, 0)
    return Design(side, bound, tuple(shown), tuple(cases[:_MOST_CASES]), omitted)


def _coordinate(number: Number, digits: int) -> Coordinate:
    if number.rational is not None:
        whole = trimmed(decimal_text(number.rational, digits + _MORE_IF_EXACT))
        if is_all_of(number, whole):
            return Coordinate(number, whole, is_exact=True)
    return Coordinate(number, rounded_text(number, digits), is_exact=False)


def _guarantee(proof: BoundsProof, strategy: Strategy) -> Guarantee:
    """Return the guarantee behind a strategy, which has its maps as polynomials."""
    key = "yx".index(strategy.player), to_rational(strategy.level)
    return next(g for g in proof.guarantees if (g.against, g.level) == key)


def _outcomes(
    problem: Statement, side: Side, point: Sequence[Number], guarantee: Guarantee, digits: int
) -> Iterator[tuple[list[fmpq], fmpq]]:
    """Yield each reply to the point, and F there, with many more digits than those."""
    bits, pairs = 256 + 8 * max(digits, 0), terms(problem.polynomial)
    own = [c.constants.enclose([c.scalar], bits)[0] for c in point]
    balls = dict(zip(side.variables, own, strict=True))
    for reply in guarantee.replies:
        other = [
            _middle(guarantee.constants.enclose_over(p, balls, bits)) for p in reply.coordinates
        ]
        x, y = (list(map(_middle, own)), other)[:: side.sign]
        if place := approx_place(problem, [*x, *y], bits):
            with LOCK, precision(bits):
                value = enclose(pairs, list(map(arb, place)))
            yield other, _middle(value)


def _middle(ball: arb) -> fmpq:
    return fmpq(0) if ball.contains(0) else ball.mid().fmpq()


def _cases(worst: Sequence[tuple[list[fmpq], fmpq]], digits: int, place: int) -> list[Case]:
    """Return the distinct ones, with those that will be shown in the order of their coordinates."""
    distinct: dict[Case, list[fmpq]] = {}
    for reply, value in worst:
        coordinates = tuple(trimmed(decimal_text(c, digits)) for c in reply)
        distinct.setdefault(Case(coordinates, at_place(value, place)), reply)
    cases = list(distinct)
    return sorted(cases[:_MOST_CASES], key=distinct.__getitem__) + cases[_MOST_CASES:]
