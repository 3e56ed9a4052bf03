"""A case whose definitions are gone, or are variables, as a goal for the strategies."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

from exactspp import schedule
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
    tight: Tight | None = None  # for a goal whose last fact is strict
    ties: Sequence[Zero] = ()  # other displacements that may leave that fact at zero
    memory: dict[object, Refutation] = field(default_factory=dict)  # of goals without constants

    def refutation(self, case: Case) -> Refutation | None:
        facts, known = case.facts, self.known
        numbers = [*case.given, *case.cuts]
        if not (known or self.variables or case.kept):
            return self.cheaply(case)
        if known and not case.kept and case.given == tuple(range(len(known.side.inequalities))):
            into = Renumbering(facts.constants, known.problem.size)
            inward: Callable[[Poly], Poly] = into
            outward: Callable[[Poly], Poly] = into.inverse()
            point = self.place and list(map(into, self.place[: known.problem.size]))
            ties: list[Zero] = [{i: into(tie[i]) for i in self.variables} for tie in self.ties]
        else:
            chart = Chart(case, [*self.variables, *(c.variable for c in case.kept)], self.place)
            into, inward, outward = chart.renumbering, chart.inward, chart.outward
            known, point, numbers = chart.known, chart.point, [*chart.given, *chart.cuts]
            ties = list(map(chart.displacement, self.ties))
        is_strict = self.tight is not None and numbers[-1] in facts.strict
        local = Facts(
            into.constants,
            tuple(inward(h.polynomial) for h in case.equalities.values()),
            tuple(inward(facts.inequalities[j]) for j in numbers),
            frozenset([len(numbers) - 1] * is_strict),
        )
        zeros = [tie for tie in ties if is_strict and is_zero(local, tie)]
        goal, lagrange = Goal(local, known, self.effort, point, Tightness(zeros)), None
        if balance := case.balance:
            zero = facts.constants.ring.constant(0)
            lagrange = LagrangeMultipliers(
                tuple(into(balance.equalities.get(j, zero)) for j in case.equalities),
                {
                    numbers.index(j): into(m)
                    for j, m in balance.inequalities.items()
                    if m and j in numbers
                },
            )
        polys = (*local.equalities, *local.inequalities)
        key = local.constants.first, len(local.equalities), is_strict, *map(fingerprint, polys)
        found = self.memory.get(key) or (
            self.tight(goal, lagrange) if self.tight and is_strict else prove(goal)
        )
        if found and not local.constants.box:
            self.memory[key] = found
        return found and case.restored(rewritten(found, outward), numbers)

    def cheaply(self, case: Case) -> Refutation | None:
        """Try some small identities of the facts as they stand."""
        found = race([limited(IdentitySearch(case.in_use(), SLACK).thorough(_LITTLE), _CHEAP)])
        return found and case.restored(found)


def eliminated(case: Case, known: KnownSet, leaves: Leaves) -> Refutation | None:
    """Refute facts about one player's set and copies of definitions."""
    variables, points = known.side.variables, known.region.samples
    if leaves.place:
        points = points - approx_floats(case.facts.constants, [leaves.place[i] for i in variables])
    return Elimination(leaves, Probes(case.facts, variables, points)).refutation(case)
