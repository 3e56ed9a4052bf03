"""What release 0.2.0 added to the manual, and what it saved in `v2/`, work in every later release.

Neither the files nor these tests may change.
"""

import json
import pickle
from fractions import Fraction
from pathlib import Path

import pytest
import sympy

import exactspp as spp
from exactspp.cli import main

SAVED = Path(__file__).parent / "v2"
STATUSES = {"game": "saddle", "root": "saddle", "kink": "no_saddle", "fit": "proved"}


def unpickled(name):
    return pickle.loads((SAVED / f"{name}.pickle").read_bytes())


@pytest.mark.parametrize("name", STATUSES)
def test_problems_certificates_and_results(name, tmp_path):
    problem, result = spp.load(SAVED / f"{name}.toml"), unpickled(f"result-{name}")
    assert (problem, problem.labels) == (result.problem, result.problem.labels)
    assert spp.Certificate.load(SAVED / f"{name}.json") == result.certificate
    claim = spp.verify(SAVED / f"{name}.json", problem)
    assert claim.status == result.status == STATUSES[name]
    assert (claim.value, claim.complete) == (result.value, result.complete)
    assert (claim.minmax.lower, claim.minmax.upper) == (result.minmax.lower, result.minmax.upper)
    assert str(result) and result.claim._repr_markdown_() and result.minmax._repr_markdown_()
    spp.write_report(result, tmp_path / "report.md")
    spp.export(result, tmp_path / "Proof.v")
    problem.save(tmp_path / "again.toml")
    assert spp.load(tmp_path / "again.toml") == problem


@pytest.mark.parametrize("suffix", ["csv", "nfg", "toml"])
def test_games(suffix):
    game = spp.load(SAVED / f"game.{suffix}")
    assert game.labels == ("Go left", "Right", "Up", "Down")
    assert game.names == ("column_Go_left", "column_Right", "row_Up", "row_Down")
    assert spp.verify(SAVED / "game.html", game).value == Fraction(1, 7)
    assert spp.solve(spp.matrix_game([[3, -1], [-2, 1]], name="a")).value == Fraction(1, 7)


def test_a_domain_with_definitions():
    assert unpickled("domain") == spp.Domain(["x_{1}", "b"], ["abs(x_{1}) + sqrt(b) <= 1"])


def test_numbers():
    value = unpickled("result-root").value
    assert value == sympy.sympify(value) == -sympy.sqrt(2) and value and -1.5 < value < -1
    assert (f"{value:.3f}", round(value, 2), abs(value) > 1) == ("-1.414", -1.41, True)


def test_the_command_line(capsys):
    def data(*words):
        assert main([*map(str, words), "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    proved = data("certify", SAVED / "game.csv", "--x", "2/7,5/7", "--y", "Up=3/7,Down=4/7")
    checked = data("verify", SAVED / "game.html", "--problem", SAVED / "game.nfg")
    for found in proved, checked:
        assert found["value"]["exact"] == "1/7" and found["labels"]["row_Up"] == "Up"
    assert checked["complete"] and checked["better_reply"] is None
    refuted = data("certify", SAVED / "game.csv", "--x", "1,0", "--y", "1,0")
    assert {"player", "point"} <= set(refuted["better_reply"])
    assert data("bounds", SAVED / "fit.toml", "--only", "minmax")["status"] == "proved"
