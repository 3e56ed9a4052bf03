from dataclasses import replace

import pytest
from prover.goals import lifted_above, minimising, settles

from exactspp import schedule
from exactspp.prover.formulas.leaves import Leaves

PROBLEM = minimising("sqrt(a) - a/100", "a", "1000 <= a <= 2000")


def kept(level):
    case = lifted_above(level, PROBLEM)
    return replace(case, pending=(), kept=case.pending)


@pytest.mark.parametrize(("level", "holds"), [(21, True), (22, False)])
def test_a_kept_root_is_a_variable_of_the_goal(level, holds):
    case = kept(level)
    assert settles(Leaves([0], schedule.FIRST).refutation(case), case.facts) == holds


def test_a_goal_that_comes_again_is_remembered(monkeypatch):
    leaves = Leaves([0], schedule.FIRST)
    assert leaves.refutation(kept(21))
    monkeypatch.setattr("exactspp.prover.formulas.leaves.prove", None)
    again = kept(21)
    assert settles(leaves.refutation(again), again.facts)


def test_a_cheap_try_takes_the_facts_as_they_stand():
    case = lifted_above(-1, minimising("abs(a)", "a"))
    assert settles(Leaves([0], schedule.FIRST).cheaply(case), case.facts)
