from dataclasses import replace

from prover.goals import ENCLOSED, THREE, TWO, U, square

from exactspp.algebra.cofactors import absorbing, dropped, unreduced_sum, with_cofactors
from exactspp.checker.facts import Facts
from exactspp.checker.proofs import Identity

FIRST, SECOND = ENCLOSED.equations


def test_what_reducing_drops_is_a_combination_of_the_equations():
    poly = U**2 + 3 * FIRST * U - SECOND
    assert ENCLOSED.reduce(poly) == U**2
    assert dropped(ENCLOSED, poly) == {0: 3 * U, 1: -1}


def test_cofactors_add_up_behind_the_equalities_multipliers():
    facts = Facts(ENCLOSED, (U,))
    once = with_cofactors(facts, Identity((), (), (TWO,)), {0: U})
    assert with_cofactors(facts, once, {0: U, 1: THREE}).multipliers == (TWO, 2 * U, THREE)


def test_an_identity_absorbs_a_change_of_its_facts():
    facts = Facts(ENCLOSED, (), (U, -U), frozenset([1]))
    identity = Identity((1,), (square(U + 1, factors=(0,)),), ())
    drifted = replace(facts, inequalities=(U + U * FIRST, -U))
    absorbed = absorbing(facts, identity, [{0: U}])
    assert unreduced_sum(facts, absorbed) == unreduced_sum(drifted, identity)
    assert absorbed.multipliers[0] == U * (U + 1) ** 2
