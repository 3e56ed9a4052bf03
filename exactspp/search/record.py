"""The record of a run: what it proved, and what it did on the way."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum
from typing import ClassVar, Generic

from flint import fmpq

from exactspp.checker.conclusions import Bracket, Claim, N, Point, Status
from exactspp.model.polynomials import ring
from exactspp.model.statement import Side, Statement
from exactspp.storage.certificate import Certificate

Floats = tuple[float, ...]

_NOBODY = Side(0, range(0), (), ()), Side(1, range(0), (), ())
NO_PROBLEM = Statement(None, (), ring(0).constant(0), _NOBODY)  # of a file that was not read


@dataclass(frozen=True)
class Candidate:
    """A pair that the search examined, in floating point. Nothing about it is proved."""

    x: Floats
    y: Floats
    value: float
    theta1: float  # ϑ1 of (3.3): the least F(·, y) that was found
    theta2: float  # ϑ2 of (3.4): the greatest F(x, ·) that was found
    orders: tuple[int | None, int | None] = (None, None)  # of (4.14) and (4.22), if solved


def closest(candidates: Iterable[Candidate]) -> Candidate | None:
    """Return the first of the pairs that the replies found came closest to confirming."""
    return min(candidates, key=lambda c: c.theta2 - c.theta1, default=None)


class Step(StrEnum):
    """What proposed an iteration's candidates. Only the first is the paper's."""

    RELAXATION = "relaxation"  # (4.6)
    CONVEX_PROGRAM = "convex_program"  # one linear or quadratic program for both players
    CENTRAL_PATH = "central_path"
    LOCAL_SEARCH = "local_search"  # of each player against the other's cuts
    KKT_POINTS = "kkt_points"  # Newton's method from many starts
    GIVEN = "given"  # the caller of `certify`


class Aid(StrEnum):
    """What was added to relaxation (4.6), and is not in the paper."""

    BALL = "ball"  # around an unbounded set
    TILT = "tilt"  # a linear term in the objective


@dataclass(frozen=True)
class Iteration:
    """One pass through the loop of Algorithm 3.1, in floating point."""

    candidates: tuple[Candidate, ...]
    cuts_x: tuple[Floats, ...]  # the points added to K1
    cuts_y: tuple[Floats, ...]  # the points added to K2
    order: int | None = None  # of (4.6), if solved
    minmax: tuple[float, float] | None = None  # estimates from below and above
    maxmin: tuple[float, float] | None = None
    step: Step | None = None  # None only in results that release 0.1.0 saved
    flat: bool | None = None  # whether (4.7) held; None if (4.6) was not solved, or infeasible
    aids: tuple[Aid, ...] = ()


@dataclass(frozen=True)
class Given:
    """What `certify` was asked about."""

    point: tuple[fmpq, ...]  # x, then y
    radius: fmpq | None = None  # by how much a proved coordinate may differ, if the user has said


@dataclass(frozen=True, repr=False)
class Result(Generic[N]):
    """The answer. Every exact number in it comes from `claim`, which the checker accepted.

    An undecided result may still have a claim: the bounds that were proved on the way.
    """

    _NO_BRACKET: ClassVar[Bracket] = Bracket()

    problem: Statement
    status: Status
    claim: Claim[N] | None = None
    certificate: Certificate | None = None
    reason: str | None = None  # why it is undecided, and what to try
    candidate: Candidate | None = None  # the best unproved pair, if undecided
    history: tuple[Iteration, ...] = ()
    digits: int = 20  # how many are shown
    method: str = "auto"  # or "reference", "certify", "bounds"
    seconds: float = field(default=0.0, compare=False)
    only: str | None = None  # the one bracket that `bounds` was asked for, if so
    seems_continuum: bool = False  # whether the search saw infinitely many points; never proved
    given: Given | None = None

    @property
    def iterations(self) -> int:
        return len(self.history)

    @property
    def value(self) -> N | None:
        return self.claim.value if self.claim else None

    @property
    def points(self) -> tuple[Point[N], ...]:
        """Proved saddle points. There may be others, unless `complete` is true."""
        return self.claim.points if self.claim else ()

    @property
    def complete(self) -> bool:
        """Whether it is proved that `points` are all the saddle points."""
        return self.claim is not None and self.claim.complete

    @property
    def minmax(self) -> Bracket[N]:
        return self.claim.minmax if self.claim else self._NO_BRACKET

    @property
    def maxmin(self) -> Bracket[N]:
        return self.claim.maxmin if self.claim else self._NO_BRACKET

    @property
    def mixed(self) -> Bracket[N]:
        return self.claim.mixed if self.claim else self._NO_BRACKET
