"""What is left when no linear equalities pin the displacement: refute that it has a length."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np

from exactspp import schedule
from exactspp.algebra.drafts import Draft, Inequality, Sum, Term, assumed, lemma
from exactspp.algebra.layout import goal_of
from exactspp.algebra.linear import as_poly
from exactspp.algebra.numbering import FactList
from exactspp.checker.facts import Facts
from exactspp.model.polynomials import Poly, total, variables_of
from exactspp.model.statement import Side
from exactspp.prover.complete.deduction import Deduction, every
from exactspp.prover.complete.pins import find_pins
from exactspp.prover.complete.reduction import Axes, Reduction
from exactspp.prover.complete.rivals import approx_rivals
from exactspp.prover.complete.sums import absurdity
from exactspp.prover.formulas.case import Case
from exactspp.prover.formulas.elimination import Elimination
from exactspp.prover.formulas.probes import Probes
from exactspp.prover.identities.refute import refute
from exactspp.prover.identities.scalars import approx_floats, at_origin
from exactspp.prover.identities.tightness import SLACK, LagrangeMultipliers, Tightness
from exactspp.schedule import Effort


class Scout(Protocol):
    """What a search knows about one player, in displacements from one of its points."""

    @property
    def axes(self) -> Axes: ...
    @property
    def samples(self) -> np.ndarray: ...

    def examine(self, rivals: np.ndarray) -> None:
        """Look at points that the facts fail to exclude, and raise if that changes anything."""


@dataclass(frozen=True)
class Remainder:
    """Finishes the confinements of one cell with semidefinite programs."""

    side: Side
    width: int  # the variables from this one on are copies for replies
    scout: Scout
    effort: Effort

    def confinement(self, known: FactList, spent: Collection[Poly]) -> Draft | None:
        """The `spent` facts follow from the others, and would only make a program singular."""
        facts = known.facts
        ring, variables = facts.constants.ring, self.side.variables
        reduction = Reduction(self._case(known, spent, ()).to_search(), self.scout.axes)
        if len(_variables(reduction.facts)) > schedule.MOST_CONFINED_VARIABLES:
            return None
        steps = [reduction.inward(ring.gen(i)) for i in variables]
        self.scout.examine(approx_rivals(reduction.facts, steps))
        lengths = [as_poly(ring, self.scout.axes.new[i]) for i in variables]
        free = list(filter(reduction.inward, lengths))
        lengths = free if free and find_pins(facts.with_zero(free), variables) else lengths
        norm = total(ring, (length * length for length in lengths))
        moved = assumed(known.constants, norm, is_strict=True)
        case = self._case(known.plus(moved), spent, [moved])
        if case.pending:
            found = Elimination(self, Probes(facts, variables, self.scout.samples)).refutation(case)
        else:
            found = self.refutation(case)
        if found is None:
            return None
        at_rest, deduction = lemma(moved, found), Deduction(known)
        squares = list(map(Term.square, lengths))
        deduction.add(Sum.of([*squares, Term.multiple(ring.constant(1), at_rest)]), every(squares))
        pins = find_pins(deduction.known.facts, variables)
        return None if pins is None else deduction.known.attached_pins(pins)

    def _case(self, facts: FactList, spent: Collection[Poly], cuts: Sequence[Inequality]) -> Case:
        case = Case.among(facts, cuts)
        useless = [facts.constants.ring.constant(0), *spent]
        return replace(
            case,
            equalities={h: h for h in facts.equalities if h.polynomial not in useless},
            given=tuple(g for g in case.given if g.polynomial not in spent),
            pending=tuple(copy for copy in case.pending if copy.variable >= self.width),
        )

    def refutation(self, case: Case) -> Draft | None:
        reduction = Reduction(case.to_search(), self.scout.axes)
        facts, tight = reduction.facts, SLACK
        constants = facts.constants
        origin = dict.fromkeys(_variables(facts), constants.ring.constant(0))
        if facts.strict and _seems_zero(facts):
            nothing = LagrangeMultipliers(tuple(0 * h for h in facts.equalities), {})
            tight = Tightness([origin], (), None if constants.is_field else nothing)
        found = absurdity(facts) or refute(facts, self.effort, tight)
        return None if found is None else case.in_use().attached(reduction.outward(found))

    cheaply = refutation


def _seems_zero(facts: Facts) -> bool:
    """Whether the origin meets the facts, if the strict one is read as weak."""
    constants = facts.constants
    zero, signed = (
        approx_floats(constants, [at_origin(constants, poly) for poly in polys])
        for polys in (facts.equalities, facts.inequalities)
    )
    return not any(zero) and min(signed) >= 0 and not signed[goal_of(facts)]


def _variables(facts: Facts) -> set[int]:
    used = set().union(*map(variables_of, facts.equalities + facts.inequalities))
    return {i for i in used if i < facts.constants.first}
