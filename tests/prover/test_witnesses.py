import pytest
from flint import fmpq
from prover.goals import minimising

from exactspp.prover.identities.scalars import approx_floats
from exactspp.prover.witnesses import exact_points
from exactspp.recognition.rationals import exactly

STEP = fmpq(1, 1000)


def near(constraints, *point):
    problem = minimising("0", "a b", *constraints)
    wanted = [(problem.sides[0], tuple(map(exactly, point)))]
    constants, (found,) = exact_points(problem, wanted, STEP)
    if found is not None:
        assert approx_floats(constants, found) == pytest.approx(point, abs=0.02)
    return constants, found


def test_an_inner_point_is_rounded_to_simple_fractions():
    assert near(["a^2 + b^2 <= 1"], 0.33334, -0.5001)[1] == (fmpq(1, 3), fmpq(-1, 2))


def test_a_point_just_outside_moves_in():
    _, (a, b) = near(["a^2 + b^2 <= 1"], 0.70712, 0.70712)
    assert (a**2 + b**2).leading_coefficient() <= 1


def test_a_circle_with_rational_points():
    constants, (a, b) = near(["a^2 + b^2 == 1"], 0.5, 0.75**0.5)
    assert not constants.box and a**2 + b**2 == 1


def test_a_circle_without():
    constants, (a, b) = near(["a^2 + b^2 == 3"], 1.0, 2**0.5)
    assert constants.box and constants.reduce(a**2 + b**2) == 3


def test_an_empty_set_has_none():
    assert near(["a^2 + b^2 <= -1"], 0.0, 0.0)[1] is None


def test_a_point_keeps_to_its_branch_of_a_product():
    problem = minimising("a", "a t", "t^2 == (a^2 + 1)^2", "t >= a^2 + 1", "t >= -a^2 - 1")
    near = fmpq(12345, 10**5)
    constants, ((a, t),) = exact_points(
        problem, [(problem.sides[0], (near, near**2 + 1))], fmpq(1, 100)
    )
    assert not constants.reduce(t - a**2 - 1)
