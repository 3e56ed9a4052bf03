import pytest
from prover.goals import ENCLOSED, ONE, THREE, TWO, A, B, given, refutes, square

from exactspp.checker.proofs import Identity
from exactspp.checker.refutation import check_zero_sum
from exactspp.prover.complete import sums


def accepted_blocks(facts, found):
    check_zero_sum(facts, found.blocks, found.listed(facts, range(len(facts.equalities))))
    return found.blocks


def test_a_tight_lemma_makes_the_terms_of_its_proof_zero():
    facts = given(A + B**2, inequalities=[A, A + B**2])
    proof = Identity((1,), (square(ONE, factors=(0,)), square(B)), (0 * A,))
    assert accepted_blocks(facts, sums.of_lemmas(facts, {1: proof}, {1: 0})) == proof.blocks


def test_a_power_gives_way_to_a_lower_one():
    facts = given(A**3 * (B + 1) ** 2, A * B)
    (block,) = accepted_blocks(facts, sums.of_powers(facts, 0))
    assert block.basis == (A**2 * (B + 1),)


@pytest.mark.parametrize(
    ("facts", "tight"),
    [
        (given(inequalities=[A, B, -3 * A, 1 - B]), [0, 2]),
        (given(A + B / 7, inequalities=[A, B]), [0, 1]),
        (given(inequalities=[A, B]), []),
    ],
)
def test_the_facets_that_cancel_are_found(facts, tight):
    assert [b.factors[0] for b in accepted_blocks(facts, sums.of_facets(facts))] == tight


def test_a_false_scalar_needs_no_division():
    for facts in (
        given(TWO - THREE, constants=ENCLOSED),
        given(inequalities=[TWO - THREE], constants=ENCLOSED),
    ):
        assert refutes(sums.absurdity(facts), facts)
    assert sums.absurdity(given(A, inequalities=[ONE])) is None
