import json

import pytest
import sympy
from prover.goals import A, B, goal_at, minimising, refutes

import exactspp as spp
from exactspp.prover.lagrangian import exact_multipliers
from exactspp.prover.written import residuals, written_identity


def proved(problem, *point):
    goal = goal_at(problem, *point)
    lagrange = exact_multipliers(goal.facts, goal.side.variables)
    return refutes(
        written_identity(problem, goal.side, goal.facts, goal.point, lagrange), goal.facts
    )


@pytest.mark.parametrize(
    ("objective", "constraints", "point"),
    [
        ("(a - (b + 1)^20)^2 + b^2", [], (1, 0)),
        ("(a + 3*b)^2 + 2*(a - b)^4", [], (0, 0)),
        ("(a - b^3)^2 - 4*(a - b^3) + b^2", [], (2, 0)),
        ("(a - b^3)^2 + a^2 + a*b + b^2 + b", ["b >= 0"], (0, 0)),
    ],
)
def test_written_squares_need_no_solver(objective, constraints, point):
    assert proved(minimising(objective, "a b", *constraints), *point)


@pytest.mark.parametrize("objective", ["a^2 + b^2 - (a^2 - b)^2", "(a^2 - b)^2 - b^2 + a^5"])
def test_squares_that_are_not_the_whole_story(objective):
    assert not proved(minimising(objective, "a b"), 0, 0)


def test_residuals_are_the_outer_squares():
    assert residuals(minimising("7 + (a^2 - b)^2 + 3*(b - 2)^4", "a b")) == [A**2 - B, (B - 2) ** 2]
    assert residuals(minimising("(a^2 - b)^2 + a", "a b")) == []


def test_sympy_keeps_its_squares_too():
    a, b = sympy.symbols("a b")
    assert residuals(spp.Problem((a - b**3) ** 2 + 1, spp.space([a, b]))) == [A - B**3]


def test_irrational_zeros_are_described_by_their_residuals():
    problem = minimising("(a^3 - b - 1)^2 + (b^3 + b + c - 3)^2 + (c^5 + c - a)^2", "a b c")
    (pair, *_) = json.loads(spp.solve(problem).certificate.text)["proof"]["pairs"]
    assert [len(equation) for equation in pair["constants"]["equations"]] == [3, 4, 3]
    assert [len(block["basis"]) for block in pair["refutations"][0]["blocks"]] == [1, 1, 1]
