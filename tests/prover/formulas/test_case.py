from dataclasses import replace

import pytest
from prover.goals import lifted_above, minimising

from exactspp.checker.facts import Facts
from exactspp.checker.proofs import Identity
from exactspp.checker.refutation import left_side
from exactspp.model.constants import Constants
from exactspp.model.polynomials import ring
from exactspp.prover.formulas.case import Slack


def test_each_copy_knows_its_facts():
    case = lifted_above(1, minimising("sqrt(abs(a))", "a", "a <= 2"))
    a, t, s = case.facts.constants.ring.gens()[:3]
    inner, outer = case.pending
    assert [case.facts.inequalities[j] for j in inner.inequalities] == [t - a, t + a]
    assert case.facts.equalities[outer.equality] == s**2 - t
    assert case.without(outer).users(2) == list(case.cuts)
    assert list(case.without(inner).equations_with(1)) == [outer.equality]


@pytest.mark.parametrize("factor", [lambda a: a**0 * 3, lambda a: -2 * a**0, lambda a: a + 1])
def test_any_multiple_of_a_vanishing_slack_is_a_sum_of_blocks(factor):
    a = ring(1).gen(0)
    facts = Facts(Constants(1)).with_nonnegative([a, -a])
    identity = Identity((), tuple(Slack(0, 1, factor(a)).blocks()), ())
    assert left_side(facts, identity) == 1 + factor(a) * a


def test_other_cuts_drop_the_variables_of_the_old_ones():
    case = lifted_above(1, minimising("sqrt(a) + a", "a", "a >= 0"))
    alone = replace(case, pending=(), kept=case.pending).only([0])
    assert (alone.kept, alone.equalities, alone.given, alone.cuts) == ((), {}, (0,), (0,))
