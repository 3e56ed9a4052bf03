"""Every name, argument, flag and JSON key in the manual of release 0.1.0 (commit 0e5267a).

A program written against that manual keeps working, so these tests may not change.
"""

import json
import logging
import pickle
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor
from fractions import Fraction
from pathlib import Path

import mpmath
import numpy as np
import pytest
import sympy

import exactspp as spp
from exactspp.cli import main

SAVED = Path(__file__).parent / "v1"
X, Y = sympy.symbols("x y")
GAME, GUESS = spp.load(path=SAVED / "game.toml"), spp.load(str(SAVED / "guess.toml"))
KEYS = {"name", "status", "statement", "reason", "iterations", "value", "points", "candidate"}
KEYS |= {"minmax", "maxmin", "mixed"}


def test_domains_and_problems():
    for build in (spp.space, spp.orthant, spp.simplex, spp.cube, spp.box, spp.ball, spp.sphere):
        assert isinstance(build(x=[X, Y]), spp.Domain) and build(["x", "y"]).variables == (X, Y)
    assert spp.box(x=[X], lower=None, upper=np.inf) == spp.space(X)
    assert spp.ball(x=X, radius=2, center=1).constraints == (-(X**2) + 2 * X + 3 >= 0,)
    assert spp.sphere(x=X, radius=1, center=[0]) == spp.Domain(X, [sympy.Eq(1, X**2)])
    assert spp.Domain(variables=[X], constraints=[X >= 0]) & spp.box(X, None, 1) == spp.box(X)
    problem = spp.Problem(objective=X * Y, minimize=spp.box(X), maximize=spp.cube(Y), name="n")
    assert (problem.objective, problem.name) == (X * Y, "n")
    assert (problem.minimize, problem.maximize) == (spp.box(X), spp.cube(Y))
    assert len({problem, spp.Problem("x*y", spp.box("x"), spp.cube("y"))}) == 1
    assert spp.Problem(X, spp.box(X)).maximize is None
    assert "F = x*y" in str(problem) and "$" in problem._repr_markdown_()


def test_solve_and_its_numbers(caplog):
    problem = spp.Problem(X**4 + X * Y - Y**2 - 3 * X, spp.box(X, 0, 2), spp.box(Y, 1, 2))
    with caplog.at_level(logging.INFO, "exactspp"):
        result = spp.solve(problem=problem, digits=25, method="auto", solver=None, time_limit=None)
    assert caplog.records and isinstance(result, spp.Result)
    assert (result.status, result.method, result.digits) == ("saddle", "auto", 25)
    assert result.problem is problem and result.seconds > 0
    assert result.reason is None and result.candidate is None
    assert "Proved" in str(result) and "Proved" in result._repr_markdown_()
    (point,) = result.points
    (x,), (y,) = point.x, point.y
    assert isinstance(x, spp.Real) and isinstance(result.value, spp.Real)
    assert (x.exact(), y.exact()) == (sympy.cbrt(4) / 2, 1)
    assert float(x) == pytest.approx(0.5 ** (1 / 3)) and x.decimal(digits=5) == "0.79370"
    assert isinstance(x.digits(count=40), mpmath.mpf)
    for low, high in (x.interval(), x.interval(digits=10)):
        assert isinstance(low, Fraction) and low**3 < Fraction(1, 2) < high**3


def test_the_history():
    result = spp.solve(GUESS, method="reference", solver="SCS", time_limit=300)
    assert result.status == spp.Status.NO_SADDLE and result.value is None and result.points == ()
    assert result.iterations == len(result.history)
    first = result.history[0]
    assert first.order >= 1 and first.cuts_x + first.cuts_y
    assert any(step.minmax and step.maxmin for step in result.history)
    candidate = first.candidates[0]
    assert len(candidate.x) == len(candidate.y) == 1 and len(candidate.orders) == 2
    assert candidate.theta1 - 1e-6 <= candidate.value <= candidate.theta2 + 1e-6


def test_bounds():
    result = spp.bounds(problem=GUESS, tolerance="1e-3", solver=None, time_limit=300)
    assert result.status == spp.Status.PROVED
    for source in (result, result.claim):
        for bracket, value in ((source.minmax, 1), (source.maxmin, 0), (source.mixed, 1)):
            assert bracket.lower <= value <= bracket.upper <= bracket.lower + Fraction(1, 1000)
            assert bracket.lower_strategy.level == bracket.lower
            assert bracket.upper_strategy.player == "x"
    mixture = result.mixed.lower_strategy
    assert sum(mixture.weights) == 1 and isinstance(mixture.points[0][0], spp.Real)
    assert result.maxmin.upper_strategy.weights is None


def test_certify():
    problem = spp.Problem("x^3 - 3*x - y^2", spp.space("x"), spp.space("y"))
    result = spp.certify(problem=problem, x=[1], y={Y: 0}, digits=10, solver=None, time_limit=300)
    assert result.status == spp.Status.REFUTED
    player, (reply,) = result.claim.better_reply
    assert player == "x" and reply.exact() < -2
    assert spp.certify(spp.Problem("x^2", spp.space("x")), {"x": 0.001}).status == spp.Status.SADDLE


def test_batches():
    options = {"digits": 5, "method": "auto", "solver": None, "time_limit": 300}
    with ProcessPoolExecutor(1) as pool:
        results = spp.solve_many(
            problems=[GAME, GUESS, 3], executor=pool, progress=False, **options
        )
        assert pool.submit(spp.solve, GAME).result().certificate == results[0].certificate
    assert [result.status for result in results] == ["saddle", "no_saddle", spp.Status.UNDECIDED]
    assert all(isinstance(r, spp.Result) and isinstance(r.problem, spp.Problem) for r in results)
    assert isinstance(spp.solve_many([GAME])[0].value, spp.Real)


def test_certificates_and_reports(tmp_path):
    result = spp.solve(GAME)
    result.certificate.save(path=tmp_path / "proof.json")
    certificate = spp.Certificate.load(path=tmp_path / "proof.json")
    assert isinstance(result.certificate, spp.Certificate)
    assert (certificate.text, len(certificate.sha256)) == (result.certificate.text, 64)
    claim = spp.verify(certificate=certificate, problem=GAME)
    assert isinstance(claim, spp.Claim) and isinstance(result.claim, spp.Claim)
    assert isinstance(claim.problem, spp.Problem) and claim.problem.objective == GAME.objective
    assert claim.statement == str(claim) == str(spp.verify(tmp_path / "proof.json"))
    assert (claim.status, claim.better_reply) == ("saddle", None)
    assert claim.value.decimal(30) == result.value.decimal(30)
    assert claim.points[0].x[0].exact() == result.points[0].x[0].exact()
    spp.write_report(result, tmp_path / "a.html")
    spp.write_report(source=certificate, path=tmp_path / "b.md")
    spp.write_report(tmp_path / "proof.json", tmp_path / "c.tex")
    for name in ("a.html", "b.md", "c.tex"):
        assert "Verification report" in (tmp_path / name).read_text(encoding="utf-8")


def test_the_papers_objects():
    found = spp.multipliers(problem=spp.Problem(X * Y, spp.ball(X), spp.sphere(Y)))
    assert (found.G1 * found.G).expand().is_Identity and (found.H1 * found.H).expand().is_Identity
    assert found.lam == found.mu == (-X * Y / 2,)
    assert spp.iteration_bound(problem=spp.Problem(X * Y, spp.space(X), spp.space(Y))) == 4


def test_errors():
    assert issubclass(spp.LimitError, spp.InputError) and issubclass(spp.InputError, ValueError)
    with pytest.raises(spp.InputError):
        spp.solve(GAME, method="other")
    with pytest.raises(spp.LimitError):
        spp.Problem("x^1000000", spp.space("x"))
    with pytest.raises(spp.InvalidCertificate):
        spp.verify(SAVED / "gap.json", GAME)
    with pytest.raises(spp.SingularConstraints):
        spp.multipliers(spp.Problem("x", spp.Domain("x", "x^2 == 0")))


@pytest.fixture
def run(tmp_path):
    def output(line, status=0):
        words = [word.format(saved=SAVED) for word in line.split()]
        command = [sys.executable, "-m", "exactspp", *words]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8")
        assert done.returncode == status, done.stderr
        return done.stdout

    return output


def test_the_commands_solve_verify_and_report(run, tmp_path):
    options = "--certificate p.json --report a.md --time-limit 300 --digits 7 --solver CLARABEL"
    result = json.loads(run(f"solve {{saved}}/minimum.toml --json --method reference {options}"))
    assert result.keys() >= KEYS and result["status"] == "saddle"
    assert result["value"].keys() >= {"decimal", "exact"}
    (point,) = result["points"]
    assert point["x"]["t"] == {"decimal": "0.3333333", "exact": "1/3"} and point["y"] == {}
    assert "Accepted" in run("verify p.json --problem {saved}/minimum.toml")
    assert run("verify p.json --problem {saved}/game.toml", 1).startswith("Rejected:")
    run("report p.json --output b.html")
    assert (tmp_path / "a.md").exists() and (tmp_path / "b.html").exists()
    assert spp.__version__ in run("--version")
    run("solve missing.toml", 2)


def test_the_command_bounds(run):
    options = "--json --tolerance 1e-3 --certificate p.json --report a.tex --time-limit 300"
    result = json.loads(run(f"bounds {{saved}}/guess.toml {options}"))
    assert result.keys() >= KEYS and result["status"] == "proved"
    for name in ("minmax", "maxmin", "mixed"):
        assert Fraction(result[name]["lower"]) < Fraction(result[name]["upper"])
        for end in ("lower_strategy", "upper_strategy"):
            assert result[name][end].keys() >= {"player", "points", "weights"}
    follower = {"x": {"decimal": None, "exact": None, "polynomial": "y"}}
    assert follower in result["maxmin"]["upper_strategy"]["points"]


def test_an_undecided_command(run):
    result = json.loads(run("solve {saved}/game.toml --json --method auto --time-limit 1e-9", 1))
    assert result.keys() >= KEYS and result["status"] == "undecided" and result["reason"]


def test_the_candidate_in_json(monkeypatch, capsys):
    unfinished = pickle.loads((SAVED / "result-candidate.pickle").read_bytes())
    monkeypatch.setattr(spp, "solve", lambda *_, **__: unfinished)
    assert main(["solve", str(SAVED / "game.toml"), "--json"]) == 1
    candidate = json.loads(capsys.readouterr().out)["candidate"]
    assert candidate.keys() >= {"proved", "x", "y", "value", "theta1", "theta2"}
    assert candidate["proved"] is False and candidate["x"].keys() == {"x1", "x2"}
