from dataclasses import replace

import pytest
from prover.goals import FIELD, ROOT, B, finished, goal_at, minimising, refutes

from exactspp.checker.proofs import Split
from exactspp.prover import strategies

WELLS = minimising("(a^2 - 1)^2", "a", "a^2 <= 4")


def test_one_identity():
    goal = goal_at(WELLS, 1)
    assert refutes(finished(strategies.by_one_identity(goal)), goal.facts)


def test_a_proof_is_translated_to_a_tied_point():
    first = goal_at(WELLS, 1)
    tied, worse = (replace(goal_at(WELLS, a), known=first.known) for a in (-1, 0))
    assert finished(strategies.by_translation(tied)) is None
    assert refutes(strategies.prove(first), first.facts)
    assert refutes(finished(strategies.by_translation(tied)), tied.facts)
    assert finished(strategies.by_translation(worse)) is None


def test_a_rational_value_at_an_irrational_point_is_proved_in_rationals():
    rational = goal_at(minimising("(a^2 - 2)^2", "a"), ROOT, constants=FIELD)
    assert refutes(finished(strategies.in_rationals(rational)), rational.facts)
    irrational = goal_at(minimising("a^3 - 6*a", "a", "a >= 0"), ROOT, constants=FIELD)
    assert finished(strategies.in_rationals(irrational)) is None


def test_lemmas():
    goal = goal_at(minimising("a + b", "a b", "a >= 0", "a*b >= 1"), 1, 1)
    found = finished(strategies.by_lemmas(goal))
    assert refutes(found, goal.facts) and [step.polynomial for step in found.steps] == [B + 1]


def test_a_form_that_is_no_sum_of_squares_is_proved_away_from_the_origin():
    motzkin = minimising("a^4*b^2 + a^2*b^4 - 3*a^2*b^2*c^2 + c^6", "a b c")
    goal = goal_at(motzkin, 0, 0, 0)
    found = finished(strategies.by_puncturing(goal))
    assert refutes(found, goal.facts) and isinstance(found, Split)
    assert finished(strategies.by_puncturing(goal_at(WELLS, 1))) is None


def test_a_tight_proof_by_cases():
    goal = goal_at(minimising("a^2*(a^2 - a + 1)", "a", "-2 <= a <= 2"), 0)
    assert refutes(finished(strategies.by_cases(goal)), goal.facts)


@pytest.mark.parametrize("strategy", strategies.STRATEGIES)
def test_no_strategy_proves_a_point_that_is_only_a_local_minimum(strategy):
    problem = minimising("a^4 - a^5", "a", "a^2 <= 4")
    assert finished(strategy(goal_at(problem, 0))) is None
