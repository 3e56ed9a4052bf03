import numpy as np
import pytest
from flint import fmpq

import exactspp as spp
from exactspp.kkt.floats import vector
from exactspp.local.choice import Forms
from exactspp.local.complementarity import approx_kkt_point, refine_point
from exactspp.local.formulas import numeric_problem
from exactspp.local.region import Region

BUMP = "(1 - x^2)^40"  # its terms reach 10¹¹, and its values 1


@pytest.mark.parametrize(
    ("objective", "is_written"),
    [
        ("100*(y - x^2)^2 + (1 - x)^2", False),  # the few terms are cheaper, and as good
        (f"{BUMP} + y", True),  # more accurate
        ("(9 + x/9 + y/9)^40", True),  # cheaper
        ("(2 + x)^0.67*(2 + y)^(-0.71)", True),
        ("(x + y + 1000000)^3 - (x + 1000000)^3 - 3*y*(x + 1000000)^2", False),  # it cancels
    ],
)
def test_the_estimate_weighs_cost_and_accuracy(objective, is_written):
    problem = spp.Problem(objective, spp.cube(["x", "y"]))
    assert (Forms(problem).objective is not None) == is_written


def test_a_loss_has_the_scale_of_its_values_and_not_of_its_coefficients():
    problem = spp.Problem(f"{BUMP} + x*y - y^2", spp.cube("x"), spp.cube("y"))
    numeric, point = numeric_problem(problem), np.array([0.95, 0.25])
    assert fmpq(1, 4) <= numeric.scale <= 4
    exact = float(numeric.precise_value(vector(point), 64))
    assert numeric.value(point) == pytest.approx(exact, abs=1e-14)
    x, y = problem.sides
    mean = numeric.mean_loss(y, np.array([[0.95], [0.95]]), np.array([0.5, 0.5]))
    assert mean.values(point[1:]) == pytest.approx(-exact, abs=1e-14)
    moved = numeric.map_losses(x, [[problem.ring.gen(0) - fmpq(7, 10)]])
    assert moved.values(point[:1]) == pytest.approx(exact, abs=1e-14)


def test_local_search_finds_a_minimum_that_the_polynomial_drowns():
    problem = spp.Problem(f"{BUMP} + (x - 9/10)^2", spp.cube("x"))
    numeric, side = numeric_problem(problem), problem.sides[0]
    best, *_ = Region(numeric, side).minima(numeric.losses(side, np.zeros((1, 0))), 4)
    assert best.point == pytest.approx([0.9], abs=1e-6)


def test_newtons_method_meets_a_constraint_that_the_polynomial_drowns():
    domain = spp.Domain(["x", "y"], [f"y >= {BUMP} + x^2", "x <= 9/10"])
    numeric = numeric_problem(spp.Problem("y - 3*x", domain))
    point = approx_kkt_point(numeric, np.array([0.9, 0.81]) + 1e-5)
    assert point == pytest.approx([0.9, 0.81], abs=1e-9)
    assert abs(refine_point(numeric, point, 200).point[0] - fmpq(9, 10)) < fmpq(1, 2**190)
