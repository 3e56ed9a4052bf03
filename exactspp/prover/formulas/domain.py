"""The proof that F has a value on all of X × Y, or a point at which it has none."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import product

import numpy as np
from flint import fmpq

from exactspp import schedule
from exactspp.algebra.drafts import Sum, derived
from exactspp.algebra.evaluation import has_true_values
from exactspp.algebra.layout import goal_of, zero_denominator_of
from exactspp.algebra.monomials import coefficients_of
from exactspp.algebra.numbering import FactList
from exactspp.algebra.rewriting import Renumbering
from exactspp.checker import facts as rebuild
from exactspp.checker.copies import put
from exactspp.checker.facts import Facts
from exactspp.checker.proofs import Defined, Identity, Refutation
from exactspp.kkt.floats import Polys, floats, magnitude, vector
from exactspp.local.problem import FloatProblem
from exactspp.local.region import Region
from exactspp.model.constants import Constants
from exactspp.model.definitions import spelled_out
from exactspp.model.digits import Number
from exactspp.model.errors import InputError
from exactspp.model.polynomials import Poly, variables_of
from exactspp.model.statement import Statement
from exactspp.prover.formulas.case import Case
from exactspp.prover.formulas.chart import Chart
from exactspp.prover.formulas.elimination import Elimination
from exactspp.prover.formulas.leaves import Leaves
from exactspp.prover.formulas.probes import Probes
from exactspp.prover.goal import Goal
from exactspp.prover.identities.tightness import LagrangeMultipliers, Tightness
from exactspp.prover.lagrangian import is_zero, quadratic_form
from exactspp.prover.strategies import prove
from exactspp.prover.witnesses import exact_points
from exactspp.recognition.rationals import exactly, simplest_near

_PROBES = 40
_STARTS = 8
_FAR = 1e9  # to which a radicand is followed on an unbounded set
_LONGEST = 100  # characters of a formula in a message
_STEPS = (fmpq(1, 10), fmpq(1, 10**3), fmpq(1, 10**6))  # by which a point is rounded


class Unsettled(Exception):
    """It is open whether a definition has a value. The message names it."""

    def __init__(self, doubt: str, seems_empty: bool) -> None:
        super().__init__(doubt)
        self.seems_empty = seems_empty  # no point of the sets was found


def prove_defined(problem: Statement) -> Defined:
    """Return the proofs, or raise `Unsettled`, or an `InputError` that names a part and a point."""
    if not problem.objective_definitions:
        return ()
    pairs = zip(problem.objective_definitions, rebuild.without_value(problem), strict=True)
    memory: dict[object, Refutation] = {}  # a denominator's sign may be needed again
    return tuple(
        _NoValue(problem, i, facts).refutation(memory) if facts else None for i, facts in pairs
    )


class _NoValue:
    """The facts that say that one definition has no value."""

    def __init__(self, problem: Statement, number: int, facts: Facts) -> None:
        self._problem, self._definition, self._facts = problem, problem.numbered[number], facts
        self._given = FactList.of(facts)
        self._argument, self._earlier = self._definition.arguments[-1], range(number)
        part = self._definition.text(spelled_out(problem.shown_names, problem.definitions)[0])
        part = part if len(part) <= _LONGEST else f"{part[:_LONGEST]}..."
        self._part = f"the {'radicand' if self._definition.degree else 'denominator'} of {part}"
        self._fault = "negative" if self._definition.degree else "zero"

    def refutation(self, memory: dict[object, Refutation]) -> Refutation:
        if self._definition.degree and (square := self._as_squares()):
            return square
        whole, size = self._case(), self._problem.size
        case, used = _connected(whole, self._problem.objective_definitions)
        variables = sorted(i for i in used if i < size)
        if found := Leaves(variables, schedule.FIRST).cheaply(case):
            return self._given.numbered(found)
        chart = Chart(whole, self._earlier, None)
        for effort in schedule.DOMAIN_LEVELS:
            for constants, point in self._likely_failures(chart):
                self._require_value(constants, chart.coordinates.outer_point(self._earlier, point))
            samples = map(vector, chart.region.samples[:_PROBES])
            points = [
                floats(chart.coordinates.outer_point(self._earlier, p)[:size]) for p in samples
            ]
            probes, signed = Probes(self._facts, range(size), np.reshape(points, (-1, size))), case
            if not self._definition.degree:  # a cut that every point meets is of no use
                signs = probes.signs(self._argument)
                signed = case.with_cuts([case.cuts[sign > 0] for sign in signs])
            leaves = Leaves(variables, effort, tight=_at_simple_zeros, memory=memory)
            if found := Elimination(leaves, probes).refutation(signed):
                return self._given.numbered(found)
            if not points:
                break
            chart.region.widen()
        raise Unsettled(f"{self._part} is never {self._fault}", seems_empty=not points)

    def _as_squares(self) -> Identity | None:
        """A squared distance is a quadratic form in its variables and 1, which needs no solver."""
        facts, one = self._facts, len(self._earlier)  # the root's own number stands in for 1
        parts = coefficients_of(facts.constants, -facts.inequalities[goal_of(facts)])
        if max(map(len, parts), default=0) != 2:
            return None
        padded = {(*monomial, one, one)[:2]: scalar for monomial, scalar in parts.items()}
        if (form := quadratic_form(facts.constants, padded)) is None:
            return None
        basis = tuple(poly.subs({one: 1}) for poly in form.basis)
        zeros = (facts.constants.ring.constant(0),) * len(facts.equalities)
        return Identity((goal_of(facts),), (replace(form, basis=basis),), zeros)

    def _case(self) -> Case:
        """A denominator that is zero gives two cuts: it is at least zero, and at most."""
        given, constants = self._given, self._given.constants
        if self._definition.degree:
            return Case.among(given, [given.inequalities[goal_of(self._facts)]])
        zero = given.equalities[zero_denominator_of(self._facts)]
        cuts = [
            derived(constants, sign * zero.polynomial, Sum.of(multiples=[(zero, sign)]))
            for sign in map(constants.ring.constant, (1, -1))
        ]
        case = Case.among(given.plus(*cuts), cuts)
        return replace(case, equalities={h: h for h in given.equalities if h is not zero})

    def _likely_failures(self, chart: Chart) -> Iterator[tuple[Constants, tuple[Poly, ...]]]:
        """Yield exact points of the chart's set at which the definition seems to have no value."""
        inner, argument = chart.known.problem, chart.inward(self._argument)
        (side, nobody), narrowed = inner.sides, []
        if self._definition.degree:
            argument /= magnitude(argument)
            loss, region = Polys.of([argument], side.variables), chart.region
            for low in region.minima(loss, _STARTS)[:1]:
                if low.value >= 0 and not region.is_in_view:
                    low = region.descend(loss, low.point, radius=_FAR) or low
                below = (*side.inequalities, exactly(low.value / 8) - argument)
                narrowed += [replace(side, inequalities=below)] * (low.value < 0)
        else:
            factors = (factor for factor, _ in argument.factor()[1])
            narrowed += [replace(side, equalities=(*side.equalities, f)) for f in factors]
        for own in narrowed:
            problem = replace(inner, sides=(own, nobody))
            region = Region(FloatProblem(problem), own)
            region.include([low.point] if self._definition.degree else [])
            for step, sample in product(_STEPS, region.samples[:_STARTS]):
                constants, (point,) = exact_points(problem, [(own, vector(sample))], step)
                yield from [(constants, point)] if point else []

    def _require_value(self, constants: Constants, point: Sequence[Poly]) -> None:
        """Raise `InputError` if the point is exactly in the sets and the definition fails there."""
        problem, outward = self._problem, Renumbering(constants, self._problem.width())
        constants, place = outward.constants, list(map(outward, point))
        there = partial(put, target=constants.ring, images=dict(enumerate(place)))
        if (
            has_true_values(problem, constants, place)
            and constants.sign(there(self._argument)) == (-1 if self._definition.degree else 0)
            and all(constants.sign(there(h)) == 0 for s in problem.sides for h in s.equalities)
            and all(
                constants.sign(there(g)) in (0, 1) for s in problem.sides for g in s.inequalities
            )
        ):
            names = enumerate(problem.shown_names)
            where = ", ".join(f"{name} = {Number(constants, place[i])}" for i, name in names)
            raise InputError(
                f"the objective has no value at {where}: there {self._part} is {self._fault}. "
                "It must have one wherever the constraints are met, so narrow those."
            )


def _connected(case: Case, of_objective: range) -> tuple[Case, set[int]]:
    """Return the case with only the facts that shared variables tie to its cuts, and those."""
    used, count = set().union(*(variables_of(g.polynomial) for g in case.cuts)), -1
    zero = {h: variables_of(h.polynomial) for h in case.equalities}
    signed = {g: variables_of(g.polynomial) for g in case.given}
    # A definition of F says nothing about its arguments, so it counts only if it is used.
    owners = {
        copy.equality: copy.variable for copy in case.pending if copy.variable in of_objective
    }
    links = [({owners[h]} if h in owners else own, own) for h, own in zero.items()]
    stated = {g for copy in case.pending for g in copy.inequalities}
    links += [(own, own) for g, own in signed.items() if g not in stated]
    while count < len(used):
        count, used = len(used), used.union(*(own for keys, own in links if keys & used))
    for copy in (copy for copy in case.pending if copy.variable not in used):
        case = case.without(copy)
    return replace(
        case,
        equalities={key: h for key, h in case.equalities.items() if zero[key] & used},
        given=tuple(g for g in case.given if signed[g] & used),
        pending=tuple(copy for copy in case.pending if copy.variable in used),
    ), used


def _at_simple_zeros(goal: Goal, _: LagrangeMultipliers | None) -> Refutation | None:
    """A radicand may touch zero, as a rule at points with short coordinates."""
    radicand, variables = -goal.facts.inequalities[goal_of(goal.facts)], goal.side.variables
    loss, zeros = Polys.of([radicand / magnitude(radicand)], variables), []
    for minimum in goal.known.region.minima(loss, _STARTS, ties=True):
        for distance in (1e-2, 1e-6) if minimum.value < 1e-9 else ():
            simple = (simplest_near(value, distance) for value in minimum.point.tolist())
            zero = dict(zip(variables, map(radicand.context().constant, simple), strict=True))
            zeros += [zero] if zero not in zeros and is_zero(goal.facts, zero) else []
    return prove(replace(goal, tight=Tightness(zeros)))
