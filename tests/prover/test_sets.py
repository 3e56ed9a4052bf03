from prover.goals import B, minimising, prover_of

from exactspp.prover import sets


def test_lemmas_are_derived_once():
    known = prover_of(minimising("b", "a b", "a >= 0", "a*b >= 1")).sets[0]
    assert [lemma.polynomial for lemma in known.lemmas] == [B] and known.lemmas is known.lemmas


def test_a_polyhedron_needs_none(monkeypatch):
    monkeypatch.delattr(sets, "derive_lemmas")
    assert prover_of(minimising("b", "a b", "a >= 0", "b >= a")).sets[0].lemmas == []
