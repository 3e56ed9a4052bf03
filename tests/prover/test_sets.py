from prover.goals import B, finished, minimising, prover_of


def test_a_derivation_goes_on_where_it_was_left():
    known = prover_of(minimising("b", "a b", "a >= 0", "a*b >= 1")).sets[0]
    assert next(known.derivation) > 0 and known.lemmas == []
    finished(known.derivation)
    assert [lemma.polynomial for lemma in known.lemmas] == [B]


def test_a_polyhedron_needs_no_lemmas():
    assert list(prover_of(minimising("b", "a b", "a >= 0", "b >= a")).sets[0].derivation) == []


def test_sign_changes_keep_both_the_objective_and_the_set():
    problem = minimising("a*b + c^2 + d^2", "a b c d", "a^2 <= 1", "d >= 1")
    assert sorted(map(sorted, prover_of(problem).sets[0].sign_changes)) == [[0, 1], [2]]
