from prover.goals import A, B, negation

from exactspp import schedule
from exactspp.prover.identities.templates import ansatzes


def products(ansatz):
    return {shape.factors for shape in ansatz.shapes[1:]}


def test_the_first_template_is_the_smallest():
    options = ansatzes(negation(A**2 + B**2, [1 - A**2]))
    (count, build), *_ = options
    assert count == min(unknowns for unknowns, _ in options)
    assert build().shapes[0].factors == (1,) and build().sizes == (1, 3, 1)


def test_opposite_bounds_are_multiplied_before_other_pairs():
    options = [build() for _, build in ansatzes(negation(A * B, [A, 1 - A, B, 1 - B]))[:8]]
    assert {(0, 1), (2, 3)} <= products(options[0]) and (0, 2) not in products(options[0])
    assert any((0, 2) in products(ansatz) for ansatz in options)


def test_an_equality_shortens_the_basis_and_gets_a_multiplier():
    ansatz = ansatzes(negation(A * B, [], [A + B - 1]))[0][1]()
    assert ansatz.sizes == (1, 2) and len(ansatz.multiples) == 3


def test_no_template_is_past_the_ceiling(monkeypatch):
    monkeypatch.setattr(schedule, "MOST_UNKNOWNS", 30)
    assert 0 < max(count for count, _ in ansatzes(negation(A**2 + B**2))) <= 30
