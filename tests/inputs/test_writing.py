from pathlib import Path

import pandas as pd
import pytest
import sympy

import exactspp as spp

EXAMPLES = sorted((Path(__file__).parents[2] / "examples" / "paper").glob("*.toml"))
X = spp.Domain(["x", "z"], ["max(x, z, 1/x) == 1", "sqrt(x) + abs(z) <= sqrt(2)", "0 >= 1"])
Y = spp.simplex("y") & spp.Domain("y", "0/(y - 3) == 0")


@pytest.fixture
def saved(tmp_path):
    def saved(problem):
        problem.save(tmp_path / "a.toml")
        again = spp.load(tmp_path / "a.toml")
        assert (again, again.name, again.labels) == (problem, problem.name, problem.labels)
        assert again.sides == problem.sides
        return (tmp_path / "a.toml").read_text(encoding="utf-8")

    return saved


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_the_examples(saved, path):
    saved(spp.load(path))


@pytest.mark.parametrize(
    "objective",
    [
        "0",
        "-x/3 + 1e-30 - 10^5000*y",
        "sqrt(y)^2 + sqrt(x)*sqrt(z) + 0*sqrt(z + 1)",
        "x*(1/x) + (x/y)*(y/z) - 2*(x/y) + (x*z)/(y*z)",
        "abs(y)*abs(y) + abs(x)^3",
        "(y^(2/3))^(3/2) + (1 - sqrt(2))^(1/3) + (1/3)^(1/5) + 1/sqrt(3)",
        "max(abs(y - 1), abs(x), min(z, y, x, 0), abs(z), 3)",
        "(x + y)^2 - (x - y)^2 + sqrt((x - 1)^2)",
    ],
)
def test_definitions(saved, objective):
    saved(spp.Problem(objective, X, Y))


def test_awkward_names(saved):
    symbols = top, e1, root, other, odd = sympy.symbols(["max", "e1", "sqrt", "Sqrt", "x_{1}"])
    objective = sympy.Max(top, 2 * e1) + sympy.sqrt(root * other) + odd
    for name in ("", 'a "b" \\ \'\'\' """ \n\r\t\0\x7f\u00a0\ufeff # é 🎲\U000e0001'):
        saved(spp.Problem(objective, maximize=spp.ball(symbols), name=name))


def test_the_file_is_readable(saved):
    game = spp.matrix_game(pd.DataFrame([[0.5, -1]], ["Go up"]), name="Duel")
    columns = game.minimize & spp.box("column1", "1/3", 0.9)
    assert saved(game) == (
        'name = "Duel"\nobjective = "0.5*column1*row_Go_up - column2*row_Go_up"\n\n'
        '[minimize]\nvariables = ["column1", "column2"]\nset = "simplex"\n\n'
        '[maximize]\nvariables = ["row_Go_up"]\nlabels = ["Go up"]\nset = "simplex"\n'
    )
    narrower = saved(spp.Problem(game.objective, columns, game.maximize))
    assert '    "column1 >= 1/3",\n    "column1 <= 0.9",\n' in narrower and "Go up" in narrower


def test_formulas_stay_as_they_were_written(saved):
    disc = spp.Domain(["a", "b"], ["(a - 1)^2 + (b - 2.50)^2 <= 9", "0 <= a <= b"])
    problem = spp.Problem("100*(b - a^2)^2 + (1 - a)^2 + 3", spp.cube(["a", "b"]) & disc)
    assert saved(problem) == (
        'objective = "100*(b - a^2)^2 + (1 - a)^2 + 3"\n\n[minimize]\nvariables = ["a", "b"]\n'
        'set = "cube"\nconstraints = ["(a - 1)^2 + (b - 2.50)^2 <= 9", "0 <= a <= b"]\n'
    )


def test_a_numeral_that_the_reader_would_doubt_is_written_out(saved):
    e = sympy.Symbol("e")
    assert "(1*10^(-12))*e" in saved(spp.Problem(1e-12 * e, spp.space(e)))


def test_a_problem_without_written_formulas_is_multiplied_out(saved):
    problem = spp.Problem("(x - 1)^2*abs(y)*abs(y) + (1/3)^(1/5)", X, Y)
    problem.written = None  # as in an old pickle
    assert "x^2*abs(y)*abs(y) - 2*x*" in saved(problem)


def nested(copies, depth):
    value = t = sympy.Symbol("t")
    for _ in range(depth):
        parts = [sympy.Mul(value, t, evaluate=False), value][:copies]
        value = sympy.Abs(sympy.Add(*parts, evaluate=False), evaluate=False)
    return spp.Problem(value, spp.space(t))


@pytest.mark.parametrize(
    ("problem", "name", "message"),
    [
        (nested(2, 50), "a.toml", "more than the limit"),
        (spp.Problem(abs(sympy.Symbol("abs")), spp.space(["abs", "Abs"])), "a.toml", "Rename"),
        (spp.Problem("y", Y, name="\ud800"), "a.toml", "cannot be written"),
        *((nested(1, 1), name, "ends in .toml") for name in ("a.CSV", "a.tsv", "a.nfg", "-")),
        (nested(1, 1), "missing/a.toml", "cannot write"),
        (nested(1, 1), None, "a path is needed"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_refusal_writes_nothing(problem, name, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(spp.InputError, match=message):
        problem.save(name)
    assert not list(tmp_path.iterdir())
