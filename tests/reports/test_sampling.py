import numpy as np
import pytest
import sympy

import exactspp as spp
from exactspp.reports import sampling

x = sympy.symbols("x1:4")


def diamond(variables):
    return spp.Domain(variables, [sum(map(sympy.Abs, variables)) <= 1])


@pytest.mark.parametrize("domain", [spp.simplex, spp.sphere, spp.ball, spp.cube, diamond])
def test_a_path_stays_in_the_set(domain):
    problem = spp.Problem(sum(x), domain(x))
    sampler, side = sampling.Sampler(problem), problem.sides[0]
    points = sampling.path(sampler, side, np.array([0.0, 1.0, 0.0]), 0)
    assert len(points) > 10
    assert sampler.violation(side, points).max() < 1e-8
    assert (np.diff(points[:, 0]) > 0).all()


@pytest.mark.parametrize(
    ("rule", "ends"),
    [
        ("x^2 <= 9", [-3, 3]),
        ("abs(x - 1) <= 2", [-1, 3]),
        ("sqrt(x) <= 2", [0, 4]),
        ("1/x >= 1", [0, 1]),
        ("abs(x) == 2", [-2, 2]),
    ],
)
def test_the_window_covers_the_set_and_evaluates_only_in_it(rule, ends):
    problem = spp.Problem("x", spp.Domain(["x"], [rule]))
    sampler, side = sampling.Sampler(problem), problem.sides[0]
    places = sampling.window(sampler, side, [])[1]
    places = places[~np.isnan(places)]
    assert places[[0, -1]] == pytest.approx(ends, abs=0.01)
    assert sampler.violation(side, places[:, None]).max() < 1e-6


def test_a_mark_on_the_only_end_leaves_room():
    problem = spp.Problem("x", spp.Domain(["x"], ["x >= sqrt(2)"]))
    values, _ = sampling.window(sampling.Sampler(problem), problem.sides[0], [2**0.5])
    assert values[-1] > 2


def test_values_are_those_of_the_stated_objective():
    objective = "1000*max(x, y)/sqrt(y) + 7"
    problem = spp.Problem(objective, spp.space(["x"]), spp.Domain(["y"], ["y >= 1"]))
    sampler, (first, second) = sampling.Sampler(problem), problem.sides
    assert sampler.objective(first, np.array([[2.0], [6.0]]), np.array([4.0])).tolist() == [
        2007,
        3007,
    ]
    assert sampler.objective(second, np.array([[4.0]]), np.array([6.0])) == [3007]
