"""The brackets that a reader is shown, and their ends in decimals."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from flint import fmpq

from exactspp.checker.conclusions import Bracket, Claim
from exactspp.inputs.numbers import to_rational
from exactspp.model.digits import decimal_text, exponent_of
from exactspp.model.statement import Side, Statement
from exactspp.reports.numbers import trimmed

NAMES = {"minmax": "min-max", "maxmin": "max-min", "mixed": "mixed value"}
_LONE_DIGITS = 10  # of an end without the other
_WIDTH_DIGITS = 2


@dataclass(frozen=True)
class Shown:
    """A bracket with its name, and its ends rounded outwards; None where one is not proved."""

    name: str
    bracket: Bracket
    lower: str | None
    upper: str | None

    @property
    def is_closed(self) -> bool:
        return self.lower is not None and self.upper is not None


def optimum(alone: Side) -> str:
    return ("infimum", "supremum")[alone.index]


def continuum_remark(problem: Statement) -> str:
    return f"Unproved: the search saw a continuum of {problem.solution}s."


def value_name(problem: Statement) -> str:
    """Return what the value at a solution is called."""
    return ("minimum", "maximum")[problem.lone_player.index] if problem.lone_player else "value"


def asked(claim: Claim, only: str | None) -> list[Shown]:
    """Return one bracket, or all three. With one player they are all about one number."""
    if alone := claim.problem.lone_player:
        best = Bracket(claim.minmax.lower_strategy, claim.maxmin.upper_strategy)
        return [shown_as(optimum(alone), best)]
    return [shown_as(NAMES[key], getattr(claim, key)) for key in ([only] if only else NAMES)]


def achieved(claim: Claim) -> list[Shown]:
    """Return the brackets with both ends, if any, for a certificate holds no question."""
    brackets = asked(claim, None)
    return [shown for shown in brackets if shown.is_closed] or brackets


def are_disjoint(brackets: Sequence[Shown]) -> bool:
    """Whether these show min-max > max-min, which a saddle point would make equal."""
    named = {shown.name: shown.bracket for shown in brackets}
    above, below = (named.get(name, Bracket()) for name in ("min-max", "max-min"))
    return above.lower is not None and below.upper is not None and above.lower > below.upper


def width_of(bracket: Bracket) -> fmpq | None:
    if bracket.lower is None or bracket.upper is None or bracket.upper <= bracket.lower:
        return None
    return to_rational(bracket.upper - bracket.lower)


def last_place(bracket: Bracket) -> int | None:
    """Return the power of ten of the last digit that the width warrants."""
    width = width_of(bracket)
    return None if width is None else exponent_of(width) + 1 - _WIDTH_DIGITS


def bound_text(
    level: Fraction, outwards: int, place: int | None = None, digits: int = _LONE_DIGITS
) -> str:
    """Return a bound, rounded up (1) or down (-1) to so many digits, or to a later place."""
    value = to_rational(level)
    usual = exponent_of(value) + 1 - digits
    return trimmed(at_place(value, usual if place is None else min(place, usual), outwards))


def at_place(value: fmpq, place: int, direction: int = 0) -> str:
    """Return the multiple of 10^place that is next above (1), next below (-1) or nearest (0)."""
    scaled = value / fmpq(10) ** place
    count = (scaled.floor(), (scaled + fmpq(1, 2)).floor(), scaled.ceil())[direction + 1]
    digits = len(str(abs(count)))
    return decimal_text(fmpq(count), digits + (place if 0 < place < _LONE_DIGITS else 0), place)


def shown_as(name: str, bracket: Bracket) -> Shown:
    def end(level: Fraction | None, outwards: int) -> str | None:
        if level is None:
            return None
        if place is None:
            return bound_text(level, outwards)
        return at_place(to_rational(level), place, outwards)

    place = last_place(bracket)
    return Shown(name, bracket, end(bracket.lower, -1), end(bracket.upper, 1))
