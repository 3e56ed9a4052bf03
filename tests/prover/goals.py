"""Small exact inputs for the prover's tests."""

from dataclasses import replace

import numpy as np
from flint import fmpq

import exactspp as spp
from exactspp import schedule
from exactspp.algebra.drafts import assumed
from exactspp.algebra.layout import slacks_of
from exactspp.algebra.numbering import FactList
from exactspp.checker import facts as rebuild
from exactspp.checker.completeness import check_confinement
from exactspp.checker.facts import Facts
from exactspp.checker.proofs import Block, Reply
from exactspp.checker.refutation import check_refutation
from exactspp.checker.verdict import accept
from exactspp.local.complementarity import refine_point
from exactspp.local.formulas import numeric_problem
from exactspp.local.problem import FloatProblem
from exactspp.local.region import Region
from exactspp.model.constants import Constants
from exactspp.model.polynomials import ring
from exactspp.model.statement import Side
from exactspp.moments.margin import margins
from exactspp.presolve.lifting import Lifting
from exactspp.prover.cases.cells import Cell, End
from exactspp.prover.complete.reduction import Axes
from exactspp.prover.formulas.case import Case
from exactspp.prover.goal import Goal
from exactspp.prover.half import Half
from exactspp.prover.identities.ansatz import Ansatz, Factor, Shape
from exactspp.prover.identities.race import race
from exactspp.prover.identities.tightness import Tightness
from exactspp.prover.prover import Prover
from exactspp.prover.saddle import SaddleAttempt
from exactspp.prover.writer import write

A, B = ring(2).gens()
ONE = A**0
RATIONALS = Constants(2)

# One variable T over ℚ(√2), and one variable U beside the enclosed point (√2, √3).
T, ROOT = ring(2).gens()
FIELD = Constants(1, (ROOT**2 - 2,), ((fmpq(7, 5), fmpq(3, 2)),))
U, TWO, THREE = ring(3).gens()
ENCLOSED = Constants(
    1, (TWO**2 - 2, THREE**2 - 3), ((fmpq(7, 5), fmpq(3, 2)), (fmpq(17, 10), fmpq(7, 4)))
)


def negation(poly, inequalities=(), equalities=(), constants=RATIONALS):
    """The facts whose refutation proves poly ≥ 0 on a set."""
    given = Facts(constants).with_zero(equalities).with_nonnegative(inequalities)
    return given.with_positive(-poly)


def refutes(refutation, facts):
    """The checker decides: it raises if the refutation is wrong."""
    if refutation is not None:
        check_refutation(facts, refutation)
    return refutation is not None


def settles(draft, known):
    """Whether there is a draft. The checker raises if it does not refute the known facts."""
    return draft is not None and refutes(known.numbered(draft), known.facts)


def accepted(problem, proof):
    return accept(write(problem, proof), problem)


def square(*basis, factors=(), weight=1):
    """The block weight·(product of facts)·Σ basisᵢ²."""
    zero = 0 * basis[0]
    return Block(factors, basis, tuple((*[zero] * k, zero + weight) for k in range(len(basis))))


def minimising(objective, variables, *constraints):
    return spp.Problem(objective, spp.Domain(variables.split(), constraints))


def prover_of(problem):
    problem = Lifting(problem).inner_problem if problem.definitions else problem
    numeric = numeric_problem(problem)
    return Prover(problem, [Region(numeric, side) for side in problem.sides])


def goal_at(problem, *point, constants=None, effort=schedule.FIRST):
    """The goal of proving that the minimiser cannot do better than at this point."""
    constants, side = constants or Constants(problem.size), problem.sides[0]
    zero = constants.ring.constant(0)
    point = [zero + value for value in point]
    facts = rebuild.improvement(problem, side, constants, point)
    origin = dict.fromkeys(side.variables, zero)
    return Goal(facts, prover_of(problem).sets[0], effort, point, Tightness([origin]))


def plain_ansatz(facts, *basis):
    """The strict fact plus one sum of squares on these monomials."""
    constants, one = facts.constants, facts.constants.ring.constant(1)
    strict = Shape((0,), Factor(constants, facts.inequalities[0]), ({(): one},))
    return Ansatz(
        facts, (strict, Shape((), Factor(constants, one), tuple({m: one} for m in basis))), ()
    )


def last_margin(ansatz):
    *_, margin = margins(ansatz.matrix, ansatz.sizes, 2000)
    return margin


def finished(search):
    """What a search that yields its costs returns in the end."""
    return race([search])


def above(level, problem, effort=schedule.FIRST):
    """The goal of proving that the objective stays above a level."""
    facts = rebuild.resistance(
        problem, problem.sides[0], fmpq(level), Constants(problem.size), [Reply(())], [fmpq(1)]
    )
    return Goal(facts, prover_of(problem).sets[0], effort)


def outermost(goal):
    """Return handles on the goal's facts, and the cell of its set."""
    known, region = FactList.of(goal.facts), goal.known.region
    return known, Cell.around(
        goal.side, goal.stated(known).inequalities, region.box, region.samples
    )


def part_of(goal, axis, value, is_above):
    """Return the same for one side of a split, whose fact is among the handles."""
    known, cell = outermost(goal)
    above = assumed(known.constants, goal.positions[axis] - value, is_strict=False)
    fact = above if is_above else above.opposite()
    return known.plus(fact), cell.with_end(axis, not is_above, End(value, fact))


def enclosed(problem, *start):
    """The goal at the local minimiser next to a start, as `SaddleAttempt` would state it."""
    refined = refine_point(FloatProblem(problem), np.array(start, dtype=float), 256)
    attempt = SaddleAttempt(prover_of(problem), refined)
    found = attempt._direct
    assert not found.constants.is_field
    goal = goal_at(problem, *found.place, constants=found.constants)
    lagrange = Half(goal.known, found, attempt._sharpened)._given_multipliers()
    return replace(goal, tight=replace(goal.tight, lagrange=lagrange))


def lifted_above(level, problem, *replies):
    """The case of proving that a formula stays above a level against the best of some replies."""
    constants, unknown = (
        Constants(problem.width(len(replies) or 1)),
        (None,) * len(problem.definitions),
    )
    points = [
        Reply((*map(constants.ring.constant, reply),), (), unknown) for reply in replies or [()]
    ]
    facts = rebuild.resistance(problem, problem.sides[0], fmpq(level), constants, points, None)
    return Case.of(facts, slacks_of(facts, len(points), False))


def follows(case):
    """Have the checker confirm each lemma of a case, and return the cuts that are in use."""
    facts = case.facts.only(())
    for fact in case.facts.inequalities:
        if fact.step is not None:
            assert settles(fact.step.proof, facts.plus(fact.step.opposite))
        facts = facts.plus(fact)
    return [cut.polynomial for cut in case.cuts]


def half_at(problem, *start):
    """The first player's half of the proof at the KKT point next to a start."""
    prover = prover_of(problem)
    refined = refine_point(numeric_problem(prover.problem), np.array(start, dtype=float), 256)
    attempt = SaddleAttempt(prover, refined)
    return Half(prover.sets[0], attempt._direct, attempt._sharpened)


def opened(objective, level=2):
    """Return a case without the facts of its last copy, that copy, and the variables."""
    case = lifted_above(level, minimising(objective, "a"))
    return case.without(case.pending[-1]), case.pending[-1], case.facts.constants.ring.gens()


def confines(confinement, facts, count=2):
    """The checker decides whether the first variables are shown to be zero."""
    if confinement is not None:
        check_confinement(facts, confinement, Side(0, range(count), (), ()), None)
    return confinement is not None


def given(*equalities, inequalities=(), constants=RATIONALS):
    return Facts(constants).with_zero(equalities).with_nonnegative(inequalities)


class Blind:
    """A scout in plain axes, which notes the rivals and does nothing about them."""

    def __init__(self, count=2):
        same = {i: {i: fmpq(1)} for i in range(count)}
        self.axes, self.samples, self.seen = Axes(same, same), np.zeros((1, count)), []

    def examine(self, rivals):
        self.seen += rivals.round(4).tolist()
