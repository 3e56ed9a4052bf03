"""`bounds` with `only`, to widths that double precision cannot see."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from catalogue import presolved
from flint import fmpq
from prover.goals import above, finished, minimising, refutes
from sympy import Rational, sqrt

import exactspp as spp
from exactspp import schedule
from exactspp.prover.prover import Prover
from exactspp.prover.strategies import by_cases
from exactspp.search.remez import levelled, sample_near_faces
from exactspp.search.state import SearchState

UNIT = spp.box("t", 0, 1)
SIGNED = spp.Domain(["t", "s"], ["0 <= t <= 1", "-1 <= s <= 1"])
DISC = spp.ball(["u", "v"], Rational(1, 2))


@pytest.mark.parametrize(
    ("objective", "minimize", "maximize", "value"),
    [
        ("s*(t^3 - a - b*t)", spp.space(["a", "b"]), SIGNED, sqrt(3) / 9),
        ("abs(t^3 - a - b*t)", spp.space(["a", "b"]), UNIT, sqrt(3) / 9),
        ("abs(sqrt(t) - a - b*t)", spp.space(["a", "b"]), UNIT, Rational(1, 8)),
        ("abs((t - p)/(t + p))", spp.box("p", 1, 2), spp.box("t", 1, 2), 3 - 2 * sqrt(2)),
        ("max(abs(1 - a*t), abs(1 - 2*a*t))", spp.space("a"), spp.box("t", 1, 3), Rational(5, 7)),
        ("(a + u)^2 + v^2/2", spp.box("a", -1, 1), DISC, Rational(1, 4)),
        ("1/(1 + (a - t)^2)", spp.box("a", 0, 1), UNIT, 1),  # every design is as good
    ],
)
def test_min_max_to_thirty_digits(objective, minimize, maximize, value):
    problem = spp.Problem(objective, minimize, maximize)
    result = spp.bounds(problem, only="minmax", tolerance="1e-30", time_limit=100)
    assert result.status == "proved", result.reason
    bracket = spp.verify(result.certificate, problem).minmax
    assert bracket.lower < value < bracket.upper <= bracket.lower + Fraction(1, 10**30)


def test_a_close_fit_is_levelled_although_it_is_ill_conditioned():
    names = [f"c{k}" for k in range(9)]
    fit = " - ".join(f"{name}*t^{k}" for k, name in enumerate(names))
    state = SearchState(presolved(spp.Problem(f"abs(t^9 - {fit})", spp.space(names), UNIT)))
    sample_near_faces(state.regions[1])
    design = levelled(state, state.sides[0], np.zeros(9))
    assert len(design.replies) == 10
    assert abs(state.objective_value(state.sides[0], design.value) - fmpq(1, 2**17)) < fmpq(
        1, 10**60
    )


def test_a_thin_margin_is_resolved_in_its_own_cell():
    goal = above(
        -1 - fmpq(1, 10**30),
        minimising("a^4 - 2*a^2 + (b - a/3)^2", "a b", "-2 <= a <= 2", "-1 <= b <= 1"),
    )
    goal = replace(goal, effort=replace(goal.effort, is_thin=True, bits=160))
    assert refutes(finished(by_cases(goal)), goal.facts)


@pytest.mark.parametrize(("only", "value"), [("minmax", 0.25), ("maxmin", 0), ("mixed", 0.25)])
def test_one_bracket_decides_the_status(only, value):
    result = spp.bounds(spp.Problem("(x - t)^2", spp.box("x", 0, 1), UNIT), only=only)
    bracket = getattr(result, only)
    assert (result.status, result.only) == ("proved", only)
    assert bracket.lower < value < bracket.upper <= bracket.lower + Fraction(1, 10**6)


def test_an_infinite_value_does_not_spoil_the_other():
    result = spp.bounds(
        spp.Problem("s*(a + 1)", spp.space("a"), spp.Domain("s", "s^2 == 1")), only="minmax"
    )
    assert result.status == "proved"
    assert result.minmax.lower < 0 < result.minmax.upper
    assert result.maxmin.lower is None


def test_the_easy_side_is_given_if_the_other_fails(monkeypatch):
    guarantee = Prover.guarantee

    def only_upper(prover, against, *rest):
        return guarantee(prover, against, *rest) if against.index else None

    monkeypatch.setattr(Prover, "guarantee", only_upper)
    result = spp.bounds(spp.Problem("abs(t^2 - a)", spp.space("a"), UNIT), only="minmax")
    assert result.status == "undecided"
    assert result.reason.startswith("no lower bound for min-max was proved: ")
    assert 0.5 < result.minmax.upper < 0.5 + 1e-6


@pytest.mark.parametrize(("extremum", "sign"), [("max", 1), ("min", -1)])
def test_the_easy_side_is_given_where_many_roots_tie(extremum, sign, monkeypatch):
    monkeypatch.setattr("exactspp.prover.half.Half.refutation", lambda *_: None)
    monkeypatch.setattr("exactspp.schedule.ROUNDS", schedule.ROUNDS[:1])
    corners = ", ".join(f"sqrt((a - {p})^2 + (b - {q})^2)" for p in (0, 4) for q in (0, 2))
    player = {"minimize" if sign > 0 else "maximize": spp.box(["a", "b"], 0, [4, 2])}
    result = spp.solve(spp.Problem(f"{extremum}({corners})", **player))
    assert result.status == "undecided"
    bound = result.minmax.upper if sign > 0 else result.minmax.lower
    assert 0 < sign * (bound - sqrt(5)) < 1e-3


@pytest.mark.parametrize("only", ["min-max", "", 1, ["minmax"]])
def test_another_name_is_refused(only):
    with pytest.raises(spp.InputError, match="only must be"):
        spp.bounds(spp.Problem("t^2", UNIT), only=only)
