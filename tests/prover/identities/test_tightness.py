from prover.goals import ONE, A, B, negation, plain_ansatz

from exactspp.prover.identities.attempt import reduced
from exactspp.prover.identities.tightness import SLACK, Tightness


def test_a_known_zero_makes_a_program_smaller():
    facts = negation((A - 1) ** 2 + B**2)
    whole = plain_ansatz(facts, (), (0,), (1,))
    assert reduced(whole, SLACK).sizes == (1, 3)
    assert reduced(whole, Tightness([{0: ONE, 1: 0 * ONE}])).sizes == (1, 2)
