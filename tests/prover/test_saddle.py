import numpy as np
from flint import fmpq
from prover.goals import accepted, minimising, prover_of

import exactspp as spp
from exactspp import schedule
from exactspp.checker.proofs import SaddleProof
from exactspp.local.complementarity import refine_point
from exactspp.local.problem import FloatProblem
from exactspp.moments import solvers
from exactspp.prover.half import Tie
from exactspp.prover.saddle import SaddleAttempt


def attempt(problem, *near):
    refined = refine_point(FloatProblem(problem), np.array(near), 256)
    return SaddleAttempt(prover_of(problem), refined)


def proved(problem, pair):
    return accepted(problem, SaddleProof((pair,)))


def test_a_convex_quadratic_pair_needs_no_solver(monkeypatch):
    monkeypatch.delattr(solvers, "solve")
    problem = spp.Problem("x^2 + x*y - y^2 - x", spp.cube("x"), spp.cube("y"))
    assert str(proved(problem, attempt(problem, 0.4, 0.2).convex_proof()).value) == "-1/5"


def test_an_irrational_point_is_enclosed():
    problem = spp.Problem("x^4 - 8*x - y^4 + 12*y", spp.space("x"), spp.space("y"))
    pair = attempt(problem, 2 ** (1 / 3), 3 ** (1 / 3)).proof([[], []], schedule.FIRST)
    assert len(pair.constants.box) == 2 and proved(problem, pair).status == "saddle"


def test_a_tie_calls_for_a_field():
    problem = minimising("(a^2 - 2)^2 + (b - a)^2", "a b")
    other = attempt(problem, -(2**0.5), -(2**0.5))
    tie = Tie(other._sharpened(256), lambda _, bits: other._sharpened(bits))
    pair = attempt(problem, 2**0.5, 2**0.5).proof([[tie], []], schedule.FIRST)
    assert len(pair.constants.box) == 1 and str(proved(problem, pair).value) == "0"


def test_a_local_minimum_or_an_infeasible_point_gets_no_proof():
    assert attempt(minimising("x^3 - 3*x", "x"), 1.0).proof([[], []], schedule.FIRST) is None
    outside = SaddleAttempt(prover_of(minimising("x^2", "x", "x >= 1")), (fmpq(0),))
    assert outside.proof([[], []], schedule.FIRST) is None
