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
from exactspp.search import state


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
    assert (result.status, result.certificate) == ("undecided", None)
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
    assert (result.status, result.points) == ("undecided", ())
