import numpy as np
import pandas as pd
import pytest
import sympy
from flint import fmpq

import exactspp as spp
from exactspp.inputs.points import read_pair

z = sympy.IndexedBase("z", shape=2)
GAME = spp.matrix_game(pd.DataFrame([[3, -1], [-2, 1]], [1, 0], ["Go left", "Stay"]))
INDEXED = spp.Problem(z[0], spp.space(z))


def pair(problem, x, y=()):
    return read_pair(problem, problem._symbols, x, y)


@pytest.mark.parametrize(
    "x",
    [
        np.float32([0.1, 2]),
        pd.Index([0.1, 2]),
        pd.array([0.1, 2], dtype="Float32"),
        pd.Series([0.1, 2], ["a", "b"], dtype="float32"),
        pd.Series([2, 0.1], ["Stay", "Go left"]),
        pd.Series([2, 0.1], ["column_Stay", "column_Go_left"]),
        pd.DataFrame({"Stay": [2], "Go left": [0.1]}),
        pd.DataFrame([2, 0.1], ["Stay", "Go left"]),
        {"Stay": pd.Series([2], [7]), sympy.Symbol("column_Go_left"): "0.1"},
    ],
)
def test_coordinates(x):
    assert pair(GAME, x, pd.Series([3, 4])) == [fmpq(1, 10), 2, 3, 4]


def test_keys_may_be_the_users_objects():
    assert pair(GAME, [1, 2], pd.Series([4, 3], [0, 1]))[2:] == [3, 4]
    for x in ({z[1]: 2, z[0]: 1}, {"z[1]": 2, "z_0": 1}, pd.Series([2, 1], [z[1], z[0]])):
        assert pair(INDEXED, x) == [1, 2]


@pytest.mark.parametrize(
    ("x", "message"),
    [
        ({"Stay": 1}, "one number for each"),
        ({"Stay": 1, "column_Stay": 2}, "one number for each"),
        (None, "one number for each"),
        (pd.Series([1, 2], ["Stay", "Go lfet"]), 'has the variable "Stay", but not each'),
        (pd.Series([1, None]), "not a finite number"),
    ],
)
def test_messages(x, message):
    with pytest.raises(spp.InputError, match=message):
        pair(GAME, x, [1, 0])


def test_pandas_states_a_problem_as_lists_do():
    names, low = pd.Index(["a", "b"]), pd.Series([2, 0.1], ["b", "a"])
    assert spp.box(names, low, pd.Series([5], [9])) == spp.box(["a", "b"], [0.1, 2], 5)
    assert spp.ball(pd.Series(names), pd.Index([2]), low) == spp.ball(["a", "b"], 2, [0.1, 2])
    assert spp.Domain(names, pd.DataFrame([names + " >= 0"])) == spp.orthant(["a", "b"])
    symbols = pd.Series(sympy.symbols("a b"), names)
    problem = spp.Problem(symbols @ low, spp.space(symbols))
    assert problem == spp.Problem(pd.Series(["a/10 + 2b"], [3]), spp.space(names))


def test_certify_takes_labels():
    x = pd.Series({"Stay": "5/7", "Go left": "2/7"})
    assert spp.certify(GAME, x, {0: "4/7", 1: "3/7"}).status == "saddle"


def test_the_numbers_of_a_result_are_a_point_for_certify():
    problem = spp.Problem("x^3 - 6*x - (3*y - 1)^2", spp.box("x", 0, 2), spp.space("y"))
    (point,) = spp.solve(problem).points
    (again,) = spp.certify(problem, point.x, {"y": point.y[0]}).points
    assert (again.x, again.y) == (point.x, point.y)


def test_a_rational_result_is_a_number_anywhere():
    value = spp.solve(spp.matrix_game([[3, -1], [-2, 1]])).value
    assert spp.box("x", 0, value) == spp.box("x", 0, "1/7")
    root = spp.solve(spp.Problem("x", spp.Domain("x", ["x^2 <= 2"]))).value
    with pytest.raises(spp.InputError, match="exact"):
        spp.box("x", root, 0)
    assert spp.box("x", root.exact(), 0) == spp.box("x", "-sqrt(2)", 0)


def test_bounds_for_a_game_go_by_its_labels():
    game = spp.matrix_game(pd.DataFrame([[3, -1], [-2, 1]], index=["Go up", "Down"]))
    rows = game.maximize.variables
    caps = pd.Series({"Down": 0.9, "Go up": 0.1})
    assert spp.box(rows, None, caps) == spp.box(rows, None, [0.1, 0.9])
