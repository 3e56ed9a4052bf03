import pickle

import pandas as pd
import pytest
import sympy

import exactspp as spp
from exactspp.model.names import is_name

SPELLINGS = ["x_{1}", "x[0]", "X[0, 1]", "\\alpha", "x^{(2)}", "x'", "\\hat{x}", "x_{i_{1},j}"]
NAMES = ("x_1", "x_0", "X_0_1", "alpha", "x_2", "x_prime", "hat_x", "x_i_1_j")


@pytest.mark.parametrize("make", [str, sympy.Symbol])
def test_a_spelling_becomes_a_name_and_a_label(make):
    domain = spp.space([*map(make, SPELLINGS), "t"])
    problem = pickle.loads(pickle.dumps(spp.Problem("t + " + "*".join(SPELLINGS) + "^2", domain)))
    assert (problem.names, problem.labels) == ((*NAMES, "t"), (*SPELLINGS, ""))
    assert problem == spp.Problem("t + " + "*".join(NAMES) + "^2", spp.space([*NAMES, "t"]))
    assert problem.objective.free_symbols == set(problem.minimize.variables)
    assert problem.minimize.variables == tuple(map(sympy.Symbol, [*SPELLINGS, "t"]))


def test_a_symbol_may_have_any_name():
    symbols = list(map(sympy.Symbol, ["a b", "1", "", "?", "x^*", "x²", "½", "\n"]))
    problem = spp.Problem(sum(symbols), spp.space(symbols))
    assert len(set(problem.names)) == 8 and all(map(is_name, problem.names))
    assert problem.objective == sum(symbols)


def test_different_spellings_stay_different_variables():
    a, b, c = sympy.Symbol("x_{1}"), sympy.IndexedBase("x")[1], sympy.Symbol("x_1")
    problem = spp.Problem(a + 2 * b + 3 * c, spp.box(a) & spp.box(b, 2, 3), spp.box(c))
    assert problem.names == ("x_1_2", "x_1_3", "x_1")
    assert problem == spp.Problem("x_{1} + 2x[1] + 3 x_1", problem.minimize, problem.maximize)
    with pytest.raises(spp.InputError, match="not a declared variable"):
        spp.Problem(c, spp.box(a))


def test_spellings_and_labels_in_a_file(tmp_path):
    (tmp_path / "a.toml").write_text(
        "objective = 'x_{1}^2 - \\beta X[0,1]'\n[minimize]\nvariables = ['x_{1}', '\\beta']\n"
        "labels = ['', 'Rate']\nconstraints = ['2x_{1} <= 1']\n[maximize]\nvariables = ['X[0, 1]']"
    )
    problem, domain = spp.load(tmp_path / "a.toml"), spp.Domain(["x_1", "beta"], "2*x_1 <= 1")
    assert problem == spp.Problem("x_1^2 - beta*X_0_1", domain, spp.space("X_0_1"))
    assert problem.labels == ("x_{1}", "Rate", "X[0, 1]")


@pytest.mark.parametrize(
    ("text", "message"),
    [("x_{3}", r'"x_\{3\}" is not a declared'), ("x_{1}x_{2}", r"write x_\{1\}\*x_\{2\}")],
)
def test_messages(text, message):
    with pytest.raises(spp.InputError, match=message):
        spp.Problem(text, spp.space(["x_{1}", "x_{2}"]))


@pytest.mark.parametrize("text", ["x1 x2", "x1,x2", "x1:3", "x^2", "x_{1", "x(1)", "\beta", "\\"])
def test_text_that_is_not_one_variable(text):
    with pytest.raises(spp.InputError, match="not a variable name"):
        spp.space(text)


def test_a_game_keeps_its_labels_when_a_constraint_is_added():
    game = spp.matrix_game(pd.DataFrame([[1], [2]], ["Go up", "Stay"]))
    rows = spp.box("row_Stay", None, 0.5) & game.maximize
    assert spp.Problem(game.objective, game.minimize, rows).labels == ("", "Stay", "Go up")
