"""The other kinds of file that release 0.2.0 (commit e3a29eb) saved in `v2/`, or could read.

Neither the files nor these tests may change.
"""

import pickle
from fractions import Fraction
from pathlib import Path

import pytest
import sympy

import exactspp as spp

SAVED = Path(__file__).parent / "v2"
STATUSES = {
    "two-points": "saddle",
    "continuum": "saddle",
    "reference": "saddle",
    "given": "saddle",
    "reply": "refuted",
    "outside": "refuted",
    "empty": "no_saddle",
    "unattained": "no_saddle",
    "bounds": "proved",
    "undecided": "undecided",
}


def unpickled(name):
    return pickle.loads((SAVED / f"{name}.pickle").read_bytes())


def whole(problem):
    return problem, problem.name, problem.names, problem.labels


@pytest.mark.parametrize("name", STATUSES)
def test_results(name, tmp_path):
    result = unpickled(f"result-{name}")
    assert type(result) is spp.Result and result.status is spp.Status(STATUSES[name])
    assert result.iterations == len(result.history)
    assert (result.reason is None) == (result.certificate is not None) == (name != "undecided")
    if result.certificate:
        claim = spp.verify(result.certificate, result.problem)
        assert (claim.status, claim.value) == (result.status, result.value)
        assert (claim.complete, len(claim.points)) == (result.complete, len(result.points))
        spp.export(result, tmp_path / "Proof.v")
    assert str(pickle.loads(pickle.dumps(result))) == str(result) and result._repr_markdown_()
    for suffix in "md", "html", "tex":
        spp.write_report(result, tmp_path / f"report.{suffix}")


def test_what_the_results_say():
    two, root = unpickled("result-two-points"), sympy.sqrt(2)
    assert two.complete and sorted(point.x[0].exact() for point in two.points) == [-root, root]
    assert unpickled("result-continuum").seems_continuum
    bracket = unpickled("result-bounds").minmax
    assert bracket.lower < 1 < bracket.upper <= bracket.lower + Fraction(1, 1000)
    refuted = unpickled("result-reply")
    player, (reply,) = spp.verify(SAVED / "reply.html", refuted.problem).better_reply
    assert player == "x" and reply == refuted.claim.better_reply[1][0] < 3


def test_a_problem_keeps_its_symbols_and_formulas():
    a, b = sympy.Symbol("a", real=True), sympy.Symbol("b")
    objective = sympy.Abs(a - 1) + a * b / (2 + b**2) - sympy.Max(b, 0)
    problem = unpickled("problem")
    assert problem == spp.Problem(objective, spp.box([a], 0, sympy.sqrt(2)), spp.cube([b]))
    assert (problem.name, problem.objective.free_symbols) == ("from SymPy", {a, b})


@pytest.mark.parametrize("name", ["outcomes.nfg", "spelled.toml"])
def test_files_mean_what_they_did(name):
    assert whole(spp.load(SAVED / name)) == whole(unpickled("loaded-problems")[name])


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_tables_mean_what_they_did(tmp_path):
    for text, problem in unpickled("tables").items():
        (tmp_path / "game.csv").write_bytes(text.encode())
        assert whole(spp.load(tmp_path / "game.csv")) == whole(problem), text


def test_multipliers_errors_and_public_names():
    problem = spp.Problem("a*y + b^3", spp.simplex(["a", "b"]), spp.ball("y"))
    assert unpickled("multipliers") == spp.multipliers(problem)
    kinds = [spp.InputError, spp.LimitError, spp.InvalidCertificate, spp.SingularConstraints]
    assert [type(error) for error in unpickled("errors")] == kinds
    names = unpickled("names")
    assert len(names) == 29 and all(getattr(spp, name) is names[name] for name in names)
