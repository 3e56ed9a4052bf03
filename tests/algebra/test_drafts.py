import pytest

from exactspp.algebra.drafts import (
    Alternative,
    Combination,
    Contradiction,
    Slack,
    Sum,
    Term,
    assumed,
    derived,
    either,
    lemma,
)
from exactspp.algebra.numbering import FactList
from exactspp.checker.facts import Facts
from exactspp.checker.refutation import left_side
from exactspp.model.constants import Constants

CONSTANTS = Constants(2)
A, B = CONSTANTS.ring.gens()
ONE = A**0
GIVEN = FactList.of(Facts(CONSTANTS, (B,), (A, -A)))
(ZERO,), (ABOVE, BELOW) = GIVEN.equalities, GIVEN.inequalities


def value(total):
    return left_side(GIVEN.facts, GIVEN.numbered_identity(Contradiction((), total))) - 1


def using(*facts):
    return Contradiction((), Sum.of([Term.multiple(ONE, *facts)]))


def test_a_handle_equals_only_itself():
    assert assumed(CONSTANTS, A, False) != assumed(CONSTANTS, A, False)


@pytest.mark.parametrize("factor", [3 * ONE, -2 * ONE, 0 * ONE, B - 5])
def test_opposite_inequalities_give_any_multiple(factor):
    assert value(Sum.of(Slack(ABOVE, BELOW, factor).terms())) == factor * A


def test_a_combination_is_spelled_out():
    inner = Combination(A + 2 * B, multipliers={ZERO: 2 * ONE}, slacks=(Slack(ABOVE, BELOW, ONE),))
    outer = Combination(A * (A + 2 * B) - B, multipliers={inner: A, ZERO: -ONE})
    total = Sum.of(multiples=[(outer, B + 1)])
    assert value(total) == (B + 1) * outer.polynomial and list(total.multipliers) == [ZERO]


def test_multiples_that_cancel_use_no_fact():
    assert not Sum.of(multiples=[(ZERO, A), (ZERO, -A)]).facts


def test_a_lemma_rests_on_what_its_proof_does_but_for_the_opposite():
    twice = derived(CONSTANTS, 2 * A, Sum.of([Term.multiple(2 * ONE, ABOVE)]))
    opposite = assumed(CONSTANTS, B, is_strict=False)
    fact = lemma(opposite, using(twice, opposite))
    assert (fact.polynomial, fact.is_strict, twice.is_strict) == (-B, True, False)
    assert using(fact).needs == ({fact}, {ABOVE})


def test_a_case_that_does_without_its_assumption_is_the_whole_proof():
    above = assumed(CONSTANTS, B, is_strict=False)
    below, plain = above.opposite(), using(ABOVE)
    assert either((above, using(above)), (below, plain)) is plain
    both = either((above, using(above)), (below, using(below, BELOW)))
    assert isinstance(both, Alternative) and both.negative[0] is below
    assert both.needs.premises == {BELOW}
