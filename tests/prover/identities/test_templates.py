from itertools import islice, pairwise

from prover.goals import A, B, negation

from exactspp import schedule
from exactspp.model.constants import Constants
from exactspp.model.polynomials import ring
from exactspp.prover.identities.templates import Templates


def built(facts, count, zeros=()):
    templates = Templates(facts, zeros)
    return [templates.build(template) for template in islice(templates.ranked(), count)]


def products(ansatz):
    return {shape.factors for shape in ansatz.shapes[1:]}


def test_the_first_template_is_the_smallest():
    first, *others = built(negation(A**2 + B**2 + A * B + A, [1 - A**2]), 4)
    assert first.shapes[0].factors == (1,) and first.sizes == (1, 3, 1)
    assert all(len(first.places) <= len(other.places) for other in others)


def test_opposite_bounds_are_multiplied_before_other_pairs():
    options = built(negation(A * B, [A, 1 - A, B, 1 - B]), 8)
    assert {(0, 1), (2, 3)} <= products(options[0]) and (0, 2) not in products(options[0])
    assert any((0, 2) in products(ansatz) for ansatz in options)


def test_an_equality_shortens_the_basis_and_gets_a_multiplier():
    (ansatz,) = built(negation(A * B, [], [A + B - 1]), 1)
    assert ansatz.sizes == (1, 2) and len(ansatz.multiples) == 3


def test_a_chain_gets_small_blocks_and_no_slack_constraint_at_first():
    x = ring(30).gens()
    chain = sum(a**4 + a**3 + a**2 + a * b / 9 for a, b in pairwise(x))
    facts = negation(chain, [4 - a**2 for a in x], constants=Constants(30))
    (first,) = built(facts, 1, [dict.fromkeys(range(30), 0 * x[0])])
    assert first.sizes == (1, *[6] * 29) and products(first) == {()}


def test_no_template_is_past_the_ceiling(monkeypatch):
    monkeypatch.setattr(schedule, "MOST_UNKNOWNS", 30)
    templates = Templates(negation(A**2 + B**2))
    assert 0 < max(map(templates.unknowns, templates.ranked())) <= 30
