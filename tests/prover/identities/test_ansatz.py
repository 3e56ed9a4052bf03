import numpy as np
from prover.goals import ENCLOSED, ONE, RATIONALS, THREE, TWO, A, B, U, negation, plain_ansatz

from exactspp.checker.facts import Facts
from exactspp.prover.identities.ansatz import Factor, relations


def test_a_factor_is_scaled_by_a_power_of_two():
    factor = Factor(RATIONALS, 1024 * A - 3)
    assert factor.scale == 1024 and factor.floats == {(0,): 1, (): -3 / 1024}


def test_a_zero_that_the_enclosure_hides_is_no_coefficient():
    assert list(Factor(ENCLOSED, (TWO**2 * THREE**2 - 6) * U + TWO).floats) == [()]


def test_relations_have_distinct_leaders_and_know_where_they_came_from():
    facts = Facts(RATIONALS, (A**2 - B, A**2 - 1, 2 * B - 2))
    found = relations(facts)
    assert [relation.leader for relation in found] == [(0, 0), (1,)]
    for relation in found:
        blend = sum(c * facts.equalities[j] for j, c in relation.cofactors.items())
        assert blend == relation.factor.poly


def test_the_table_has_a_column_for_each_gram_entry():
    ansatz = plain_ansatz(negation(A**2 + 1), (), (0,))
    assert ansatz.places == [(0, 0, 0), (1, 0, 0), (1, 0, 1), (1, 1, 1)]
    assert ansatz.matrix.shape == (3, 4)
    assert not (ansatz.matrix @ np.array([1, 1, 0, 1])).any()


def test_pruning_drops_squares_that_nothing_cancels():
    pruned = plain_ansatz(negation(A**2 + 1), (), (0,), (1,), (0, 0)).pruned()
    assert pruned.shapes[1].basis == ({(): ONE}, {(0,): ONE})
    assert plain_ansatz(negation(A**3), (), (0,)).pruned() is None
