import pickle
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import sympy

from exactspp.inputs.domain import Domain, ball, simplex, space
from exactspp.model.errors import InputError, LimitError
from exactspp.public.problem import Problem, load

EXAMPLES = sorted((Path(__file__).parents[2] / "examples" / "paper").glob("*.toml"))
x, y = sympy.symbols("x1:3", real=True), sympy.symbols("y1:3")


def game(objective):
    return Problem(objective, simplex(x), ball(y))


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_views_rebuild_the_problem(path):
    problem = load(path)
    again = Problem(problem.objective, problem.minimize, problem.maximize, name=problem.name)
    assert str(again) == str(problem)
    assert pickle.loads(pickle.dumps(again)) == problem


def test_views_use_the_callers_symbols():
    problem = pickle.loads(pickle.dumps(game("x1*y2")))
    assert problem.objective == x[0] * y[1]
    assert (problem.minimize.variables, problem.maximize) == (x, ball(y))
    assert Problem(x[0], space(x)).maximize is None


def test_data_needs_no_ceremony():
    payoff = np.array([[0.1, 2], [0, -3]])
    expected = game("x1*y1/10 + 2*x1*y2 - 3*x2*y2")
    matrix = sympy.Matrix(x).T * sympy.Matrix(payoff) * sympy.Matrix(y)
    for objective in (np.array(x) @ payoff @ np.array(y), matrix, matrix.as_immutable()):
        assert game(objective) == expected
    assert game(sympy.Poly(expected.objective, *x)) == expected
    assert game(np.int64(3)) == game("3")


def test_fractions_and_mixed_libraries():
    thirds = np.array([[Fraction(1, 3), 0], [0, Fraction(2, 3)]])
    expected = game("x1*y1/3 + 2*x2*y2/3")
    assert game(np.array(x) @ thirds @ np.array(y)) == expected
    assert game(sympy.Matrix(x).T @ thirds @ sympy.Matrix(y)) == expected


def test_squared_norms_are_polynomials():
    assert game(sympy.Matrix([y[0] - 1, y[1]]).norm() ** 2) == game("(y1 - 1)^2 + y2^2")


def test_matrix_inequalities_row_by_row():
    rows = map(sympy.Le, np.array([[1, 0.5], [0, 2]]) @ np.array(y), np.array([1, 3]))
    assert Domain(y, rows) == Domain(y, ["y1 + y2/2 <= 1", "2*y2 <= 3"])


def test_indexed_entries_are_refused_plainly():
    entry = sympy.IndexedBase("z")[0]
    for make in (lambda: space([entry]), lambda: game(entry), lambda: Domain(y, entry >= 0)):
        with pytest.raises(InputError, match="Indexed"):
            make()


@pytest.mark.parametrize(
    ("objective", "message"),
    [
        (sympy.sin(x[0]), "objective: it holds sin"),
        (abs(y[0]) ** 3, "it holds Abs"),
        (sympy.pi * x[0], "rational coefficients"),
        (sympy.I * x[0], "rational coefficients"),
        (sympy.sqrt(2) * x[0], "whole number"),
        (x[0] / y[0], "divides by a variable"),
        (sympy.oo * x[0], "not a"),
        (sympy.Symbol("t"), "not a declared variable"),
        (sympy.Dummy("y1"), "two different symbols"),
        (sympy.Symbol("y1", positive=True), "assumed"),
        (sympy.Matrix(x), "shape"),
        (x[0] >= 0, "only polynomials"),
        (sympy.Poly(y[0] + 4, modulus=5), "only polynomials"),
        (None, "not a rational number"),
    ],
    ids=str,
)
def test_bad_objectives(objective, message):
    with pytest.raises(InputError, match=message):
        game(objective)


def test_bad_players():
    with pytest.raises(InputError, match="both players"):
        Problem(0, space(x), space(x))
    with pytest.raises(InputError, match="must be domains"):
        Problem(0, x, y)


def test_limits():
    deep = x[0]
    for _ in range(500):
        deep = sympy.Add(deep, deep, evaluate=False)
    huge = sympy.Pow(9, 10**12, evaluate=False)
    for objective in (x[0] ** 999_999_999, (sum(x + y) + 1) ** 200, huge, deep):
        with pytest.raises(LimitError):
            game(objective)


def test_shared_subexpressions_are_read_once():
    doubled = x[0]
    for _ in range(80):
        doubled = sympy.Add(doubled, doubled, evaluate=False)
    assert game(doubled) == game("2^80*x1")
