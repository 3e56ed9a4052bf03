import numpy as np
from flint import fmpq
from prover.goals import FIELD, ROOT, A, B, T, last_margin, negation, plain_ansatz, refutes, square

from exactspp.algebra.cofactors import unreduced_sum
from exactspp.checker.proofs import Identity
from exactspp.checker.refutation import left_side
from exactspp.moments.margin import Margin
from exactspp.prover.identities.rounding import rounded


def test_a_solution_with_a_margin_rounds_to_an_exact_identity():
    facts = negation(A**4 - A / 3 + fmpq(5, 7))
    ansatz = plain_ansatz(facts, (), (0,), (0, 0))
    assert refutes(rounded(ansatz, last_margin(ansatz), None), facts)


def test_the_remainder_may_be_irrational():
    facts = negation(T**2 + ROOT * T + 1, constants=FIELD)
    ansatz = plain_ansatz(facts, (), (0,))
    identity = rounded(ansatz, last_margin(ansatz), None)
    assert refutes(identity, facts) and identity.blocks[0].gram[1][0] == ROOT / 2


def test_a_margin_that_is_not_there_gives_nothing():
    ansatz = plain_ansatz(negation(A**2 + 3 * A + 1), (), (0,))
    assert rounded(ansatz, Margin(np.array([1.0, 1, 0, 1]), 0.5, 1e-9), None) is None


def test_the_sum_is_the_checkers():
    facts = negation(A * B, [A], [B - 1])
    identity = Identity((1, 1), (square(A + 1, B, factors=(0, 0), weight=3),), (A,))
    assert unreduced_sum(facts, identity) == left_side(facts, identity) != 0
