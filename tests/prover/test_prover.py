from fractions import Fraction

import pytest
from flint import fmpq
from prover.goals import B, accepted, minimising, prover_of

import exactspp as spp
from exactspp import schedule
from exactspp.checker.proofs import BoundsProof
from exactspp.recognition.rationals import exactly

GUESS = spp.Problem("(x - y)^2", spp.cube("x"), spp.cube("y"))
STEP, ENDS = fmpq(1, 100), [(fmpq(-1),), (fmpq(1),)]


def test_only_an_empty_set_is_proved_empty():
    problem = spp.Problem("x*y", spp.cube("x"), spp.Domain("y", ["y >= 2", "y^2 <= 1"]))
    for_x, for_y = (prover_of(problem).emptiness(side, schedule.FIRST) for side in problem.sides)
    assert for_x is None and "Y is empty" in str(accepted(problem, for_y))


@pytest.mark.parametrize("weights", [None, [fmpq(1, 2)] * 2])
def test_a_guarantee_below_the_value_but_not_above(weights):
    below, above = (
        prover_of(GUESS).guarantee(GUESS.sides[0], level, ENDS, [], weights, STEP, schedule.FIRST)
        for level in (fmpq(9, 10), fmpq(11, 10))
    )
    assert accepted(GUESS, BoundsProof((below,))).minmax.lower == Fraction(9, 10) and above is None


def test_cases_ask_for_the_replies_that_are_missing():
    def follow(move):
        return (exactly(float(move[0])),)

    prover, side = prover_of(GUESS), GUESS.sides[1]
    proved = prover.guarantee(side, fmpq(1, 20), ENDS, [], None, STEP, schedule.FIRST, follow)
    assert len(proved.replies) >= 5
    assert accepted(GUESS, BoundsProof((proved,))).maxmin.upper == Fraction(1, 20)


def test_a_map_must_stay_in_the_set():
    prover, (x, y) = prover_of(GUESS), GUESS.sides
    assert len(prover.polynomial_reply(x, [B / 2], [y]).landing) == 1
    assert prover.polynomial_reply(x, [2 * B], [y]) is None


def test_a_cut_that_beats_every_kkt_point():
    problem = minimising("x^3 - 3*x", "x")
    with_cut, without = (
        prover_of(problem).no_kkt_point([(), ()], cuts, [], STEP, schedule.FIRST)
        for cuts in ([(problem.sides[0], (fmpq(-3),))], [])
    )
    assert accepted(problem, with_cut).status == "no_saddle" and without is None
