import runpy
import subprocess
import sys
from pathlib import Path

import pytest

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


def test_random_problems_agree_with_scip(command):
    pytest.importorskip("pyscipopt")
    status, text = command("random --seed 6 --count 2")
    assert status == 0
    assert "| auto | 100.0% | 1 | 1 | 0 |" in text
    assert "Contradictions among the 2 settled more than once: 0" in text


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
