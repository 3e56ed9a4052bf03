import pickle
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import scipy.sparse
import sympy

import exactspp as spp

A = [[0.1, -2, 0], [3, 0, 1]]
X, Y = spp.simplex(["column1", "column2", "column3"]), spp.simplex(["row1", "row2"])
GAME = spp.Problem("row1*(column1/10 - 2*column2) + row2*(3*column1 + column3)", X, Y)


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
@pytest.mark.parametrize(
    "make",
    [
        lambda: A,
        lambda: (iter(row) for row in A),
        lambda: (("1/10", Decimal(-2), 0), (Fraction(3), "0", sympy.Integer(1))),
        lambda: np.array(A),
        lambda: np.float16(A),
        lambda: np.complex64(A),
        lambda: list(np.float32(A)),
        lambda: np.matrix(A, dtype=np.float32),
        lambda: scipy.sparse.csr_matrix(np.float32(A)),
        lambda: scipy.sparse.coo_array(A),
        lambda: sympy.Matrix(A),
        lambda: pd.DataFrame(A),
        lambda: pd.DataFrame(A).astype({0: "float32", 1: "Int64"}),
        lambda: [pd.Series(row, dtype="float32") for row in A],
    ],
)
def test_kinds_of_matrix(make):
    game = spp.matrix_game(make(), name="Duel")
    assert (game, game.labels, game.name) == (GAME, (), "Duel")


def test_the_row_player_maximises():
    result = spp.solve(spp.matrix_game([[3, -1], [-2, 1]]))
    (point,) = result.points
    assert [7 * v.exact() for v in (result.value, *point.x, *point.y)] == [1, 2, 5, 3, 4]


def test_a_frame_gives_labels_and_stays_exact():
    frame = pd.DataFrame({"Go left": [2**60 + 1] * 4, "é": [0.5] * 4}, ["+1", "-1", "1_2", "?"])
    game = pickle.loads(pickle.dumps(spp.matrix_game(frame)))
    assert game.names == ("column_Go_left", "column_é", "row_1", "row_1_3", "row_1_2", "row4")
    assert game.labels == ("Go left", "é", "+1", "-1", "1_2", "?")
    assert game.polynomial == spp.matrix_game([[2**60 + 1, "1/2"]] * 4).polynomial


@pytest.mark.parametrize(
    ("matrix", "message"),
    [
        ([], "no payoffs"),
        ([[]], "no payoffs"),
        (pd.DataFrame(), "no payoffs"),
        ([1, 2], "row 1 is of type int"),
        (["12", "34"], "row 1 is of type str"),
        (np.zeros(3), r"shape \(3,\)"),
        (np.zeros((2, 2, 2)), r"shape \(2, 2, 2\)"),
        ([[[1, -1]]], "row 1, column 1"),
        ([[1, 2], [3]], "row 2 has 1 payoffs, and row 1 has 2"),
        (np.array([[1, np.nan]]), "row 1, column 2: .*not a finite number"),
        (pd.DataFrame([[1], [None]], dtype="Int64"), "row 2, column 1"),
        (np.ma.masked_equal([[1.0, 2.0]], 2), "row 1, column 2"),
        (np.array([[1, 1j]]), "not a rational"),
        ([[True]], "truth value"),
        (pd.DataFrame({"s": ["a"], "t": [1]}), "index_col"),
        ({"a": [1]}, "type dict"),
        ("game.csv", "call load"),
        (scipy.sparse.coo_array((10**6, 10**6)), "limit"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_messages(matrix, message):
    with pytest.raises(spp.InputError, match=message):
        spp.matrix_game(matrix)


def test_games_need_no_heavy_imports(tmp_path):
    (tmp_path / "a.csv").write_text("1,2")
    (tmp_path / "a.nfg").write_text('NFG 1 R "" { "" "" } { 1 2 } 1 -1 2 -2')
    script = (
        "import sys, exactspp as spp; game = spp.matrix_game([[1, 2.0]]); "
        "print(game == spp.load('a.csv') == spp.load('a.nfg'), "
        "{'sympy', 'numpy', 'pandas', 'mpmath'} & set(sys.modules))"
    )
    output = subprocess.check_output([sys.executable, "-c", script], text=True, cwd=tmp_path)
    assert output.split() == ["True", "set()"]
