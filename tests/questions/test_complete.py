"""Whether the list of saddle points is complete: proved where it is, and never where it is not."""

import json
import pickle
import random

import catalogue
import numpy as np
import pytest
from scipy import optimize

import exactspp as spp
from exactspp import schedule
from exactspp.checker.proofs import Directions, Isolation, Pins
from exactspp.reports.data import result_json
from exactspp.search import listing

SIMPLEX = "a b c: a + b + c == 1, a >= 0, b >= 0, c >= 0"
PORTFOLIO = "-a*(1 + u) - b*(1.1 + 2*v) - c*(1.2 + 3*w)"
UNIT_X, UNIT_Y = "x: 0 <= x <= 1", "y: 0 <= y <= 1"


def problem(objective, *sides):
    """Each side is "variables: constraints", or empty."""
    parts = (side.partition(":") for side in sides)
    domains = (
        spp.Domain(v.split(), [*filter(None, c.split(", "))]) if v else None for v, _, c in parts
    )
    return spp.Problem(objective, *domains)


FINITE = {
    "every x is a best reply": (1, "x*y - y^2", "x: x^2 <= 1", "y: y^2 <= 1"),
    "a Lagrangian": (1, "a^2 + 2*b^2 + c^4 + l*(a + b + c - 1) + m*(a - b)", "a b c", "l m"),
    "one with quotients": (
        1,
        "1/a + 4/b + l*(a + b - 1)",
        "a b: 0.1 <= a <= 2, 0.1 <= b <= 2",
        "l: 0 <= l <= 20",
    ),
    "one with kinks": (
        1,
        "abs(a) + 2*abs(b) + l*(a + b - 1)",
        "a b: a^2 <= 4, b^2 <= 4",
        "l: -5 <= l <= 5",
    ),
    "against a ball": (1, PORTFOLIO, SIMPLEX, "u v w: u^2 + v^2 + w^2 <= 1"),
    "against a sphere": (1, PORTFOLIO, SIMPLEX, "u v w: u^2 + v^2 + w^2 == 1"),
    "a ratio game": (1, "(2*x*y - x - y + 1)/(1 + x*y)", UNIT_X, UNIT_Y),
    "a sum of distances": (
        1,
        "sqrt(a^2 + b^2) + 2*sqrt((a - 3)^2 + b^2) + 2*sqrt((a - 1)^2 + (b - 4)^2)",
        "a b",
    ),
    "a hidden equality": (1, "a + b^2 - y^2", "a b: a^2 == 0", "y"),
    "a flat minimum": (1, "a^4 + b^6 + a^2*b^2", "a b"),
    "a tie that a reply beats": (1, "x*y - x^2", "x: x^2 <= 1", UNIT_Y),
    "enclosed roots": (4, "(a^2 + b - 11)^2 + (a + b^2 - 7)^2", "a b"),
    "enclosed mirror images": (
        2,
        "2*a^2 + 3*b^2 + 5*c^2 + 2*a*b + 2*b*c",
        "a b c: a^2 + b^2 + c^2 == 1",
    ),
    "two among a line of ties": (2, "y*(x^2 - 2) - y^2", "x: -2 <= x <= 2", "y: -1 <= y <= 1"),
    "close together": (2, "(x - 1)^2*(x - 1.000001)^2", "x: -2 <= x <= 2"),
    "peaks of a quotient": (2, "1/((1 - w^2)^2 + w^2/4)", "", "w: -3 <= w <= 3"),
    "kinks": (2, "abs(abs(x) - 1)", "x: -3 <= x <= 3"),
}
CONTINUA = {
    "a circle": ("(a^2 + b^2 - 1)^2", "a b"),
    "a line and a point": ("((a - 2)^2 + b^2)*a^2", "a b: a^2 <= 9, b^2 <= 1"),
    "a short segment": ("a*y - y^2", "a b: a^2 <= 1, 0 <= b <= 1/1000", "y"),
    "a short chord": (
        "3*a^2 + a*(4*v - 5*u + 2*w - 4) + b*(2*u + 5*v - 3) - (u + w)^2 - 3*w^2 - 3*u - 5*v - 2*w",
        "a b: 0 <= a <= 1, 0 <= b <= 1",
        "u v w: u^2 + v^2 + w^2 <= 1",
    ),
    "a ray": ("x*y", "x: x >= 0", "y: y == 0"),
    "two medians": ("abs(x) + abs(x - 1)", "x"),
}


@pytest.mark.parametrize("name", FINITE)
def test_a_finite_list_is_proved_complete(name):
    count, *given = FINITE[name]
    result = spp.solve(problem(*given))
    assert (len(result.points), result.complete, result.seems_continuum) == (count, True, False)
    claim = spp.verify(result.certificate, result.problem)
    phrase = "This is the only" if count == 1 else f"exactly these {count}."
    assert claim.complete and phrase in str(claim) and phrase in str(result)
    assert json.loads(result_json(result))["complete"] is True
    assert pickle.loads(pickle.dumps(result)).complete


@pytest.mark.parametrize("name", CONTINUA)
def test_a_continuum_is_reported_as_unproved(name, tmp_path):
    result = spp.solve(problem(*CONTINUA[name]))
    assert result.points and result.seems_continuum and not result.complete
    assert "continuum" not in str(result.claim) and "There may be other" in str(result.claim)
    spp.write_report(result, tmp_path / "report.md")
    for text in (str(result), (tmp_path / "report.md").read_text(encoding="utf-8")):
        assert "There may be other" in text and "Unproved: the search saw a continuum" in text
    data = json.loads(result_json(result))
    assert (data["complete"], data["seems_continuum"]) == (False, True)


def test_a_continuum_that_no_search_can_see_is_not_called_complete():
    result = spp.solve(problem("max(0, x^2 - 1/10^60)", "x: x^2 <= 1"), time_limit=20)
    assert result.points and not result.complete


@pytest.mark.parametrize("name", ["example-6-03-ii", "example-6-04-i", "example-6-10"])
def test_a_failed_attempt_finds_the_points_that_local_search_missed(name, monkeypatch):
    monkeypatch.setattr(listing, "other_pairs", lambda *_: ())
    result = spp.solve(catalogue.problem(name))
    assert result.complete and len(result.points) == catalogue.ANSWERS[name]["count"]


@pytest.mark.parametrize("fault", ["an error", "no time", "a wrong proof"])
def test_a_failure_loses_nothing_else(fault, monkeypatch):
    if fault == "an error":
        monkeypatch.setattr(listing, "Isolator", lambda *_: 1 / 0)
    elif fault == "no time":
        monkeypatch.setattr(schedule, "COMPLETING_SECONDS", 0)
        monkeypatch.setattr(schedule, "COMPLETING_SHARE", 0)
    else:
        monkeypatch.setattr(
            listing, "cover_of", lambda *_: Isolation(0, (), Directions(), Pins(()))
        )
    result = spp.solve(problem(*FINITE["enclosed roots"][1:]))
    assert len(result.points) == 4 and not result.complete
    assert "covers" not in json.loads(result.certificate.text)["proof"]


def test_other_answers_are_not_complete():
    square = problem("x^2 - y^2", "x", "y")
    results = (
        spp.certify(square, [0], [0]),
        spp.bounds(square),
        spp.solve(problem("(x - y)^2", UNIT_X, UNIT_Y)),
    )
    assert [result.complete for result in results] == [False] * 3


def has_one_optimal_strategy(matrix):
    """For the rows, which minimise. Linear programs tell the range of each weight."""
    rows, columns = matrix.shape
    limits = {"A_ub": np.c_[matrix.T, -np.ones(columns)], "b_ub": np.zeros(columns)}
    limits |= {"A_eq": [[1] * rows + [0]], "b_eq": [1]}

    def least(cost, most):
        return optimize.linprog(cost, **limits, bounds=[(0, None)] * rows + [(None, most)]).fun

    *weights, value = np.eye(rows + 1)
    most = least(value, None) + 1e-9
    return all(least(e, most) + least(-e, most) > -1e-6 for e in weights)


@pytest.mark.parametrize("seed", range(30))
def test_a_matrix_game_is_complete_just_if_both_strategies_are_unique(seed):
    rng = random.Random(seed)
    shape = rng.randint(2, 5), rng.randint(2, 5)
    matrix = np.reshape([rng.randint(-2, 2) for _ in range(shape[0] * shape[1])], shape)
    x, y = ([f"{letter}{i}" for i in range(n)] for letter, n in zip("xy", shape, strict=True))
    objective = " + ".join(f"({a})*x{i}*y{j}" for (i, j), a in np.ndenumerate(matrix))
    result = spp.solve(spp.Problem(objective, spp.simplex(x), spp.simplex(y)))
    is_unique = has_one_optimal_strategy(matrix) and has_one_optimal_strategy(-matrix.T)
    assert (result.complete, result.seems_continuum) == (is_unique, not is_unique)
