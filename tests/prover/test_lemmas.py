import numpy as np
from prover.goals import A, B, finished, given, minimising, settles

from exactspp.algebra.numbering import FactList
from exactspp.prover.lemmas import derive_lemmas, moved_lemmas

HYPERBOLA = minimising("b", "a b", "a >= 0", "a*b >= 1")
SIDE, SAMPLES = HYPERBOLA.sides[0], np.array([[1.0, 1], [2, 3], [0.5, 4]])


def derived(problem):
    finished(derive_lemmas(problem, problem.sides[0], SAMPLES, lemmas := []))
    return lemmas


def test_an_implied_sign_is_found():
    assert [lemma.polynomial for lemma in derived(HYPERBOLA)] == [B]


def test_what_only_the_samples_suggest_is_no_lemma():
    assert derived(minimising("b", "a b", "a*b >= 1")) == []


def test_a_lemma_is_moved_with_its_proof():
    def move(poly):
        return poly.compose(A + 1, B + 1)

    stated = FactList.of(given(inequalities=map(move, SIDE.inequalities)))
    (fact,) = moved_lemmas(stated, SIDE, derived(HYPERBOLA), move)
    assert fact.polynomial == B + 1 and settles(fact.step.proof, stated.plus(fact.step.opposite))
