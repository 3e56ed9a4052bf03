"""How a search ends when it has no proof."""

import catalogue
import numpy as np
import pytest

import exactspp as spp
from exactspp import schedule
from exactspp.model import deadline
from exactspp.moments import solvers
from exactspp.moments.sdp import Outcome, Solution
from exactspp.prover.prover import Prover
from exactspp.prover.saddle import SaddleAttempt
from exactspp.questions import running
from exactspp.questions.watchdog import guarded
from exactspp.search import listing, loop, state
from exactspp.search.lower import LowerLevel


def raising(error):
    def fail(*args, **kwargs):
        raise error

    return fail


def test_no_time_is_undecided_with_advice():
    result = spp.solve(catalogue.problem("example-6-05"), time_limit=1e-9)
    assert (result.status, result.value, result.points) == ("undecided", None, ())
    assert "time limit" in result.reason


@pytest.mark.parametrize(
    ("error", "words"),
    [(deadline.OutOfTime, "time limit"), (MemoryError, "too large"), (KeyError, "broke down")],
)
def test_an_unfinished_proof_leaves_the_best_candidate(monkeypatch, error, words):
    monkeypatch.setattr(SaddleAttempt, "_pair", raising(error))
    result = spp.solve(catalogue.problem("example-6-05"))
    assert result.status == "undecided"
    assert words in result.reason
    assert result.candidate.x == pytest.approx((0.7264, 0.4576, 0.3492), abs=1e-4)


def test_ctrl_c_is_not_swallowed(monkeypatch):
    monkeypatch.setattr(SaddleAttempt, "_pair", raising(KeyboardInterrupt))
    with pytest.raises(KeyboardInterrupt):
        spp.solve(catalogue.problem("example-6-05"))


def test_half_of_a_gap_proof_is_kept_as_a_bound(monkeypatch):
    guarantee = Prover.guarantee

    def only_against_x(self, against, *args):
        if against.index:
            raise deadline.OutOfTime
        return guarantee(self, against, *args)

    monkeypatch.setattr(Prover, "guarantee", only_against_x)
    result = spp.solve(catalogue.problem("example-6-02-ii"))
    assert result.status == "undecided"
    assert 2.41 < result.minmax.lower < 2.5
    assert spp.verify(result.certificate).minmax.lower == result.minmax.lower


@pytest.mark.parametrize("outcome", [Outcome.FAILED, Outcome.INFEASIBLE])
@pytest.mark.parametrize("method", ["auto", "reference"])
def test_a_failing_solver_proves_nothing(monkeypatch, outcome, method):
    nothing = Solution(outcome, np.empty(0), np.empty(0), (), np.inf)
    monkeypatch.setattr(solvers, "solve", lambda *args: nothing)
    monkeypatch.setattr(schedule, "ROUNDS", [[schedule.FIRST]])
    problem = spp.Problem("x^4 - x + x*y - y^4", spp.space(["x"]), spp.space(["y"]))
    assert spp.solve(problem, method=method).status == "undecided"


def test_only_the_checker_confers_a_proof(monkeypatch):
    monkeypatch.setattr(state, "accept", raising(spp.InvalidCertificate("no")))
    monkeypatch.setattr(schedule, "ROUNDS", [[schedule.FIRST]])
    result = spp.solve(catalogue.problem("dsp-matrix-game"))
    assert (result.status, result.points, result.certificate) == ("undecided", (), None)


@pytest.fixture
def unproved(monkeypatch):
    """No saddle point gets proved, and the cheap bounds have time even on a slow machine."""
    monkeypatch.setattr(SaddleAttempt, "_pair", raising(deadline.OutOfTime))
    monkeypatch.setattr(schedule, "FINISHING_SECONDS", 60)


def test_an_unfinished_game_has_the_cheap_bounds(unproved):
    result = spp.solve(catalogue.problem("example-6-05"))
    claim, value = spp.verify(result.certificate, result.problem), result.candidate.value
    assert value - 0.01 < claim.maxmin.lower < value < claim.minmax.upper < value + 0.01


@pytest.mark.parametrize("constraint", ["a^2 + b^2 <= 3", "a^4 + b^4 == 3", "(a - 3*b)^2 == 0"])
def test_any_feasible_point_bounds_a_minimum(unproved, constraint):
    result = spp.solve(
        spp.Problem("a^4 - 3*a^2 + a + b^4 - b", spp.Domain(["a", "b"], [constraint]))
    )
    upper = spp.verify(result.certificate, result.problem).minmax.upper
    assert result.candidate.value < upper < result.candidate.value + 1e-6


def test_the_candidate_is_the_lowest_point_and_not_the_last(monkeypatch):
    def examine(self, point, original=LowerLevel.examine):
        original(self, point)
        self._state.note(np.array([1.0]), [self._state.numeric.value(np.array([1.0])), 0])
        raise deadline.OutOfTime

    monkeypatch.setattr(SaddleAttempt, "proof", lambda *_: None)
    monkeypatch.setattr(LowerLevel, "examine", examine)
    result = spp.solve(spp.Problem("(x^2 - 1)^2 + (x + 1)^2/9", spp.space(["x"])))
    assert result.candidate.x == pytest.approx([-1])


@pytest.mark.parametrize(
    ("constraints", "advice"),
    [
        (["a^2 <= 1", "0 <= b <= 1e6"], None),
        (["0 <= a + b <= 1", "-900 <= a - b <= 900"], None),
        (["a^2 <= 1"], "Bounds on b may"),
    ],
)
def test_only_unbounded_variables_are_advised_bounds(unproved, constraints, advice):
    reason = spp.solve(spp.Problem("a^3 + b^4 - b", spp.Domain(["a", "b"], constraints))).reason
    assert advice in reason if advice else "Bounds on" not in reason


@pytest.mark.parametrize(
    ("question", "objective", "words"),
    [(spp.solve, "-a*b - y^2", "minus infinity"), (spp.bounds, "b^2 + y^3", "plus infinity")],
)
def test_a_value_that_runs_off_ends_the_search(question, objective, words):
    cusp = spp.Domain(["a", "b"], ["b^2 <= a^3"])  # singular, so there is no KKT proof
    result = question(spp.Problem(objective, cusp, spp.space(["y"])), time_limit=None)
    assert result.status == "undecided" and words in result.reason


def test_a_loop_that_forgets_the_clock_costs_neither_the_limit_nor_the_first_point(monkeypatch):
    def forever(*_):
        while True:
            pass

    problem = spp.Problem("(x^2 - 1)^2", spp.space(["x"]))
    monkeypatch.setattr(
        running, "guarded", lambda work, *_: guarded(work, 60, is_cancelled=lambda: bool(stuck))
    )
    stuck = []
    monkeypatch.setattr(listing, "other_pairs", lambda *_: stuck.append(True) or forever())
    result = spp.solve(problem)
    assert (result.status, len(result.points), result.reason) == ("saddle", 1, None)
    monkeypatch.undo()
    monkeypatch.setattr(loop.Loop, "run", forever)
    assert "time limit" in spp.solve(problem, time_limit=0.01).reason


def test_a_search_in_small_units_does_not_pass_its_local_best_for_the_best(unproved):
    sets = spp.box(["x"], -1000, 1000), spp.box(["y"], -1000, 1000)
    result = spp.solve(
        spp.Problem("x^2 - x - x^4/1000 - y^2 + y + y^4/1000 + x^5/1e9 - y^5/1e9", *sets)
    )
    assert (result.candidate.x, result.candidate.y) == ((-1000,), (-1000,))


def test_a_convex_game_whose_check_takes_too_long_keeps_its_candidate(monkeypatch):
    monkeypatch.setattr(state, "accept", raising(deadline.OutOfTime))
    result = spp.solve(spp.Problem("x^2 - x + x*y - y^2", spp.cube(["x"]), spp.cube(["y"])))
    assert (result.status, result.candidate.value) == ("undecided", -0.2)
