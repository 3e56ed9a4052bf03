import pickle
from itertools import permutations

import pytest
import sympy

import exactspp as spp

x, y, z = sympy.symbols("x y z")
X = spp.Domain([x, z], ["max(x, z, 1/x) == 1", "sqrt(x) + abs(z) <= sqrt(2)"])
Y = spp.Domain(y, ["y^(1/3) >= -1", "y/y <= 2"])


@pytest.mark.parametrize(
    "objective",
    [
        "x*y",
        "sqrt(x)*y + sqrt(2)",
        "sqrt(y)^2 + sqrt(x)*sqrt(z)",
        "x*(1/x) + (x/y)*(y/z) - 2*(x/y)",
        "x + 0/(y - 1)",
        "abs(y)*abs(y)",
        "(y^(2/3))^(3/2) + (1 - sqrt(2))^(1/3)",
        "max(abs(y - 1), abs(x), min(z, y, x, 0), abs(z), 3)",
        "max(max(z, y), x)",
    ],
)
def test_a_problem_is_given_back(objective):
    problem = spp.Problem(objective, X, Y)
    assert (problem.minimize, problem.maximize) == (X, Y)
    domains = (spp.Domain(d.variables, d.constraints) for d in (X, Y))
    for again in (spp.Problem(problem.objective, *domains), pickle.loads(pickle.dumps(problem))):
        assert again == problem and hash(again) == hash(problem)


@pytest.mark.parametrize(
    "objective",
    [
        x / y**2 - 3 * z / (1 + x**2),
        sympy.sqrt(2) * x + y ** sympy.Rational(3, 2) + sympy.cbrt(2),
        sympy.Max(x, y, z, 1) + abs(x - y) * sympy.Min(z, 0),
    ],
    ids=str,
)
def test_the_objective_has_the_usual_form_of_sympy(objective):
    assert spp.Problem(objective, X, Y).objective == objective


def test_an_odd_root_is_given_back_as_the_real_root():
    assert spp.Problem("y^(1/3)", maximize=Y).objective.subs(y, -8) == -2


def test_either_player_may_be_left_out():
    low, high = spp.Problem(y, Y), spp.Problem(y, maximize=Y)
    assert (low.minimize, low.maximize, high.minimize, high.maximize) == (Y, None, None, Y)
    assert low != high == spp.Problem(high.objective, high.minimize, high.maximize)
    assert pickle.loads(pickle.dumps(high)) == high
    with pytest.raises(spp.InputError, match="One of the two may be left out"):
        spp.Problem(1)


def test_the_order_of_constraints_does_not_matter():
    rules = [
        "max(sqrt(x), abs(z), abs(x)) <= 2",
        "abs(z)/x >= sqrt(3)",
        "min(1/z, abs(x)) == sqrt(2)",
    ]
    problems = {spp.Problem("abs(x)", spp.Domain([x, z], order)) for order in permutations(rules)}
    assert len(problems) == 1


def test_problems_with_other_definitions_differ():
    objectives = ["abs(x)", "abs(z)", "sqrt(x)", "x^(1/3)", "max(x, z)", "min(x, z)", "x/z", "z/x"]
    assert len({spp.Problem(objective, spp.space([x, z])) for objective in objectives}) == 8
