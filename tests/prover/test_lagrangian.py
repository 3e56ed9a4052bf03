import pytest
from prover.goals import ONE, goal_at, minimising, refutes

from exactspp.prover import lagrangian
from exactspp.prover.identities.tightness import LagrangeMultipliers


def test_multipliers_are_exact():
    goal = goal_at(minimising("a/3 + 2*b", "a b", "a + b == 1", "b >= 0", "a >= -5"), 1, 0)
    found = lagrangian.exact_multipliers(goal.facts, range(2))
    assert found == LagrangeMultipliers((ONE / 3,), {0: 5 * ONE / 3})


@pytest.mark.parametrize(
    ("objective", "point", "is_convex"),
    [("a + 0*b", (0, 0), True), ("a + (a - b)^2", (0, 0), True), ("a - b^2", (0, 0), False)],
)
def test_only_a_convex_lagrangian_is_a_proof(objective, point, is_convex):
    facts = goal_at(minimising(objective, "a b", "a >= 0"), *point).facts
    identity = lagrangian.convex_identity(facts, lagrangian.exact_multipliers(facts, range(2)))
    assert refutes(identity, facts) == is_convex


def test_a_line_of_ties_gives_further_zeros():
    facts = goal_at(minimising("(a - 2*b)^2", "a b"), 0, 0).facts
    zeros, _ = lagrangian.degeneracy(facts, LagrangeMultipliers((), {}), range(2))
    assert zeros and all(zero[0] == 2 * zero[1] != 0 for zero in zeros)


def test_a_zero_is_feasible_and_ties():
    facts = goal_at(minimising("(a^2 - 1)^2 + b^2", "a b", "b >= 0"), 1, 0).facts
    steps = [(-2, 0), (-1, 0), (0, -1)]
    verdicts = [lagrangian.is_zero(facts, {0: a * ONE, 1: b * ONE}) for a, b in steps]
    assert verdicts == [True, False, False]


@pytest.mark.parametrize(("constraints", "count"), [([], 1), (["a >= 2*b"], 1), (["b >= 0"], 0)])
def test_a_flat_direction_must_be_tangent_to_the_set(constraints, count):
    facts = goal_at(minimising("(a - 2*b)^2 + b^4", "a b", *constraints), 0, 0).facts
    zeros, flat = lagrangian.degeneracy(facts, LagrangeMultipliers((), {}), range(2))
    assert not zeros and [line[0] - 2 * line[1] for line in flat] == [0] * count
