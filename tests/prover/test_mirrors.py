import numpy as np
from prover.goals import A, B, goal_at, minimising, refutes

import exactspp as spp
from exactspp import schedule
from exactspp.prover.identities.refute import refute
from exactspp.prover.mirrors import mirrors


def found(objective, point, tie, *constraints):
    problem = minimising(objective, "a b", *constraints)
    goal = goal_at(problem, *point)
    return goal, mirrors(goal.facts.constants, goal.known, goal.facts, goal.point, [np.array(tie)])


def test_half_a_proof_is_reflected_onto_the_other_half():
    goal, (mirror,) = found("(a^2 - 1)^2 + b^2", (1, 0), (-1.0, 0), "-2 <= a <= 2")
    assert mirror.divider == 2 * A + 2
    half = refute(goal.facts.with_nonnegative([mirror.divider]), schedule.FIRST, goal.tight)
    assert refutes(mirror.completed(goal.facts.constants, goal.facts, half), goal.facts)


def test_a_swap_of_variables_is_a_mirror():
    _, (mirror,) = found("(a*b - 2)^2 + (a + b - 3)^2", (2, 1), (1.0, 2))
    assert mirror.divider == A - B + 1


def test_a_tie_that_no_symmetry_explains():
    assert found("(a^2 - 1)^2*(a^2 + a + 1) + b^2", (1, 0), (-1.0, 0))[1] is None
    assert found("(a^2 - 1)^2 + b^2", (1, 0), (-1.0, 0), "a <= 2")[1] is None


def test_an_active_constraint_and_a_zero_coordinate_are_reflected_at_an_enclosed_point():
    sphere = "a^2 + b^2 + c^2 + d^2 == 1"
    problem = minimising("a*b + b*c/2 + a^2/3 + c^2/5 + a*d", "a b c d", sphere, "d == 0")
    result = spp.solve(problem, time_limit=60)
    assert len(result.points) == 2 and '"split"' in result.certificate.text
