"""The state that every search shares: the presolved problem, the cuts, and the record."""

import logging
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np
from flint import fmpq

from exactspp import schedule
from exactspp.checker.conclusions import Claim
from exactspp.checker.errors import InvalidCertificate
from exactspp.checker.proofs import Guarantee, Matrix, Proof, Reply
from exactspp.checker.verdict import accept
from exactspp.kkt.floats import Vector, floats, nearest_float, vector
from exactspp.kkt.inverse import SingularConstraints, left_inverse
from exactspp.kkt.refinement import working_bits
from exactspp.local.descent import Pieces, Stack
from exactspp.local.formulas import numeric_problem
from exactspp.local.region import LocalMinimum, Region, is_near
from exactspp.model.caching import cached_property
from exactspp.model.statement import Side, Statement
from exactspp.presolve.presolved import Presolved
from exactspp.presolve.step import Found
from exactspp.prover.prover import Prover
from exactspp.prover.writer import write
from exactspp.recognition.rationals import exactly
from exactspp.schedule import Effort
from exactspp.search.record import Aid, Candidate, Floats, Iteration, Step
from exactspp.search.seen import Seen
from exactspp.storage.certificate import Certificate

LOG = logging.getLogger("exactspp")
Checked = tuple[Certificate, Claim]
TIE = 1e-8  # double precision does not tell values apart that are relatively this close


class Undecided(Exception):
    """The search gives up. The message says why, and what to try."""


class Exhausted(Undecided):
    """The search has tried every level of effort."""


def judged(problem: Statement, proof: Proof) -> Checked | None:
    """The one door to the checker, which gets the certificate as JSON text."""
    certificate = Certificate(write(problem, proof))
    try:
        return certificate, accept(certificate.text, problem)
    except InvalidCertificate as error:
        LOG.info("the checker rejected a proof: %s", error)
        return None


class SearchState:
    """A presolved problem. A *loss* is what a player minimises: ±F, normalised."""

    def __init__(
        self, presolved: Presolved, on_news: Callable[[bool], None] = lambda _: None
    ) -> None:
        self.presolved, self.problem = presolved, presolved.inner
        self.on_news = on_news  # there is more to show; with True, a long step may follow
        self.sides = self.problem.sides
        self.numeric = numeric_problem(self.problem)
        self.regions = [Region(self.numeric, side) for side in self.sides]
        self.prover = Prover(self.problem, self.regions, presolved.allows_enclosures)
        self.bits = working_bits(presolved.outer)
        self.effort = self._suited(schedule.FIRST)
        self.cuts: tuple[list[Vector], list[Vector]] = ([], [])  # K1 and K2
        self.maps: tuple[list[Reply], list[Reply]] = ([], [])  # cuts that follow the opponent
        self.guarantees: list[Guarantee] = []  # proved on the way
        self.seen = Seen(self.numeric)
        self.relaxed_moves: tuple[list[tuple[int, np.ndarray]], ...] = ([], [])  # with the level
        self.history: list[Iteration] = []
        self._cut_floats: tuple[list[np.ndarray], list[np.ndarray]] = ([], [])
        self._map_losses: dict[int, Pieces] = {}
        self._recorded = [0, 0]
        self.candidates: list[Candidate] = []  # of the iteration under way

    @property
    def starts(self) -> int:
        """How many local searches one minimisation gets."""
        return min(2 + self.problem.size // 5, schedule.MOST_STARTS) * self.effort.starts

    @cached_property
    def inverses(self) -> tuple[Matrix, ...]:
        """G1 and H1; raises `SingularConstraints`."""
        if self.presolved.outer.definitions:
            raise SingularConstraints("the KKT conditions are used only for polynomials.")
        for side in self.presolved.outer.sides:
            if not self.presolved.keeps_constraints(side):
                left_inverse(side, self.problem.ring)  # says why the user's constraints have none
        return tuple(left_inverse(side, self.problem.ring) for side in self.sides)

    def rising(self, levels: Iterable[Effort]) -> Iterator[Effort]:
        """Take on each level of effort in turn."""
        for effort in levels:
            if effort.level > self.effort.level:
                LOG.info("raising the effort to level %d", effort.level)
                self.effort = self._suited(effort)
                for region in self.regions:
                    region.widen()
            yield self.effort

    def add_cut(self, side: Side, point: np.ndarray | Vector) -> bool:
        """Add a point to the side's cut set, and return whether it is new."""
        rough = point if isinstance(point, np.ndarray) else floats(point)
        exact = vector(point) if isinstance(point, np.ndarray) else point
        if point is rough and any(is_near(rough, p, 1e-9) for p in self._cut_floats[side.index]):
            return False
        if exact in self.cuts[side.index]:
            return False
        self.cuts[side.index].append(exact)
        self._cut_floats[side.index].append(rough)
        self.seen.add_reply(side, rough)
        return True

    def cut_points(self, side: Side) -> np.ndarray:
        points = self._cut_floats[side.index]
        return np.array(points).reshape(len(points), len(side.variables))

    def add_map(self, side: Side, reply: Reply) -> None:
        """Add a polynomial reply of this side to the opponent's moves."""
        self.maps[side.index].append(reply)
        opponent, images = (
            self.problem.opponent(side),
            [r.coordinates for r in self.maps[side.index]],
        )
        self._map_losses[opponent.index] = self.numeric.map_losses(opponent, images)

    def envelope(self, side: Side, chosen: Sequence[int] | slice = slice(None)) -> Pieces:
        """The player's losses against the opponent's cuts, and then against all its maps."""
        losses = self.numeric.losses(side, self.cut_points(self.problem.opponent(side))[chosen])
        return (
            Stack(losses, self._map_losses[side.index])
            if side.index in self._map_losses
            else losses
        )

    def precise_value(self, pair: Sequence[fmpq]) -> fmpq:
        """Return the minimiser's loss at a pair, to the working precision at least."""
        return self.numeric.precise_value(pair, self.bits)

    def objective_value(self, side: Side, loss: float | fmpq) -> fmpq:
        return self.numeric.offset + side.sign * self.numeric.scale * exactly(loss)

    def checked(self, proof: Found) -> Checked | None:
        """Carry a proof back to the user's problem, and let the checker judge it."""
        return judged(self.presolved.outer, self.presolved.outer_proof(proof))

    def note(
        self,
        point: np.ndarray,
        losses: Sequence[float],
        orders: tuple[int | None, int | None] = (None, None),
    ) -> None:
        """Record an examined pair, with the least loss found for each player."""
        x, y = map(self._shown, self.sides, self.numeric.split(point))
        value = self._shown_value(self.sides[0], self.numeric.value(point))
        theta1, theta2 = map(self._shown_value, self.sides, losses)
        self.candidates.append(Candidate(x, y, value, theta1, theta2, orders))
        self.see(point, losses)
        self.on_news(False)

    def see(self, point: np.ndarray, losses: Sequence[float]) -> None:
        """Let a pair compete for the best candidate."""
        value = self.numeric.value(point)
        for side, own in zip(self.sides, self.numeric.split(point), strict=True):
            alone = not self.problem.opponent(side).variables
            worst = side.sign * value if alone else -losses[1 - side.index]
            self.seen.add(side, LocalMinimum(worst, own))

    def close_iteration(
        self,
        step: Step,
        estimates: Sequence[tuple[float, float]] = (),
        order: int | None = None,
        flat: bool | None = None,
        aids: tuple[Aid, ...] = (),
    ) -> None:
        """Record an iteration, with each player's estimated least worst loss from both sides."""
        k1, k2 = (
            tuple(self._shown(side, p) for p in points[done:])
            for side, points, done in zip(self.sides, self._cut_floats, self._recorded, strict=True)
        )
        ranges: list[tuple[float, float] | None] = [None, None]
        for side, ends in zip(self.sides, estimates, strict=False):
            low, high = sorted(self._shown_value(side, end) for end in ends)
            ranges[side.index] = low, high
        minmax, maxmin = ranges
        self.history.append(
            Iteration(tuple(self.candidates), k1, k2, order, minmax, maxmin, step, flat, aids)
        )
        self._recorded, self.candidates = [len(points) for points in self.cuts], []
        LOG.info("iteration %d: %d + %d cuts", len(self.history), *self._recorded)
        self.on_news(False)

    def best_candidate(self) -> Candidate | None:
        """Return the pair of each player's best point, with F evaluated exactly."""
        x, y = map(self.seen.best, self.sides)
        if x is None or y is None:
            return self.candidates[-1] if self.candidates else None
        loss = self.precise_value(vector(np.append(x.point, y.point)))
        value = nearest_float(self.objective_value(self.sides[0], loss))
        theta1, theta2 = map(self._shown_value, self.sides, (-y.value, -x.value))
        if self.problem.lone_player:
            theta1 = theta2 = value
        shown = map(self._shown, self.sides, (x.point, y.point))
        return Candidate(next(shown), next(shown), value, min(theta1, value), max(theta2, value))

    def _suited(self, effort: Effort) -> Effort:
        return replace(effort, bits=min(self.bits // 2, 512) * effort.precision)

    def _shown(self, side: Side, point: np.ndarray) -> Floats:
        return tuple(map(nearest_float, self.presolved.outer_point(side, vector(point))))

    def _shown_value(self, side: Side, loss: float) -> float:
        return (
            nearest_float(self.objective_value(side, loss))
            if np.isfinite(loss)
            else side.sign * loss
        )
