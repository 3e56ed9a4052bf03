import random
import subprocess
import sys
from pathlib import Path

import pytest

from exactspp.inputs.domain import Domain, cube, simplex
from exactspp.model.errors import InputError, LimitError
from exactspp.model.polynomials import text
from exactspp.public.problem import Problem, load

EXAMPLES = sorted((Path(__file__).parents[2] / "examples" / "paper").glob("*.toml"))
GAME = """name = "Café"
objective = "x1² * µ - x2"

[minimize]
variables = ["x1", "x2"]
constraints = ["x1 <= 0.5", "x1 == x2"]
set = "simplex"

[maximize]
variables = ["µ"]
set = "cube"
"""


@pytest.fixture
def read(tmp_path):
    def read(source, encoding="utf-8"):
        (tmp_path / "game.toml").write_bytes(source.encode(encoding))
        return load(tmp_path / "game.toml")

    return read


def test_set_comes_first_and_order_is_kept(read):
    problem = read(GAME)
    assert (problem.name, problem.names) == ("Café", ("x1", "x2", "µ"))
    assert [[text(g, problem.names) for g in side.constraints] for side in problem.sides] == [
        ["x1 + x2 - 1", "x1 - x2", "x1", "x2", "-x1 + 1/2"],
        ["-µ^2 + 1"],
    ]


def test_no_break_spaces(read):
    assert read(GAME.replace(" ", "\N{NO-BREAK SPACE}")) == read(GAME)


def test_without_a_maximiser(read):
    side = read('objective = "x"\n[minimise]\nvariables = ["x"]').sides[1]
    assert (side.index, len(side.variables), side.constraints) == (1, 0, ())


def test_without_a_minimiser(read):
    problem = read('objective = "x"\n[maximise]\nvariables = ["x"]\nconstraints = ["abs(x) <= 1"]')
    assert (problem.minimize, problem.maximize) == (None, Domain("x", "abs(x) <= 1"))
    with pytest.raises(InputError, match="no player"):
        read('objective = "1"')


def test_a_definition_of_the_objective_does_not_hide_its_owner(read):
    source = GAME.replace("x1² * µ", "abs(µ)").replace("x1 == x2", "x1 >= abs(µ)")
    with pytest.raises(InputError, match="other player"):
        read(source)


def test_files_and_python_state_the_same_problem(read):
    source = GAME.replace("x1² * µ", "sqrt(x1)/max(µ, 2^0.5)").replace("x1 <= 0.5", "sqrt(x1) <= 1")
    assert read(source + 'constraints = ["1/µ >= sqrt(2)"]') == Problem(
        "sqrt(x1)/max(µ, sqrt(2)) - x2",
        simplex(["x1", "x2"]) & Domain(["x1", "x2"], ["x1 == x2", "sqrt(x1) <= 1"]),
        cube("µ") & Domain("µ", "1/µ >= sqrt(2)"),
    )


def test_constant_constraints_are_kept(read):
    problem = read(GAME.replace('"x1 <= 0.5"', '"0 >= 1", "x1 >= x1"'))
    assert problem.sides[0].inequalities[2:] == (-1, 0)


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_encodings(read, encoding, ending):
    assert str(read(GAME.replace("\n", ending), encoding)) == str(read(GAME))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("constraints", "constraint", r"\[minimize\]: .*unknown. Did you mean constraints"),
        ("[maximize]", "[minimise]", r"both \[minimize\] and \[minimise\]"),
        ("[maximize]", "[[maximize]]", "must be a table"),
        ("[minimize]", "[maximise]", r"both \[maximize\] and \[maximise\]"),
        ("x1 == x2", "x1 >= abs(µ)", "constraint 2: .*uses µ, .*other player"),
        ("x1 == x2", "x1 >= 0*sqrt(1 + max(x1, µ))", "constraint 2: .*uses µ, .*other player"),
        ('set = "cube"', 'objective = "1"', "objective is out of place"),
        ('"cube"', '"box"', "no set"),
        ('["µ"]', '["x1"]', "both players"),
        ('["µ"]', '["µ", "µ"]', "declared twice"),
        ('["µ"]', "[]", "no variables"),
        ('["µ"]', '["a b"]', "not a variable name"),
        ('["µ"]', '"µ"', "must be a list"),
        ("x1 == x2", "x1 == µ", r"game.toml, \[minimize\] constraint 2: .*other player"),
        ('"Café"', "3", "name must be text"),
        ('"Café"', "9" * 5000, "not valid TOML"),
        ('"Café"', "“Café”", "straight quotation marks"),
        ("objective =", "#", "objective is missing"),
    ],
    ids=lambda value: value[:20],
)
def test_messages(read, old, new, message):
    with pytest.raises(InputError, match=message):
        read(GAME.replace(old, new))


@pytest.mark.parametrize(
    "source",
    [
        "a = " + "[" * 100_000,
        "a." * 100_000 + "a = 1",
        GAME.replace('["µ"]', str([f"y{i}" for i in range(4999)])),
    ],
    ids=["brackets", "dots", "variables"],
)
def test_limits(read, source):
    with pytest.raises(LimitError):
        read(source)


def test_damaged_files_are_refused_or_read(read):
    rng, refused = random.Random(0), 0
    for _ in range(500):
        i = rng.randrange(len(GAME))
        patch = "".join(rng.choices("[]{}\"'=.,#\\\n\0x1^(", k=rng.randrange(3)))
        try:
            assert read(GAME[:i] + patch + GAME[i + rng.randrange(4) :]).size >= 2
        except InputError as error:
            assert "game.toml" in str(error)
            refused += 1
    assert 250 < refused < 500


def test_the_examples_load_without_heavy_imports():
    script = (
        "import sys; from exactspp.model.files import load; "
        "print(len(set(map(load, sys.argv[1:]))), {'sympy', 'numpy', 'mpmath'} & set(sys.modules))"
    )
    output = subprocess.check_output([sys.executable, "-c", script, *EXAMPLES], text=True)
    assert output.split() == ["17", "set()"]
