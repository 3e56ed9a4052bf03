import re
import runpy
import subprocess
import sys
from pathlib import Path

import pytest
import sympy

import exactspp as spp

BENCHMARK = Path(__file__).parents[1] / "examples" / "benchmark"
SADDLE = spp.Problem("x^2 + x*y - y^2 + x", spp.cube("x"), spp.cube("y"))  # of value -1/5
GAP = spp.Problem("(x - y)^2", spp.box("x"), spp.box("y"))


@pytest.fixture
def module(monkeypatch):
    """Import from the benchmark, and forget its modules afterwards."""
    monkeypatch.syspath_prepend(BENCHMARK)
    yield __import__
    for path in BENCHMARK.glob("*.py"):
        if path.stem != "__main__":
            sys.modules.pop(path.stem, None)


@pytest.fixture
def command(module, monkeypatch, capsys):
    def run(line):
        monkeypatch.setattr(sys, "argv", ["benchmark", *line.split()])
        with pytest.raises(SystemExit) as end:
            runpy.run_path(str(BENCHMARK / "__main__.py"), run_name="__main__")
        return end.value.code, "".join(capsys.readouterr())

    return run


def test_paper(command):
    status, text = command("paper --only 6-02-i --methods auto reference")
    assert status == 0
    assert "| Example 6.2(i) | saddle |" in text
    assert "| settled |  | 1 of 1 | 1 of 1 |" in text
    assert "auto on all 1 / reference on the 1 that it settles" in text
    assert "auto / reference, geometric mean over the 1 that both settle" in text


def test_random_problems_agree_with_scip(command):
    pytest.importorskip("pyscipopt")
    status, text = command("random --seed 6 --count 2")
    assert status == 0
    assert "| auto | 100.0% | 1 | 1 | 0 |" in text
    assert "Contradictions among the 2 settled more than once: 0" in text
    assert "auto / scip, geometric mean over the 2 that both settle" in text


def test_growth_as_a_process():
    options = ["growth", "--steps", "1", "--only", "matrix-game"]
    done = subprocess.run(
        [sys.executable, BENCHMARK, *options], capture_output=True, text=True, check=True
    )
    *place, answer, _, memory, size = done.stdout.splitlines()[2].strip("| ").split(" | ")
    assert (place, answer) == (["matrix-game", "2 + 2", "2", "auto"], "saddle")
    assert 10 < float(memory) < 1000
    assert float(size) > 0


@pytest.mark.parametrize(("peer", "needs"), [("exchange", "pyscipopt"), ("quantified", "z3")])
def test_peers_give_both_answers(module, peer, needs):
    pytest.importorskip(needs)
    saddle, gap = (module(peer).solve(problem, 60) for problem in (SADDLE, GAP))
    assert (saddle.status, gap.status) == ("saddle", "no_saddle")
    assert saddle.value in (None, pytest.approx(-0.2, abs=1e-4))


def test_a_missing_peer_is_explained(command, monkeypatch):
    monkeypatch.setitem(sys.modules, "z3", None)
    status, text = command("paper --methods auto z3")
    assert status == 2
    assert "not installed: z3. In the clone, run pip install '.[benchmark]'" in text


def test_only_settled_outcomes_contradict(module):
    outcome = module("outcome").Outcome
    proved = outcome("saddle", 0, 1.0)
    assert proved.contradicts(outcome("no_saddle", 0))
    assert proved.contradicts(outcome("saddle", 0, 1.01))
    assert not proved.contradicts(outcome("saddle", 0, 1.00001))
    assert not proved.contradicts(outcome("undecided", 0))


def test_generators(module):
    generate = module("generate")
    problems = [generate.random_problem(seed) for seed in range(16)]
    assert problems[3] == generate.random_problem(3)
    assert len({tuple(p.name.split()[2:5:2]) for p in problems}) == 16
    assert spp.solve(generate.with_saddle(2, 4)).status == "saddle"
    assert spp.solve(generate.without_saddle(2, 4)).status == "no_saddle"


def test_chain(module):
    generator, ladder = module("growth").FAMILIES["chain"]
    assert ladder[-1] == (1000, 4)
    problem = generator(3)
    assert problem == generator(3) != generator(3, seed=1)
    assert problem.minimize == spp.box(["x1", "x2", "x3"], -2, 2)
    x, y = problem.minimize.variables, problem.maximize.variables
    wells = problem.objective.subs(dict.fromkeys(y, 0))
    theirs = problem.objective.subs(dict.fromkeys(x, 0))
    assert problem.objective - wells - theirs == sum(map(sympy.Mul, x, y)) / 200
    tenths = (10 * (wells - sum(v**4 - 2 * v**2 for v in x))).as_coefficients_dict()
    most = dict.fromkeys(x, 9) | {x[0] * x[1]: 5, x[1] * x[2]: 5}
    assert all(c.is_integer and abs(c) <= most[monomial] for monomial, c in tenths.items())


def test_the_mean_ratio_is_geometric_and_over_what_both_settle(module, capsys):
    outcome = module("outcome").Outcome
    rows = [
        {"auto": outcome("saddle", 1), "scip": outcome("saddle", 2)},
        {"auto": outcome("no_saddle", 80), "scip": outcome("no_saddle", 10)},
        {"auto": outcome("saddle", 1), "scip": outcome("undecided", 30)},
        {"auto": outcome("undecided", 30), "scip": outcome("saddle", 1)},
    ]
    module("ratios").print_means(["auto", "scip"], rows)
    module("ratios").print_means(["auto", "scip"], rows[2:])
    some, none = capsys.readouterr().out.splitlines()
    assert some.endswith("over the 2 that both settle: 2")
    assert none.endswith("over the 0 that both settle: none")


@pytest.fixture
def problems(module, monkeypatch, tmp_path):
    """Work in a folder of three problem files, one of them bad, and start no processes."""
    monkeypatch.setattr(module("folder"), "isolated", lambda _, call, *given: call(*given))
    monkeypatch.setattr(module("methods"), "warm_up", lambda _: None)
    monkeypatch.chdir(tmp_path)
    x, y = '[minimize]\nvariables = ["x"]\n', '[maximize]\nvariables = ["y"]\n'
    Path("broken.toml").write_text(f'objective = "x + z"\n{x}')
    Path("far.toml").write_text(f'objective = "x^2 + 40*x"\n{x}')  # least at x = -20
    Path("game.toml").write_text(f'objective = "x^2 - y^2 + 3"\n{x}{y}')
    Path("notes.txt").write_text("no problem file")


def cells(text, name):
    line = next(line for line in text.splitlines() if line.startswith(f"| {name} |"))
    return [cell.strip() for cell in line.split("|")[2:-1]]


def test_folder_goes_on_without_scip_and_past_a_bad_file(command, problems, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyscipopt", None)
    status, text = command("folder .")
    assert status == 2
    assert "SCIP is not installed, so exactspp runs alone" in text
    assert cells(text, "broken")[-1].startswith("NOT READ: broken.toml, objective")
    answer, value, seconds, check, note = cells(text, "far")
    assert (answer, value, note) == ("saddle", "-400", "")
    assert min(float(seconds), float(check)) >= 0
    assert "- files: 2 run, 1 not read\n- settled by auto: 2 of 2\n" in text


def test_folder_agrees_with_scip(command, problems):
    pytest.importorskip("pyscipopt")
    status, text = command("folder . --only far|game --limit 20")
    assert status == 0
    values = [float(cells(text, name)[4]) for name in ("far", "game")]
    assert values == pytest.approx([-400, 3], rel=1e-4)
    assert "- disputed: 0\n- time of auto / scip, geometric mean over the 2 that" in text


def test_folder_flags_a_dispute_and_outlives_a_process(command, problems, module, monkeypatch):
    outcome = module("outcome").Outcome
    found = iter([outcome("saddle", 1, 5.0), outcome("saddle", 1, 6.0), None, outcome("saddle", 1)])
    monkeypatch.setattr(module("folder"), "isolated", lambda *_: next(found))
    monkeypatch.setattr(module("methods"), "is_missing", lambda _: False)
    status, text = command("folder .")
    assert status == 1
    assert cells(text, "far")[-1] == "DISPUTED"
    assert cells(text, "game")[-1] == "auto: the process died or had to be stopped"
    assert "- settled by auto: 1 of 2\n- settled by scip: 2 of 2\n- disputed: 1\n" in text


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("absent", "Name a folder that holds problem files"),
        ("far.toml", "Name a folder that holds problem files"),
        ("empty", "empty holds no problem files"),
        (". --only toml", "matches no problem file"),
        (". --only (", "no regular expression"),
    ],
)
def test_a_bad_folder_or_filter_is_explained(command, problems, options, message):
    Path("empty").mkdir()
    status, text = command(f"folder {options}")
    assert status == 2
    assert message in text


@pytest.mark.parametrize("constraints", [["x <= 0"], ["x >= 1", "x <= 0"]])
def test_scip_finds_no_minimum_if_unbounded_or_empty(module, constraints):
    pytest.importorskip("pyscipopt")
    problem = spp.Problem("x", spp.Domain("x", constraints))
    assert module("methods").run("scip", problem, 20).status == "no_saddle"


def test_the_cost_of_completeness_is_measured(command):
    status, out = command("completeness --small --count 3")
    assert status == 0 and re.search(r"\| random \| ([1-3]) of \1 \|", out)


def test_timing_coq_says_if_it_is_missing(command, monkeypatch):
    monkeypatch.setenv("PATH", "")
    status, text = command("coq --only 6-01-i")
    assert status == 2 and "coqc is not installed" in text
