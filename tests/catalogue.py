"""Problems with known answers, and the comparison of a result with its answer."""

import tomllib
from fractions import Fraction
from pathlib import Path

import numpy as np

import exactspp as spp
from exactspp.presolve.lifting import liftings
from exactspp.presolve.lowering import Lowering
from exactspp.presolve.presolved import presolve

HERE = Path(__file__).parent


def table(name):
    return tomllib.loads((HERE / "problems" / f"{name}.toml").read_text(encoding="utf-8"))


ENTRIES = table("difficult") | table("published") | table("classic")
PAPER = table("paper")
ANSWERS = PAPER | {name: entry["answer"] for name, entry in ENTRIES.items()}


def problem(name):
    if name in PAPER:
        return spp.load(HERE.parent / "examples" / "paper" / f"{name}.toml")
    entry = ENTRIES[name]
    sides = [entry[key] for key in ("minimize", "maximize") if key in entry]
    domains = [spp.Domain(side["variables"], side.get("constraints", [])) for side in sides]
    return spp.Problem(entry["objective"], *domains, name=name)


def coordinates(point):
    return np.array([*point.x, *point.y], dtype=float)


def assert_agrees(result, answer, sign=1):
    """`sign` is -1 if the players were swapped."""
    assert result.status == answer["status"], result.reason
    assert spp.verify(result.certificate, result.problem).status == answer["status"]
    if answer["status"] == "saddle":
        expected = sign * Fraction(answer["value"])
        error = abs(result.value.interval(60)[0] - expected)
        assert error <= answer["tolerance"] * max(1, abs(expected))
        assert len(result.points) == answer.get("count", len(result.points)) > 0
        assert result.complete or "count" not in answer or result.method == "certify"


def assert_lists(result, points):
    for wanted in points:
        assert min(np.abs(coordinates(p) - wanted).max() for p in result.points) < 2e-4


def presolved(problem):
    """The first form in which a problem is searched."""
    return presolve(Lowering(liftings(problem)[0]))
