import pickle

import numpy as np
import pytest
import sympy
from sympy import IndexedBase, MatrixSymbol, Sum, Trace

import exactspp as spp

x, y, X = MatrixSymbol("x", 2, 1), IndexedBase("y", shape=2), MatrixSymbol("X", 2, 2)
A = sympy.Matrix([[1, 2], [0, -3]])
i, j, n = sympy.symbols("i j n", integer=True)
k = sympy.Idx("k", 2)


def game(objective):
    return spp.Problem(objective, spp.ball([x, X]), spp.simplex(y))


@pytest.mark.parametrize(
    ("objective", "text"),
    [
        (x.T * A * x, "x_0_0^2 + 2 x_0_0 x_1_0 - 3 x_1_0^2"),
        ((x.T * A * sympy.Matrix([y[0], y[1]]))[0, 0], "x_0_0 (y_0 + 2 y_1) - 3 x_1_0 y_1"),
        (x.T * X * x - x.T * X.T * x + 2 * x.T * x, "2 x[0, 0]^2 + 2 x[1, 0]^2"),
        (
            sympy.matrices.expressions.matexpr.MatrixElement(X * x, 1, 0),
            "X_1_0 x_0_0 + X_1_1 x_1_0",
        ),
        (Trace(A * X) + Trace(X**2), "X_0_0 + 2X_1_0 - 3X_1_1 + X_0_0^2 + 2X_0_1*X_1_0 + X_1_1^2"),
        (Sum((i + 1) * y[i] ** 2, (i, 0, 1)), "y[0]^2 + 2 y[1]^2"),
        (Sum(y[k], k), "y_0 + y_1"),
        (Sum(A[i, j] * y[i] * X[j, 0], (i, 0, j), (j, 0, 1)), "y_0 X_0_0 + (2y_0 - 3y_1) X_1_0"),
        (Sum(y[i] * Sum(y[i], (i, 0, 1)), (i, 0, 0)), "y_0 (y_0 + y_1)"),
        (abs(X[0, 1]) / sympy.sqrt(y[0]), "abs(X_0_1)/sqrt(y_0)"),
        (np.array(x)[:, 0] @ np.array([0.1, 2]), "x_0_0/10 + 2 x_1_0"),
    ],
    ids=str,
)
def test_formulas(objective, text):
    problem = pickle.loads(pickle.dumps(game(objective)))
    assert problem == game(text) == game(problem.objective)


def test_the_users_objects_come_back():
    problem = spp.Problem(x[0, 0] * y[1] + x.T[0, 1], spp.simplex(x), spp.simplex(y))
    assert problem.labels == ("x[0, 0]", "x[1, 0]", "y[0]", "y[1]")
    assert problem.objective == x[0, 0] * y[1] + x[1, 0]
    assert problem.maximize.variables == (y[0], y[1])
    assert spp.multipliers(problem).lam[0] == x[0, 0] * y[1] + x[1, 0]


def test_floats_in_matrices_are_not_added_as_floats():
    assert game(x.T * sympy.Matrix([[0, 0.1], [0.2, 0]]) * x) == game("0.3 x_0_0 x_1_0")


def test_an_equation_between_matrices():
    rules = ["x[0,0] + 2x[1,0] == 1", "-3x[1,0] == 2"]
    assert spp.Domain(x, sympy.Eq(A * x, sympy.Matrix([1, 2]))) == spp.Domain(x, rules)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: spp.space(IndexedBase("z")), "no shape"),
        (lambda: spp.space(MatrixSymbol("Z", n, 1)), "whole number"),
        (lambda: spp.space(MatrixSymbol("Z", 10**5, 10**5)), "more than"),
        (lambda: spp.space(IndexedBase("z", 2, positive=True)), "assumed to be positive"),
        (lambda: spp.space(X) & spp.space(IndexedBase("X")[0, 1]), "two different symbols"),
        (lambda: game(MatrixSymbol("X", 3, 3)[0, 0]), "two different symbols"),
        (lambda: game(X * x), "shape"),
        (lambda: game(y), "one formula"),
        (lambda: game(y[2]), r'"y\[2\]" is not a declared'),
        (lambda: game(sympy.Determinant(X)), "as_explicit"),
        (lambda: game(Sum(y[i], (i, 0, n))), "whole number"),
        (lambda: game(Sum(y[i], (i, 5, 0))), "backwards"),
        (lambda: game(Sum(y[0], (i, 0, 10**9))), "more than"),
        (lambda: game(Sum(A[i, 0], (i, 0, 2))), "no term at i = 2"),
    ],
)
def test_messages(make, message):
    with pytest.raises(spp.InputError, match=message):
        make()
