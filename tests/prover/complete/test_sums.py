import pytest
from prover.goals import ENCLOSED, ONE, THREE, TWO, A, B, given, refutes, square

from exactspp.algebra.drafts import Contradiction, Sum, Term, derived
from exactspp.algebra.numbering import FactList
from exactspp.checker.refutation import check_zero_sum
from exactspp.prover.complete import sums


def accepted_blocks(known, total):
    written = known.numbered_identity(Contradiction((), total))
    check_zero_sum(known.facts, written.blocks, written.multipliers)
    return written.blocks


def test_a_tight_lemma_makes_the_terms_of_its_proof_zero():
    known = FactList.of(given(A + B**2, inequalities=[A]))
    (zero,), (stated,) = known.equalities, known.inequalities
    fact = derived(known.constants, A + B**2, Sum.of([Term.multiple(ONE, stated), Term.square(B)]))
    total = sums.of_lemmas(known.plus(fact), {fact: zero})
    assert accepted_blocks(known, total) == (square(ONE, factors=(0,)), square(B))
    assert not sums.of_lemmas(known, {stated: zero}).terms


def test_a_power_gives_way_to_a_lower_one():
    known = FactList.of(given(A**3 * (B + 1) ** 2, A * B))
    (block,) = accepted_blocks(known, sums.of_powers(known.equalities))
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
    known = FactList.of(facts)
    assert [b.factors[0] for b in accepted_blocks(known, sums.of_facets(known))] == tight


def test_a_false_scalar_needs_no_division():
    for facts in (
        given(TWO - THREE, constants=ENCLOSED),
        given(inequalities=[TWO - THREE], constants=ENCLOSED),
    ):
        assert refutes(sums.absurdity(facts), facts)
    assert sums.absurdity(given(A, inequalities=[ONE])) is None
