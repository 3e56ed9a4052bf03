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
    assert str(again).partition(" over ")[2] == str(problem).partition(" over ")[2]
    assert again.name == problem.name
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


def test_a_long_squared_norm_takes_no_definitions():
    z = sympy.symbols("z:2600")
    squares = sympy.Add(*(sympy.Pow(sympy.Abs(v, evaluate=False), 2, evaluate=False) for v in z))
    assert Problem(squares, space(z)).definitions == ()


@pytest.mark.parametrize(
    ("objective", "text"),
    [
        (x[0] * y[0] / (x[1] * y[1] ** 2), "x1*y1/x2/y2^2"),
        (x[0] ** 0.5 + y[0] ** -1.5, "sqrt(x1) + y1^(-3/2)"),
        (sympy.sqrt(2) * x[0] + sympy.GoldenRatio, "sqrt(2)*x1 + (1 + sqrt(5))/2"),
        (sympy.Matrix(y).norm(), "sqrt(y1^2 + y2^2)"),
        (sympy.Matrix([1 - x[0], y[0]]).norm(1), "abs(1 - x1) + abs(y1)"),
        (sympy.Matrix([*x, y[0]]).norm(sympy.oo), "max(abs(x1), abs(x2), abs(y1))"),
        (sympy.Matrix(y).norm(3), "(abs(y1)^3 + abs(y2)^3)^(1/3)"),
        ((sympy.Matrix(y).H * sympy.Matrix(y)), "y1^2 + y2^2"),
        (sympy.Min(y[1], 3, x[0], y[0]), "min(y1, y2, x1, 3)"),
        (sympy.cbrt(y[0]), "y1^(1/3)"),
        (sympy.real_root(x[0] - 1, 3), "(x1 - 1)^(1/3)"),
        (sympy.real_root(1 - x[0], 5) * y[0], "(1 - x1)^(1/5)*y1"),
        (sympy.real_root(x[0], 3) ** 2, "x1^(2/3)"),
        (sympy.real_root(y[0] * y[1] + 1, 3), "(y1*y2 + 1)^(1/3)"),
        (y[0] / sympy.real_root(x[0], 3), "y1/x1^(1/3)"),
        (sympy.real_root(-2, 3), "(-2)^(1/3)"),
        (np.sum(np.abs(np.array(y)) / np.array(x)), "abs(y1)/x1 + abs(y2)/x2"),
        (np.array([sympy.sqrt(3), 0.5]) @ np.array(y) ** 0.5, "sqrt(3)*sqrt(y1) + sqrt(y2)/2"),
    ],
    ids=str,
)
def test_sympy_means_what_text_does(objective, text):
    assert game(objective) == game(text)


def test_symbols_may_have_the_names_of_functions():
    names = pi, root = sympy.symbols("pi sqrt")
    assert Problem(sympy.sqrt(root) * pi, space(names)) == Problem("pi*sqrt^0.5", space(names))
    with pytest.raises(InputError, match="not algebraic"):
        Problem(sympy.pi, space(names))


def test_matrix_inequalities_row_by_row():
    rows = map(sympy.Le, np.array([[1, 0.5], [0, 2]]) @ np.array(y), np.array([1, 3]))
    assert Domain(y, rows) == Domain(y, ["y1 + y2/2 <= 1", "2*y2 <= 3"])


@pytest.mark.parametrize(
    ("objective", "message"),
    [
        (sympy.sin(x[0]), 'objective: "sin" is not algebraic'),
        (sympy.exp(x[0]), '"exp" is not algebraic'),
        (sympy.pi * x[0], '"pi" is not algebraic'),
        (sympy.E * x[0], '"E" is not algebraic'),
        (2 ** x[0], "not algebraic"),
        (x[0] ** sympy.sqrt(2), "not algebraic"),
        (sympy.gamma(x[0]), "gamma, which is not supported"),
        (sympy.EulerGamma, "EulerGamma, which is not supported"),
        (sympy.Derivative(x[0] ** 2, x[0]), "doit"),
        (sympy.I * x[0], "not real"),
        (sympy.sqrt(-2), "not real"),
        (sympy.cbrt(-8), "real_root"),
        (sympy.cbrt(1 - sympy.sqrt(2)), "real_root"),
        (x[0] / 0, "division by zero"),
        (sympy.sign(x[0]), "sign, which can jump"),
        (sympy.sign(x[0]) * sympy.sqrt(abs(x[0])), "sign, which can jump"),
        (sympy.sign(x[0]) * sympy.cbrt(abs(x[0])) ** 2, "sign, which can jump"),
        (sympy.sign(x[0]) * sympy.cbrt(abs(x[1])), "sign, which can jump"),
        (sympy.Piecewise((1, x[0] > 0), (0, True)), "Piecewise, which can jump"),
        (sympy.Piecewise((1, sympy.Eq(x[0], 0)), (0, True)), "Piecewise, which can jump"),
        (sympy.oo * x[0], "not a"),
        (sympy.Symbol("t"), "not a declared variable"),
        (sympy.Dummy("y1"), "two different symbols"),
        (sympy.Symbol("y1", positive=True), "assumed"),
        (sympy.Matrix(x), "shape"),
        (x[0] >= 0, "not supported"),
        (sympy.Poly(y[0] + 4, modulus=5), "not supported"),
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
    with pytest.raises(InputError, match="not algebraic"):
        game(sympy.sin(doubled, evaluate=False))


def test_shared_definitions_are_written_once():
    nested = y[0]
    for _ in range(60):
        parts = (sympy.Abs(nested, evaluate=False), nested, 1)
        nested = sympy.Abs(sympy.Add(*parts, evaluate=False), evaluate=False)
    first, second = (Domain(y, sympy.Le(nested, 1, evaluate=False)) for _ in range(2))
    assert first == second == first & space(y) and hash(first) == hash(second)
    problem = Problem(nested, maximize=first)
    assert len(problem.definitions) <= 120
    assert len(repr(first)) + len(str(problem)) < 20_000
    assert Problem(problem.objective, maximize=problem.maximize) == problem
