from dataclasses import replace

import numpy as np
import pytest
from flint import fmpq
from prover.goals import A, above, enclosed, finished, goal_at, minimising, refutes

from exactspp import schedule
from exactspp.checker.proofs import Split
from exactspp.prover.cases.branching import Cases
from exactspp.prover.identities.race import Hopeless

HARDER = schedule.LEVELS[1]


def by_cases(goal):
    return finished(Cases(goal).refutation())


def with_cuts(radius):
    """No point of [0, 1] is further than `radius` from all of 0, 1/20, ..., 1."""
    goal = above(0, minimising("a", "a b", "0 <= a <= 1", "0 <= b <= 1"))
    cuts = [(A - fmpq(k, 20)) ** 2 - radius**2 for k in range(21)]
    return replace(
        goal, facts=replace(goal.facts, inequalities=(*goal.facts.inequalities[:4], *cuts))
    )


def test_many_cuts():
    goal = with_cuts(fmpq(1, 30))
    found = by_cases(goal)
    assert isinstance(found, Split) and refutes(found, goal.facts)


def test_a_point_that_passes_every_cut_joins_the_samples():
    goal = with_cuts(fmpq(1, 50))
    assert by_cases(goal) is None
    assert np.abs(goal.known.region.samples[0, 0] - np.arange(21) / 20).min() >= 0.02


def test_a_concave_program_in_eight_variables():
    names = [f"x{i}" for i in range(8)]
    objective = " + ".join(f"{40 + i}*{x} - 50*{x}^2" for i, x in enumerate(names))
    knapsack = " + ".join(f"{3 + i * i % 7}*{x}" for i, x in enumerate(names)) + " <= 17"
    problem = minimising(objective, " ".join(names), knapsack, *(f"0 <= {x} <= 1" for x in names))
    goal = goal_at(problem, 1, 1, 0, 1, 1, 0, 0, 0, effort=HARDER)
    assert refutes(by_cases(goal), goal.facts)


def test_an_enclosed_minimiser_on_a_disc():
    problem = minimising("a^3*b - a*b + a/3 + b/7", "a b", "a^2 + b^2 <= 1")
    goal = replace(enclosed(problem, -0.6, -0.8), effort=HARDER)
    assert refutes(by_cases(goal), goal.facts)


def test_the_work_is_limited():
    goal = with_cuts(fmpq(1, 30))
    assert by_cases(replace(goal, effort=replace(goal.effort, case_work=10))) is None


def test_a_tie_that_was_not_known_is_found_and_heeded():
    problem = minimising("-a^2 + b", "a b", "-1 <= a <= 1", "0 <= b <= 1")
    goal = goal_at(problem, 1, 0)
    assert refutes(by_cases(goal), goal.facts)
    assert goal.known.region.samples[0].tolist() == [-1, 0]


def test_a_plainly_better_point_ends_the_race():
    goal = goal_at(minimising("-a^2 + a/2 + b", "a b", "-1 <= a <= 1", "0 <= b <= 1"), 1, 0)
    with pytest.raises(Hopeless):
        list(Cases(goal).refutation())
