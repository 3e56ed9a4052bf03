"""A case whose definitions are gone, or are variables, as a goal for the strategies."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

from exactspp import schedule
from exactspp.algebra.drafts import Draft
from exactspp.algebra.layout import cut_after
from exactspp.algebra.rewriting import Renumbering, rewritten
from exactspp.checker.facts import Facts
from exactspp.checker.proofs import Refutation
from exactspp.model.polynomials import Poly, fingerprint
from exactspp.prover.formulas.case import Case
from exactspp.prover.formulas.chart import Chart
from exactspp.prover.formulas.elimination import Elimination
from exactspp.prover.formulas.probes import Probes
from exactspp.prover.goal import Goal
from exactspp.prover.identities.race import limited, race
from exactspp.prover.identities.refute import IdentitySearch
from exactspp.prover.identities.scalars import approx_floats
from exactspp.prover.identities.tightness import SLACK, LagrangeMultipliers, Tightness, Zero
from exactspp.prover.lagrangian import is_zero
from exactspp.prover.sets import KnownSet
from exactspp.prover.strategies import prove
from exactspp.schedule import Effort

_CHEAP = 150  # as `race` counts
_LITTLE = replace(schedule.FIRST, programs=5, bits=0)
Tight = Callable[[Goal, LagrangeMultipliers | None], Refutation | None]


@dataclass(frozen=True)
class Leaves:
    """Finishes the cases of one proof, in which some variables are free."""

    variables: Sequence[int]
    effort: Effort
    known: KnownSet | None = None  # if the facts begin with the constraints of this set
    place: Sequence[Poly] | None = None  # if the variables are a displacement from there
    tight: Tight | None = None  # for a case that has a goal
    ties: Sequence[Zero] = ()  # other displacements that may leave the goal at zero
    memory: dict[object, Refutation] = field(default_factory=dict)  # of goals without constants

    def refutation(self, case: Case) -> Draft | None:
        facts, known, listed = case.facts, self.known, case.in_use()
        if not (known or self.variables or case.kept):
            return self.cheaply(case)
        if known and not case.kept and case.given == facts.inequalities[: cut_after(known.side)]:
            into = Renumbering(facts.constants, known.problem.size)
            inward: Callable[[Poly], Poly] = into
            outward: Callable[[Poly], Poly] = into.inverse()
            point = self.place and list(map(into, self.place[: known.problem.size]))
            ties: list[Zero] = [{i: into(tie[i]) for i in self.variables} for tie in self.ties]
        else:
            chart = Chart(case, [*self.variables, *(c.variable for c in case.kept)], self.place)
            into, inward, outward = chart.renumbering, chart.inward, chart.outward
            known, point, listed = chart.known, chart.point, listed.only(chart.given + chart.cuts)
            ties = list(map(chart.displacement, self.ties))
        strict = [listed.number_of(case.goal)] if self.tight and case.goal else []
        is_strict = bool(strict)
        local = Facts(
            into.constants,
            tuple(inward(h.polynomial) for h in listed.equalities),
            tuple(inward(g.polynomial) for g in listed.inequalities),
            frozenset(strict),
        )
        zeros = [tie for tie in ties if is_strict and is_zero(local, tie)]
        goal, lagrange = Goal(local, known, self.effort, point, Tightness(zeros)), None
        if balance := case.balance:
            zero = facts.constants.ring.constant(0)
            lagrange = LagrangeMultipliers(
                tuple(into(balance.equalities.get(h, zero)) for h in case.equalities),
                {
                    listed.number_of(g): into(m)
                    for g, m in balance.inequalities.items()
                    if m and g in listed.inequalities
                },
            )
        polys = (*local.equalities, *local.inequalities)
        key = local.constants.first, len(local.equalities), local.strict, *map(fingerprint, polys)
        found = self.memory.get(key) or (
            self.tight(goal, lagrange) if self.tight and is_strict else prove(goal)
        )
        if found and not local.constants.box:
            self.memory[key] = found
        return None if found is None else listed.attached(rewritten(found, outward))

    def cheaply(self, case: Case) -> Draft | None:
        """Try some small identities of the facts as they stand."""
        found = race([limited(IdentitySearch(case.to_search(), SLACK).thorough(_LITTLE), _CHEAP)])
        return None if found is None else case.in_use().attached(found)


def eliminated(case: Case, known: KnownSet, leaves: Leaves) -> Refutation | None:
    """Refute facts about one player's set and copies of definitions."""
    variables, points = known.side.variables, known.region.samples
    if leaves.place:
        points = points - approx_floats(case.facts.constants, [leaves.place[i] for i in variables])
    found = Elimination(leaves, Probes(case.facts.facts, variables, points)).refutation(case)
    return None if found is None else case.facts.numbered(found)
