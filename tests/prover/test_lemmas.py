import numpy as np
from prover.goals import B, finished, minimising, negation, refutes

from exactspp.prover.lemmas import derive_lemmas, with_lemmas

HYPERBOLA = minimising("b", "a b", "a >= 0", "a*b >= 1")
SIDE, SAMPLES = HYPERBOLA.sides[0], np.array([[1.0, 1], [2, 3], [0.5, 4]])


def derived(problem):
    finished(derive_lemmas(problem, problem.sides[0], SAMPLES, lemmas := []))
    return lemmas


def test_an_implied_sign_is_found():
    assert [lemma.polynomial for lemma in derived(HYPERBOLA)] == [B]


def test_what_only_the_samples_suggest_is_no_lemma():
    assert derived(minimising("b", "a b", "a*b >= 1")) == []


def test_a_lemma_becomes_a_fact_with_the_proof_of_its_split():
    facts = negation(B + 1, SIDE.inequalities)
    more, [(lemma, proof)] = with_lemmas(facts, SIDE, derived(HYPERBOLA), lambda p: p)
    assert more == facts.with_nonnegative([B]) and refutes(proof, facts.with_positive(-lemma))
