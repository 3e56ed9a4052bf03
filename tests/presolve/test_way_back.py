"""Every kind of proof about a presolved problem becomes one about the user's."""

import json

import pytest
from catalogue import presolved

import exactspp as spp
from exactspp import schedule
from exactspp.questions import run
from exactspp.search import forms

U, V = "(a + 2*b - 1)", "(3*a + 5*b)"
P, Q = "(p - q)", "(2*p - q + 1)"
SQUARE, OTHER = [f"-1 <= {U} <= 1", f"-1 <= {V} <= 1"], [f"-1 <= {P} <= 1", f"-1 <= {Q} <= 1"]


@pytest.fixture(autouse=True)
def first_form_only(monkeypatch):
    monkeypatch.setattr(forms, "other_forms", lambda _: [])
    monkeypatch.setattr(run, "equilibrium", lambda _: None)


def problem(objective, own, theirs=None):
    maximiser = None if theirs is None else spp.Domain(["p", "q"], theirs)
    return spp.Problem(objective, spp.Domain(["a", "b"], own), maximiser)


def proof(problem):
    result = spp.solve(problem, time_limit=30)
    assert result.status != "undecided", result.reason
    return result, json.loads(result.certificate.text)


@pytest.mark.parametrize("constraints", [[], [f"{U}^2 + {V}^2 <= 1/9"]])
def test_an_enclosed_point_in_skewed_axes(constraints):
    skewed = problem(f"{U}^4 + {U}^2*{V} + {U} + 2*{V}^2 - 3*{V}", constraints)
    assert presolved(skewed).coordinates.is_skew
    _, document = proof(skewed)
    assert len(document["proof"]["pairs"][0]["constants"]["box"]) > 1


def test_a_gap_in_skewed_axes():
    skewed = problem(f"({U} - {P})^2 + ({V} - {Q})^2", SQUARE, OTHER)
    assert presolved(skewed).coordinates.is_skew
    assert proof(skewed)[1]["claim"] == "gap"


def test_a_kkt_proof_in_skewed_axes():
    skewed = problem(f"{U}^2 + ({U}*{V} - 1)^2", [f"{U} >= -1"])
    assert presolved(skewed).coordinates.is_skew
    assert proof(skewed)[1]["claim"] == "kkt"


def test_a_point_is_refuted_in_skewed_axes():
    skewed = problem(f"{U}^3 + {V}", SQUARE)
    assert spp.certify(skewed, [-5, 3]).status == "refuted"
    assert spp.certify(skewed, [-2, 1]).status == "saddle"


@pytest.mark.parametrize(
    "hidden",
    [["(a - 2*b)^2 == 0"], ["(a - 2*b)^3 == 0"], ["-3*(a - 2*b)^4 >= 0"], ["0 <= a - 2*b <= 0"]],
)
def test_a_hidden_equality_is_stated_plainly(hidden):
    line = problem("a^3 - a*b - a", [*hidden, "0 <= b <= 1"])
    (equality,) = presolved(line).inner.sides[0].equalities
    assert equality.total_degree() == 1
    result, _ = proof(line)
    assert float(result.points[0].x[0]) == pytest.approx((1 + 13**0.5) / 6)


@pytest.mark.parametrize("others", [[], ["abs(a) <= 1"]])
def test_a_hidden_equality_without_a_multiplier_still_rules_out_ties(others, monkeypatch):
    monkeypatch.setattr(schedule, "MOST_CONFINED_VARIABLES", 0)
    result, _ = proof(problem("a^2", ["(b - a - 1)^4 <= 0", *others]))
    assert result.complete


def test_a_squared_circle_gets_a_number_field():
    result, _ = proof(problem("a + 2*b", ["(a^2 + b^2 - 1)^2 == 0"]))
    assert float(result.value) == pytest.approx(-(5**0.5))


def test_a_gap_and_an_empty_set_with_hidden_equalities():
    game = problem("(a - p)^2 + b*q", ["b^2 == 0", "a^2 <= 1"], ["1 <= q <= 1", "p^2 <= 1"])
    assert proof(game)[1]["claim"] == "gap"
    assert proof(problem("a", ["a^2 <= 0", "b^2 == 0", "a + b >= 1"]))[1]["claim"] == "empty"


def test_what_only_looks_like_an_equality_is_left():
    for constraint in "a^2 >= 0", "a^3 <= 0", "a^2*b <= 0":
        assert not presolved(problem("a", [constraint])).inner.sides[0].equalities
