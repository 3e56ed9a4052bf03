"""The proof that one candidate is a saddle point: in rationals, by an enclosure, or in a field."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, partial
from itertools import takewhile
from operator import mul

from flint import arb

from exactspp import schedule
from exactspp.checker import facts as rebuild
from exactspp.checker.copies import put
from exactspp.checker.errors import InvalidCertificate
from exactspp.checker.facts import Facts
from exactspp.checker.proofs import Refutation, SaddlePair
from exactspp.checker.rules import check_value
from exactspp.kkt.floats import Vector, floats, magnitude
from exactspp.kkt.refinement import Label, Refined, normalised
from exactspp.kkt.smoothing import Equation
from exactspp.local.region import is_near
from exactspp.model.caching import cached_property
from exactspp.model.constants import Constants
from exactspp.model.polynomials import Poly, enclose, terms
from exactspp.model.precision import precision
from exactspp.model.statement import Side, Statement
from exactspp.prover import lagrangian, written
from exactspp.prover.formulas.case import Balance, Case
from exactspp.prover.formulas.leaves import eliminated
from exactspp.prover.formulas.values import with_values
from exactspp.prover.goal import Goal
from exactspp.prover.identities.scalars import element
from exactspp.prover.identities.tightness import LagrangeMultipliers, Tightness, Zero
from exactspp.prover.mirrors import mirrors, unreduced
from exactspp.prover.prover import Prover
from exactspp.prover.roots import describe
from exactspp.prover.sets import KnownSet
from exactspp.prover.strategies import prove
from exactspp.recognition.fields import guess_field
from exactspp.recognition.rationals import simplest_near
from exactspp.schedule import Effort

_FEW = 6  # variables, among which a field is quickly guessed
_SMALL_DEGREE = 4  # of a field whose arithmetic costs less than a proof by symmetry


@dataclass(frozen=True)
class Tie:
    """Another point of one player that seems to do as well as the candidate's own."""

    point: Vector
    sharpened: Callable[[Vector, int], Vector] | None = None  # given the candidate, to some bits
    is_sure: bool = False  # else it may only look like a tie


Ties = Sequence[Sequence[Tie]]  # for each player


@dataclass
class _Description:
    """The candidate in exact terms, and the halves of its proof found so far."""

    constants: Constants
    place: tuple[Poly, ...]  # the point, and then the definitions' values
    multipliers: dict[Label, Poly] = field(default_factory=dict)
    ties: dict[Equation, Poly] = field(default_factory=dict)  # μ of each definition's equations
    halves: dict[int, Refutation] = field(default_factory=dict)


class SaddleAttempt:
    """Tries to prove one candidate, and keeps what it has learnt for a harder try."""

    def __init__(self, prover: Prover, candidate: Refined | Vector) -> None:
        self._prover, self._problem, self._candidate = prover, prover.problem, candidate
        self.level = -1  # of the greatest effort so far

    def convex_proof(self) -> SaddlePair | None:
        """Return a proof only if both Lagrangians are convex quadratics, which needs no solver."""
        return self._pair(self._direct, ((), ()), None) if self._direct else None

    def proof(self, ties: Ties, effort: Effort) -> SaddlePair | None:
        self.level = effort.level
        ties = list(map(self._with_images, self._problem.sides, ties))
        for description, known in self._routes(effort, ties):
            if description is not None and (pair := self._pair(description, known, effort)):
                return pair
        return None

    def _with_images(self, side: Side, ties: Sequence[Tie]) -> list[Tie]:
        """Add the ties by a change of signs, which a local search may well have missed."""
        point, found = self._sharpened(0), list(ties)

        def image(flipped: set[int], pair: Vector, _: int = 0) -> Vector:
            return tuple(-pair[i] if i in flipped else pair[i] for i in side.variables)

        for flipped in self._prover.sets[side.index].sign_changes:
            if not is_near(
                rough := floats(image(flipped, point)), floats(image(set(), point)), 1e-6
            ):
                others = [tie for tie in found if not is_near(rough, floats(tie.point), 1e-6)]
                found = [Tie(image(flipped, point), partial(image, flipped), True), *others]
        return found

    def _routes(self, effort: Effort, ties: Ties) -> Iterator[tuple[_Description | None, Ties]]:
        """Yield descriptions, with the ties to heed. A small field reads better than a box."""
        residuals, is_small = self._by_residuals, self._problem.size <= _FEW
        if residuals is not None:
            if is_small and not residuals.constants.is_field:
                yield self._in_small_field, ties
            yield residuals, ((), ())
        if self._direct is not None and self._direct.constants.is_field:
            yield self._direct, ties
            return
        small = self._in_small_field if any(ties) and is_small else None
        yield small, ties
        yield self._direct, ties
        # Without a tie, an enclosure mostly fails because the point is wrong: look for that first.
        if small is None and (any(ties) or effort.doubts or self._direct is None):
            yield self._in_any_field, ties
        if any(ties) and not any(tie.is_sure for own in ties for tie in own):
            yield self._direct, ((), ())

    @cached_property
    def _direct(self) -> _Description | None:
        """The description that the KKT equations give at once."""
        refined, problem, width = self._candidate, self._problem, self._problem.width()
        if not isinstance(refined, Refined):
            given = dict(enumerate(map(problem.ring.constant, refined)))
            constants, (place,) = with_values(problem, Constants(problem.size), [given], width)
            return _Description(constants, (*place.values(),)) if len(place) == width else None
        if refined.original is not problem:  # its multipliers are not ours
            return None
        size, found = (
            refined.problem.size,
            describe(width, refined.system.equations, refined.values, refined.bits, refined.pinned),
        )
        if found is None or not (found[0].is_field or self._prover.encloses):
            return None
        (constants, values), (_, _, scale) = found, normalised(refined.problem)
        multipliers = {
            (player, j): value * (scale / magnitude(self._problem.sides[player].constraints[j]))
            for (player, j), value in zip(refined.active, values[size:], strict=True)
        }
        ties = {}
        if smoothing := refined.smoothing:
            scaled = map(mul, values[width:size], smoothing.units)
            ties = dict(zip(smoothing.equations, scaled, strict=True))
        return _Description(constants, tuple(values[:width]), multipliers, ties)

    @cached_property
    def _by_residuals(self) -> _Description | None:
        """Where all the squares of a sum vanish, they are the simplest equations of the point."""
        refined, problem = self._candidate, self._problem
        if not isinstance(refined, Refined) or not (equations := written.residuals(problem)):
            return None
        balls, small = _balls(refined.point, refined.bits), arb(2) ** -(refined.bits // 2)
        with precision(refined.bits):
            if not all(abs(enclose(terms(q / magnitude(q)), balls)) < small for q in equations):
                return None
        pinned = {i for i in refined.pinned if i < problem.size}
        equations += problem.sides[0].equalities + problem.sides[1].equalities
        found = describe(problem.size, equations, refined.point, refined.bits, pinned)
        if found is None or not (found[0].is_field or self._prover.encloses):
            return None
        return _Description(found[0], tuple(found[1]))

    @cached_property
    def _in_small_field(self) -> _Description | None:
        return self._in_field(_SMALL_DEGREE)

    @cached_property
    def _in_any_field(self) -> _Description | None:
        return self._in_field(schedule.MOST_FIELD_DEGREE)

    def _in_field(self, most_degree: int) -> _Description | None:
        if not isinstance(self._candidate, Refined):
            return None
        guess = guess_field(lambda bits: _balls(self._place(bits), bits), most_degree)
        found = guess.confirmed(self._problem.width()) if guess else None
        return _Description(found[0], tuple(found[1])) if found else None

    def _sharpened(self, bits: int) -> Vector:
        return self._place(bits)[: self._problem.size]

    def _place(self, bits: int) -> Vector:
        if not isinstance(self._candidate, Refined):
            return self._candidate
        self._candidate = self._candidate.sharpened(bits + 32)
        return self._candidate.place

    def _pair(
        self, description: _Description, ties: Ties, effort: Effort | None
    ) -> SaddlePair | None:
        halves, size, place = description.halves, self._problem.size, description.place
        if not halves and not _has_true_values(self._problem, description.constants, place):
            return None
        for side in self._problem.sides:
            if side.index not in halves:
                if (half := self._half(description, side, ties[side.index], effort)) is None:
                    return None
                halves[side.index] = half
        return SaddlePair(description.constants, place[:size], (halves[0], halves[1]), place[size:])

    def _half(
        self,
        description: _Description,
        side: Side,
        ties: Sequence[Tie],
        effort: Effort | None,
    ) -> Refutation | None:
        """Prove that the player cannot do better."""
        constants, place = description.constants, description.place
        facts, known = (
            rebuild.improvement(self._problem, side, constants, place),
            self._prover.sets[side.index],
        )
        lagrange = self._given_multipliers(description, side)
        if not self._problem.definitions:
            is_given = description.multipliers or not constants.is_field
            return self._tight(facts, known, place, lagrange if is_given else None, ties, effort)
        if effort is None:
            return None

        def tight(goal: Goal, pulls: LagrangeMultipliers | None) -> Refutation | None:
            origin = dict.fromkeys(goal.side.variables, goal.facts.constants.ring.constant(0))
            if not lagrangian.is_zero(goal.facts, origin):  # the point is on another branch
                return prove(replace(goal, facts=replace(goal.facts, strict=frozenset())))
            own = ties if goal.known is known else ()
            return self._tight(goal.facts, goal.known, goal.point or (), pulls, own, effort)

        case = Case.of(facts, 1)
        if not constants.is_field:
            case = replace(case, balance=_balance(case, side, lagrange, description.ties))
        return eliminated(case, known, effort, place, tight)

    def _tight(
        self,
        facts: Facts,
        known: KnownSet,
        point: Sequence[Poly],
        lagrange: LagrangeMultipliers | None,
        ties: Sequence[Tie],
        effort: Effort | None,
    ) -> Refutation | None:
        """Refute polynomial facts, whose last one says that a displacement gains."""
        constants, side, is_written = facts.constants, known.side, not self._problem.definitions
        origin = dict.fromkeys(side.variables, constants.ring.constant(0))
        if not lagrangian.is_zero(facts, origin):
            return None
        if lagrange is None and constants.is_field:
            lagrange = lagrangian.exact_multipliers(facts, side.variables)
        identity = lagrangian.convex_identity(facts, lagrange) if lagrange else None
        if identity or effort is None:
            return identity
        if (
            lagrange
            and is_written
            and (identity := written.written_identity(self._problem, side, facts, point, lagrange))
        ):
            return identity
        if not constants.is_field and not ties:
            return prove(Goal(facts, known, effort, point, Tightness([origin], (), lagrange)))
        if not constants.is_field:
            return (
                self._mirrored(facts, side, point, ties, effort, origin, lagrange)
                if is_written
                else None
            )
        lined, flat = (
            lagrangian.degeneracy(facts, lagrange, side.variables) if lagrange else ([], [])
        )
        # The ends of a line of ties seldom lie in the field, and are costly to try.
        ties = [Tie(tie.point) for tie in ties] if lined else ties
        found = (self._tied_zero(facts, side, point, tie) for tie in ties)
        zeros = [origin, *(zero for zero in found if zero is not None), *lined]
        return prove(Goal(facts, known, effort, point, Tightness(zeros, flat)))

    def _mirrored(
        self,
        facts: Facts,
        side: Side,
        point: Sequence[Poly],
        ties: Sequence[Tie],
        effort: Effort,
        origin: Zero,
        lagrange: LagrangeMultipliers | None,
    ) -> Refutation | None:
        """Prove an enclosed point's half, if symmetries account for all its ties."""
        constants, known = facts.constants, self._prover.sets[side.index]
        whole = unreduced(self._problem, side, constants, point)
        found = mirrors(constants, known, whole, point, [floats(tie.point) for tie in ties])
        if found is None:
            return None
        dividers, tight = [mirror.divider for mirror in found], Tightness([origin], (), lagrange)
        refutation = prove(Goal(facts.with_nonnegative(dividers), known, effort, point, tight))
        for k, mirror in reversed(list(enumerate(found))):
            outer = whole.with_nonnegative(dividers[:k])
            refutation = refutation and mirror.completed(constants, outer, refutation)
        return refutation

    def _tied_zero(self, facts: Facts, side: Side, point: Sequence[Poly], tie: Tie) -> Zero | None:
        """Return the displacement to a tied reply, if that lies in the field of the point."""
        constants, sharpened = facts.constants, tie.sharpened

        @cache
        def digits(bits: int) -> list[arb]:
            return _balls(sharpened(self._sharpened(bits), bits) if sharpened else tie.point, bits)

        rough = (constants.ring.constant(simplest_near(value, 1e-6)) for value in tie.point)
        sharp = (
            element(constants, partial(lambda k, bits: digits(bits)[k], k), schedule.MOST_TIE_BITS)
            for k in range(len(tie.point) if sharpened else 0)
        )
        for guesses in (rough, sharp):
            exact = list(takewhile(lambda guess: guess is not None, guesses))
            zero = {i: value - point[i] for i, value in zip(side.variables, exact, strict=False)}
            if len(exact) == len(tie.point) and lagrangian.is_zero(facts, zero):
                return zero
        return None

    @staticmethod
    def _given_multipliers(description: _Description, side: Side) -> LagrangeMultipliers:
        zero, count = description.constants.ring.constant(0), len(side.equalities)
        values = [
            description.multipliers.get((side.index, j), zero) for j in range(len(side.constraints))
        ]
        return LagrangeMultipliers(
            tuple(values[:count]), {j: v for j, v in enumerate(values[count:]) if v}
        )


def _has_true_values(problem: Statement, constants: Constants, place: Sequence[Poly]) -> bool:
    there = partial(put, target=constants.ring, images=dict(enumerate(place)))
    try:
        for i, definition in problem.numbered.items():
            check_value(constants, definition.mapped(there), place[i])
    except InvalidCertificate:
        return False
    return True


def _balance(
    case: Case, side: Side, lagrange: LagrangeMultipliers, ties: dict[Equation, Poly]
) -> Balance:
    """Add the multipliers of the copies that move with the player to those of its constraints."""
    equalities, inequalities = dict(enumerate(lagrange.equalities)), dict(lagrange.inequalities)
    moving = {copy.variable: copy for copy in case.pending}
    for (i, branch), multiplier in ties.items():
        if i in moving and branch is None:
            equalities[moving[i].equality] = -side.sign * multiplier
        elif i in moving and branch is not None:
            inequalities[moving[i].inequalities[branch]] = -side.sign * multiplier
    return Balance.of(case.facts, equalities, inequalities)


def _balls(point: Vector, bits: int) -> list[arb]:
    with precision(bits + 64):
        return [arb(value).mid() for value in point]
