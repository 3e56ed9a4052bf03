"""What an accepted proof establishes, as plain records."""

from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from typing import Generic, TypeVar

from exactspp.model.digits import Number
from exactspp.model.statement import Statement

N = TypeVar("N", bound=Number)  # users get a subclass that also finds closed forms


class Status(StrEnum):
    """How a question ended.

    >>> spp.Status.NO_SADDLE == "no_saddle"
    True
    """

    SADDLE = "saddle"  # proved: the points are saddle points
    NO_SADDLE = "no_saddle"  # proved: there is no saddle point
    PROVED = "proved"  # of bounds: they hold
    REFUTED = "refuted"  # of a given point: proved to be no saddle point
    UNDECIDED = "undecided"  # the question is not settled


@dataclass(frozen=True)
class Point(Generic[N]):
    """A saddle point, with the coordinates in their declared order."""

    x: tuple[N, ...]
    y: tuple[N, ...]


@dataclass(frozen=True)
class Strategy(Generic[N]):
    """How one player secures a level: by a mixture of points, or by the best of some replies.

    A coordinate is text where a reply is a polynomial in the opponent's variables.
    """

    player: str  # "x" or "y"
    level: Fraction  # x keeps F below this, y keeps F above it
    points: tuple[tuple[N | str, ...], ...]
    weights: tuple[Fraction, ...] | None  # None: pick a reply after the opponent has moved


@dataclass(frozen=True)
class Bracket(Generic[N]):
    """Proved bounds on a value, None where missing, and the strategies that secure them."""

    lower_strategy: Strategy[N] | None = None
    upper_strategy: Strategy[N] | None = None

    @property
    def lower(self) -> Fraction | None:
        return self.lower_strategy.level if self.lower_strategy else None

    @property
    def upper(self) -> Fraction | None:
        return self.upper_strategy.level if self.upper_strategy else None


@dataclass(frozen=True)
class Claim(Generic[N]):
    """A statement about a problem that the checker has accepted. `str` gives it in words."""

    problem: Statement
    status: Status
    statement: str
    value: N | None = None
    points: tuple[Point[N], ...] = ()
    minmax: Bracket[N] = Bracket()
    maxmin: Bracket[N] = Bracket()
    mixed: Bracket[N] = Bracket()
    better_reply: tuple[str, tuple[N | str, ...]] | None = None  # the player, and its point
    complete: bool = False  # whether it is proved that `points` are all the saddle points

    def __str__(self) -> str:
        return self.statement
