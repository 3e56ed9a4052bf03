import numpy as np
from prover.goals import ONE, B, minimising, negation, refutes, square

from exactspp.checker.proofs import Identity
from exactspp.prover.lemmas import derive_lemmas, with_lemmas

HYPERBOLA = minimising("b", "a b", "a >= 0", "a*b >= 1")
SIDE, SAMPLES = HYPERBOLA.sides[0], np.array([[1.0, 1], [2, 3], [0.5, 4]])


def test_an_implied_sign_is_found():
    assert [lemma.polynomial for lemma in derive_lemmas(HYPERBOLA, SIDE, SAMPLES)] == [B]


def test_what_only_the_samples_suggest_is_no_lemma():
    both = minimising("b", "a b", "a*b >= 1")
    assert derive_lemmas(both, both.sides[0], SAMPLES) == []


def test_a_lemma_becomes_a_split():
    facts = negation(B + 1, SIDE.inequalities)
    by_the_lemma = Identity((2,), (square(ONE, factors=(3,)), square(ONE)), ())
    lemmas = derive_lemmas(HYPERBOLA, SIDE, SAMPLES)
    assert refutes(with_lemmas(facts, SIDE, lemmas, lambda p: p, lambda _: by_the_lemma), facts)
    assert with_lemmas(facts, SIDE, [], lambda p: p, lambda _: by_the_lemma) is None
