import pytest
from catalogue import presolved
from prover.goals import minimising

from exactspp.model.polynomials import terms, text, variables_of


def inner(objective, variables, *constraints):
    problem = presolved(minimising(objective, variables, *constraints)).inner
    return problem, {text(g, problem.names) for g in problem.sides[0].constraints}


SKEWED = ["a/5 + c + 2 >= 0", "3*a + c - 2 >= 0", "a - 10*b >= 1", "21*a/5 - 10*b + 2*c == 2"]


@pytest.mark.parametrize("redundant", [[], ["-1000 <= a <= 1000", "-1000 <= b <= 1000", "c <= 99"]])
def test_a_skewed_simplex_becomes_the_standard_one(redundant):
    assert inner("a*b + c", "a b c", *redundant, *SKEWED)[1] >= {"a", "b", "c", "a + b + c - 1"}


def test_a_skewed_box_and_an_ellipse_get_their_own_axes():
    problem, _ = inner("a*b", "a b", "(a + 7*b)^2 <= 1", "(2*a + 13*b - 1)^2 <= 4")
    assert [variables_of(g) for g in problem.sides[0].constraints] == [{0}, {1}]
    problem, _ = inner("a*b", "a b", "(a + 100*b)^2 + (a + 101*b)^2 <= 1")
    assert [len(g) for g in problem.sides[0].constraints] == [3]


def test_a_generous_half_plane_does_not_hide_an_ellipse():
    ellipse = "(a + 100*b - 7)^2 + (a + 101*b)^2 <= 1"
    problem, _ = inner("a*b", "a b", "a - 3*b <= 1e6", ellipse)
    assert [m for m, _ in terms(problem.sides[0].constraints[1])] == [(0, 0), (1, 1), ()]


def test_without_constraints_the_objective_gives_the_axes():
    problem, _ = inner("(a + 2*b - 1)^4*(3*a - b)^2 + (3*a - b)^2", "a b")
    assert len(problem.polynomial) == 2


def test_variables_with_bounds_of_their_own_stay():
    problem = minimising(
        "a*b - c", "a b c", "0 <= a <= 1", "0 <= b <= 1", "c >= 0", "a + b + c <= 2"
    )
    assert presolved(problem).coordinates.is_plain


def test_axes_that_would_ruin_a_sparse_objective_are_not_taken():
    names = [f"x{i}" for i in range(8)]
    slabs = [f"-1 <= {' + '.join(names)} + {name} <= 1" for name in names]
    problem = minimising("x0^4 + x1*x2^3", " ".join(names), *slabs)
    assert not presolved(problem).coordinates.is_skew
