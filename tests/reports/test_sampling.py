import numpy as np
import pytest
import sympy

import exactspp as spp
from exactspp.local.problem import FloatProblem
from exactspp.reports import sampling

x = sympy.symbols("x1:4")


@pytest.mark.parametrize("domain", [spp.simplex, spp.sphere, spp.ball, spp.cube])
def test_a_path_stays_in_the_set(domain):
    problem = spp.Problem(sum(x), domain(x))
    numeric, side = FloatProblem(problem), problem.sides[0]
    points = sampling.path(numeric, side, np.array([0.0, 1.0, 0.0]), 0)
    assert len(points) > 10
    assert numeric.violation(side, points).max() < 1e-8
    assert (np.diff(points[:, 0]) > 0).all()


def test_the_window_covers_the_set_and_values_are_in_the_users_units():
    problem = spp.Problem(1000 * x[0] + 7, spp.Domain(x[:1], [x[0] ** 2 <= 9]))
    numeric, side = FloatProblem(problem), problem.sides[0]
    values, feasible = sampling.window(numeric, side, [])
    assert values[feasible][[0, -1]] == pytest.approx([-3, 3], abs=0.05)
    assert sampling.objective(numeric, side, np.array([2.0]), np.zeros((1, 0))) == [2007]
