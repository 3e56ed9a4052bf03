"""How good the point was that `certify` got: its value, its distance, and what it breaks."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import prod
from typing import TypeAlias

from flint import arb, fmpq

from exactspp.checker.conclusions import Claim
from exactspp.model.definitions import Definition, Operation
from exactspp.model.digits import Number, ends_of, interval_text
from exactspp.model.polynomials import Poly, terms
from exactspp.model.precision import LOCK, precision
from exactspp.model.statement import Condition, Side, Statement
from exactspp.recognition.closed_forms import rounded_text
from exactspp.reports.numbers import trimmed
from exactspp.search.given_point import offsets
from exactspp.search.record import Given, Result

Value: TypeAlias = fmpq | arb  # a ball only where an irrational root is involved
BRIEF_DIGITS = 6  # of a distance, and of the amount by which a constraint fails

_GUARD_BITS = 512


@dataclass(frozen=True)
class Breach:
    """A constraint that surely fails at the point."""

    side: Side
    condition: Condition
    value: Value  # of its left side


@dataclass(frozen=True)
class Appraisal:
    given: Given
    value: Value | None  # of F, if it surely has one there
    distance: Number | None  # the largest difference from a coordinate of the proved point
    breaches: list[Breach]

    @property
    def distance_text(self) -> str | None:
        if self.distance is None:
            return None
        return trimmed(rounded_text(self.distance, BRIEF_DIGITS))


def appraisal_of(result: Result) -> Appraisal | None:
    """Return None unless the result comes from `certify`."""
    if result.given is None:
        return None
    return appraise(result.problem, result.given, result.claim, result.digits)


def appraise(problem: Statement, given: Given, claim: Claim | None, digits: int) -> Appraisal:
    longest = max(value.height_bits() for value in given.point)
    with LOCK, precision(_GUARD_BITS + 4 * (digits + longest)):
        place: list[Value | None] = list(given.point)
        for definition in problem.definitions:
            place.append(_defined(definition, [_at(p, place) for p in definition.arguments]))
        breaches = [
            Breach(side, condition, value)
            for side in problem.sides
            for condition in problem.conditions(side)
            if (value := _at(condition.poly, place)) is not None
            if value < 0 or (condition.is_equality and value > 0)
        ]
        has_value = all(place[i] is not None for i in problem.objective_definitions)
        objective = _at(problem.polynomial, place) if has_value else None
    distance = _longest(offsets(claim.points[0], given)) if claim and claim.points else None
    return Appraisal(given, objective, distance, breaches)


def value_text(value: Value, digits: int) -> str:
    """Return so many significant digits, or the fewer that there are."""
    low, high = ends_of(value) if isinstance(value, arb) else (value, value)
    return trimmed(interval_text(low, high, digits))


def _at(poly: Poly, place: Sequence[Value | None]) -> Value | None:
    total: Value = fmpq(0)
    for monomial, coefficient in terms(poly):
        factors = [value for i in monomial if (value := place[i]) is not None]
        if len(factors) < len(monomial):
            return None
        total += prod(factors, start=coefficient)
    return total


def _defined(definition: Definition, given: Sequence[Value | None]) -> Value | None:
    """Return the definition's value at these arguments, unless it may have none."""
    arguments = [argument for argument in given if argument is not None]
    if len(arguments) < len(given) or (definition.is_even_root and not arguments[0] >= 0):
        return None
    if definition.degree and (root := _rational_root(arguments[0], definition.degree)) is not None:
        return root
    if definition.degree or any(isinstance(argument, arb) for argument in arguments):
        ball = definition.enclosure(list(map(arb, arguments)))
        if not ball.is_finite():
            return None
        return ball.fmpq() if ball.is_exact() else ball
    match definition.operation:
        case Operation.QUOTIENT:
            return arguments[0] / arguments[1] if arguments[1] else None
        case Operation.ABS:
            return abs(arguments[0])
        case Operation.MAX:
            return max(arguments)
    return min(arguments)


def _rational_root(radicand: Value, degree: int) -> fmpq | None:
    if isinstance(radicand, arb):
        return None
    size = fmpq(abs(radicand.p).root(degree), radicand.q.root(degree))
    root = -size if radicand < 0 else size
    return root if root**degree == radicand else None


def _longest(numbers: Sequence[Number]) -> Number:
    """Return the largest absolute value."""
    middles = [sum(number.ends(2 * BRIEF_DIGITS)) for number in numbers]
    middle, number = max(zip(middles, numbers, strict=True), key=lambda pair: abs(pair[0]))
    return Number(number.constants, -number.scalar) if middle < 0 else number
