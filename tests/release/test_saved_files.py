"""What release 0.1.0 (commit 0e5267a) saved in `v1/` opens, whole, in every later release.

Neither the files nor these tests may change.
"""

import pickle
from fractions import Fraction
from pathlib import Path

import pytest
import sympy

import exactspp as spp

SAVED = Path(__file__).parent / "v1"
A, B = sympy.Symbol("a", real=True), sympy.Symbol("b")
STATUSES = {
    "saddle": "saddle",
    "minimum": "saddle",
    "gap": "no_saddle",
    "kkt": "no_saddle",
    "empty": "no_saddle",
    "bounds": "proved",
    "exclusion": "refuted",
}
RESULTS = STATUSES | {"reference": "saddle"}
RESULTS |= dict.fromkeys(["undecided", "candidate", "partial-bounds"], "undecided")


def unpickled(name):
    return pickle.loads((SAVED / f"{name}.pickle").read_bytes())


def test_problem_files():
    disc, interval = spp.ball(["x1", "x2"]), spp.Domain("y", ["0 <= y <= 1", "y >= 1/2000"])
    game = spp.Problem("x1^2*y + x2^2 - x1 - x2*y - y^2", disc, interval)
    assert spp.load(SAVED / "game.toml") == game == unpickled("loaded-problem")
    guess = spp.Problem("(x - y)^2", spp.cube("x"), spp.box("y", -1, 1))
    assert spp.load(SAVED / "guess.toml") == guess
    minimum = spp.Problem("μ^4 - μ + t/2", spp.Domain(["μ", "t"], "3*t == 1"))
    assert spp.load(SAVED / "minimum.toml") == minimum


@pytest.mark.parametrize("name", STATUSES)
def test_certificates(name):
    result = unpickled(f"result-{name}")
    claim = spp.verify(SAVED / f"{name}.json", result.problem)
    assert claim.status == STATUSES[name]
    assert spp.Certificate.load(SAVED / f"{name}.json") == result.certificate
    for bracket in ("minmax", "maxmin", "mixed"):
        now, then = getattr(claim, bracket), getattr(result, bracket)
        assert (now.lower, now.upper) == (then.lower, then.upper)


def test_a_problem_keeps_its_symbols_and_can_be_solved():
    problem = unpickled("problem")
    assert type(problem) is spp.Problem and problem.name == "from SymPy"
    assert problem.objective == A**4 - 2 * A + A * B - B**2
    assert (problem.minimize, problem.maximize) == (spp.box([A], 0, 2), spp.ball([B], 3))
    assert spp.solve(problem).value.decimal(30) == unpickled("result-saddle").value.decimal(30)


def test_a_domain():
    domain = unpickled("domain")
    assert type(domain) is spp.Domain and domain.variables == (A, B)
    assert domain == spp.simplex([A, B]) & spp.box([A], Fraction(1, 4), None)
    assert spp.solve(spp.Problem(A, domain)).value.exact() == sympy.Rational(1, 4)


@pytest.mark.parametrize("name", RESULTS)
def test_results(name, tmp_path):
    result = unpickled(f"result-{name}")
    assert type(result) is spp.Result and type(result.problem) is spp.Problem
    assert result.status is spp.Status(RESULTS[name])
    assert result.iterations == len(result.history) and result.seconds > 0
    assert (result.reason is None) == (result.status != "undecided")
    if result.claim is not None:
        assert type(result.claim) is spp.Claim and type(result.certificate) is spp.Certificate
        assert result.claim.problem.objective.free_symbols
        assert spp.verify(result.certificate, result.problem).status == result.claim.status
    assert str(pickle.loads(pickle.dumps(result))) == str(result)
    assert result._repr_markdown_()
    spp.write_report(result, tmp_path / "report.md")
    assert "Verification report" in (tmp_path / "report.md").read_text(encoding="utf-8")


def test_the_numbers_of_a_result():
    result = unpickled("result-minimum")
    minimiser = sympy.cbrt(sympy.Rational(1, 4))
    ((root, third),) = [point.x for point in result.points]
    assert type(root) is type(result.value) is spp.Real
    assert sympy.simplify(root.exact() - minimiser) == 0 and third.exact() == sympy.Rational(1, 3)
    assert root.decimal(200) == str(minimiser.evalf(200))
    assert float(result.value) == pytest.approx(1 / 6 - 0.75 * 0.25 ** (1 / 3))


def test_the_strategies_of_a_result():
    strategy = unpickled("result-bounds").mixed.lower_strategy
    assert (strategy.player, strategy.weights) == ("y", (Fraction(1, 2), Fraction(1, 2)))
    assert sorted(y.exact() for (y,) in strategy.points) == [-1, 1]
    player, reply = unpickled("result-exclusion").claim.better_reply
    assert player in "xy" and all(type(number) is spp.Real for number in reply)


def test_the_record_of_a_search():
    history = unpickled("result-reference").history
    assert history[0].order >= 1 and len(history[-1].candidates[-1].x) == 2
    candidate = unpickled("result-candidate").candidate
    assert candidate.theta1 == pytest.approx(candidate.value) == candidate.theta2


def test_multipliers_errors_and_public_names():
    assert unpickled("multipliers") == spp.multipliers(unpickled("problem"))
    kinds = [spp.InputError, spp.LimitError, spp.InvalidCertificate, spp.SingularConstraints]
    assert [type(error) for error in unpickled("errors")] == kinds
    names = unpickled("names")
    assert len(names) == 27 and all(getattr(spp, name) is names[name] for name in names)
