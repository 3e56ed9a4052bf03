import pytest
from prover.goals import goal_at, minimising, refutes

from exactspp.prover.lagrangian import exact_multipliers
from exactspp.prover.tangents import by_tangents

CONE = ["t^2 == a^2 + b^2", "t >= 0"]


def tangents(objective, *point, constraints=CONE):
    facts = goal_at(minimising(objective, "a b t", *constraints), *point).facts
    return refutes(by_tangents(facts, exact_multipliers(facts, range(3)), range(3)), facts)


def test_a_norm_gives_way_to_its_tangent():
    assert tangents("5*t + (a - 9/2)^2 + (b - 6)^2", 3, 4, 5)


def test_a_constant_under_the_root_is_allowed():
    assert tangents("3*t - 2*a - 2*b", 2, 2, 3, constraints=["t^2 == a^2 + b^2 + 1", "t >= 0"])


@pytest.mark.parametrize(("slope", "is_least"), [("0.79", True), ("0.81", False)])
def test_an_apex_takes_the_planes_that_the_slope_asks_for(slope, is_least):
    assert tangents(f"t + 0.6*a + {slope}*b", 0, 0, 0) == is_least


def test_a_radicand_that_is_not_convex_has_no_tangent():
    assert not tangents("t", 0, 0, 1, constraints=["t^2 == 1 + a^2 - b^2", "t >= 0"])
