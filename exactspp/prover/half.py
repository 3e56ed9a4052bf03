"""One half of the proof of a saddle point: that one player cannot do better at an exact pair."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import takewhile

from flint import arb, fmpq

from exactspp import schedule
from exactspp.algebra.evaluation import approx_place
from exactspp.algebra.layout import goal_of
from exactspp.checker import facts as rebuild
from exactspp.checker.facts import Facts
from exactspp.checker.proofs import Refutation
from exactspp.kkt.floats import Vector, floats
from exactspp.kkt.refinement import Label
from exactspp.kkt.smoothing import Equation
from exactspp.model.constants import Constants
from exactspp.model.polynomials import Poly
from exactspp.model.statement import Side
from exactspp.prover import lagrangian, written
from exactspp.prover.formulas.case import Case
from exactspp.prover.formulas.leaves import Leaves, eliminated
from exactspp.prover.goal import Goal
from exactspp.prover.identities.scalars import element
from exactspp.prover.identities.tightness import LagrangeMultipliers, Tightness, Zero
from exactspp.prover.mirrors import mirrors, unreduced
from exactspp.prover.sets import KnownSet
from exactspp.prover.strategies import prove
from exactspp.prover.tangents import by_tangents
from exactspp.recognition.rationals import as_balls, exactly, simplest_near
from exactspp.schedule import Effort


@dataclass(frozen=True)
class Tie:
    """Another point of one player that seems to do as well as the candidate's own."""

    point: Vector
    sharpened: Callable[[Vector, int], Vector] | None = None  # given the candidate, to some bits
    is_sure: bool = False  # else it may only look like a tie


@dataclass
class Description:
    """A candidate in exact terms, and the halves of its proof found so far."""

    constants: Constants
    place: tuple[Poly, ...]  # the point, and then the definitions' values
    multipliers: dict[Label, Poly] = field(default_factory=dict)
    links: dict[Equation, Poly] = field(default_factory=dict)  # the multipliers of definitions
    halves: dict[int, Refutation] = field(default_factory=dict)


class Half:
    """The facts that say that a displacement gains, and the ways to refute them."""

    def __init__(
        self, known: KnownSet, description: Description, sharpened: Callable[[int], Vector]
    ) -> None:
        """`sharpened` gives the pair to so many bits."""
        self._known, self._problem, self._side = known, known.problem, known.side
        self._description, self._sharpened = description, sharpened
        self._constants, self._place = description.constants, description.place
        self._facts = rebuild.improvement(self._problem, self._side, self._constants, self._place)

    def refutation(self, ties: Sequence[Tie], effort: Effort | None) -> Refutation | None:
        """Without an effort, only what needs no solver is tried."""
        if self._problem.definitions:
            return self._by_elimination(ties, effort) if effort else None
        facts, side, origin = self._facts, self._side, _origin(self._facts, self._side)
        if not lagrangian.is_zero(facts, origin):
            return None
        lagrange: LagrangeMultipliers | None = self._given_multipliers()
        if self._constants.is_field and not self._description.multipliers:
            lagrange = lagrangian.exact_multipliers(facts, side.variables)
        found = _without_solver(facts, lagrange, side)
        if found or effort is None:
            return found
        if lagrange and (
            found := written.written_identity(self._problem, side, facts, self._place, lagrange)
        ):
            return found
        goal = Goal(facts, self._known, effort, self._place)
        if ties and not self._constants.is_field:
            return self._mirrored(goal, ties, lagrange)
        tight = _tightness(goal, lagrange)
        # The ends of a line of ties seldom lie in the field, and are costly to try.
        tied = self._zeros([Tie(tie.point) for tie in ties] if tight.zeros[1:] else ties)
        return prove(replace(goal, tight=replace(tight, zeros=[origin, *tied, *tight.zeros[1:]])))

    def _by_elimination(self, ties: Sequence[Tie], effort: Effort) -> Refutation | None:
        case = Case.of(self._facts, [goal_of(self._facts)])
        if not self._constants.is_field:
            if ties:
                return None
            case = self._balanced(case)
        leaves = Leaves(
            self._side.variables, effort, self._known, self._place, _tight_leaf, self._zeros(ties)
        )
        return eliminated(case, self._known, leaves)

    def _mirrored(
        self, goal: Goal, ties: Sequence[Tie], lagrange: LagrangeMultipliers | None
    ) -> Refutation | None:
        """Prove an enclosed point's half, if symmetries account for all its ties."""
        constants, place = self._constants, self._place
        whole = unreduced(self._problem, self._side, constants, place)
        found = mirrors(constants, self._known, whole, place, [floats(tie.point) for tie in ties])
        if found is None:
            return None
        dividers, tight = [mirror.divider for mirror in found], _tightness(goal, lagrange)
        refutation = prove(replace(goal, facts=goal.facts.with_nonnegative(dividers), tight=tight))
        for k, mirror in reversed(list(enumerate(found))):
            outer = whole.with_nonnegative(dividers[:k])
            refutation = refutation and mirror.completed(constants, outer, refutation)
        return refutation

    def _zeros(self, ties: Sequence[Tie]) -> list[Zero]:
        return [zero for zero in map(self._tied_zero, ties) if zero is not None]

    def _tied_zero(self, tie: Tie) -> Zero | None:
        """Return the displacement to a tied reply, if that lies in the field of the point."""
        constants, sharpened = self._constants, tie.sharpened

        @cache
        def digits(bits: int) -> list[arb]:
            return as_balls(
                sharpened(self._sharpened(bits), bits) if sharpened else tie.point, bits
            )

        rough = (constants.ring.constant(simplest_near(value, 1e-6)) for value in tie.point)
        sharp = (self._recognised(digits, k) for k in range(len(tie.point) if sharpened else 0))
        for guesses in (rough, sharp):
            exact = list(takewhile(lambda guess: guess is not None, guesses))
            if len(exact) == len(tie.point):
                zero = self._displacement(dict(zip(self._side.variables, exact, strict=True)))
                if zero is not None and lagrangian.is_zero(self._facts, zero):
                    return zero
        return None

    def _displacement(self, point: dict[int, Poly]) -> Zero | None:
        """Return the way to another point of the player's, and to the copies' values there."""
        problem, place, images = self._problem, self._place, dict(point)
        pair = [point.get(i, place[i]) for i in range(problem.size)]

        @cache
        def digits(bits: int) -> list[arb]:
            rough = list(map(exactly, self._constants.enclose(pair, bits + 64)))
            return as_balls(approx_place(problem, rough, bits) or [fmpq(0)] * len(place), bits)

        for i, _, _ in self._facts.copies:
            if (value := self._recognised(digits, i)) is None:
                return None
            images[i] = value
        return {i: value - place[i] for i, value in images.items()}

    def _recognised(self, digits: Callable[[int], list[arb]], k: int) -> Poly | None:
        return element(self._constants, lambda bits: digits(bits)[k], schedule.MOST_TIE_BITS)

    def _given_multipliers(self) -> LagrangeMultipliers:
        side, given, zero = (
            self._side,
            self._description.multipliers,
            self._constants.ring.constant(0),
        )
        values = [given.get((side.index, j), zero) for j in range(len(side.constraints))]
        count = len(side.equalities)
        return LagrangeMultipliers(
            tuple(values[:count]), {j: v for j, v in enumerate(values[count:]) if v}
        )

    def _balanced(self, case: Case) -> Case:
        """Add the multipliers of the copies that move to those of the player's constraints."""
        lagrange, moving = self._given_multipliers(), {copy.variable: copy for copy in case.pending}
        equalities = dict(zip(case.facts.equalities, lagrange.equalities, strict=False))
        inequalities = {case.facts.inequalities[j]: m for j, m in lagrange.inequalities.items()}
        for (i, branch), multiplier in self._description.links.items():
            if i in moving and branch is None:
                equalities[moving[i].equality] = -self._side.sign * multiplier
            elif i in moving and branch is not None:
                inequalities[moving[i].inequalities[branch]] = -self._side.sign * multiplier
        return case.balanced_by(equalities, inequalities)


def _tight_leaf(goal: Goal, lagrange: LagrangeMultipliers | None) -> Refutation | None:
    """Refute what is left once the definitions are gone. The point may be on another branch."""
    facts, tied = goal.facts, goal.tight.zeros
    if not lagrangian.is_zero(facts, origin := _origin(facts, goal.side)):
        return prove(goal)
    if facts.constants.is_field:
        lagrange = lagrangian.exact_multipliers(facts, goal.side.variables)
    if found := _without_solver(facts, lagrange, goal.side):
        return found
    tight = _tightness(goal, lagrange)
    return prove(replace(goal, tight=replace(tight, zeros=[origin, *tied, *tight.zeros[1:]])))


def _without_solver(
    facts: Facts, lagrange: LagrangeMultipliers | None, side: Side
) -> Refutation | None:
    if lagrange is None:
        return None
    return lagrangian.convex_identity(facts, lagrange) or by_tangents(
        facts, lagrange, side.variables
    )


def _tightness(goal: Goal, lagrange: LagrangeMultipliers | None) -> Tightness:
    """Return what the origin alone shows. In a field its Hessian may lead to further zeros."""
    facts, origin = goal.facts, _origin(goal.facts, goal.side)
    if not facts.constants.is_field:
        return Tightness([origin], (), lagrange)
    lined, flat = (
        lagrangian.degeneracy(facts, lagrange, goal.side.variables) if lagrange else ([], [])
    )
    return Tightness([origin, *lined], flat)


def _origin(facts: Facts, side: Side) -> Zero:
    return dict.fromkeys(side.variables, facts.constants.ring.constant(0))
