from dataclasses import replace

import pytest
from prover.goals import ONE, A, B, confines, given, refutes, square

from exactspp.algebra.numbering import FactList
from exactspp.checker.proofs import Identity, Lemma, Split, Steps
from exactspp.model.statement import Side
from exactspp.prover.complete.confinement import Confiner

BY_SQUARES = Identity((0,), (square(A), square(B)), ())
# gain > 0 gives 2·gain > 0, and that is refuted.
DOUBLED = Lemma(
    -2 * (A**2 + B**2),
    True,
    Identity((0,), (square(ONE, factors=(0,)), square(ONE, factors=(1,))), ()),
)
BY_A_STRICT_LEMMA = Steps(
    (DOUBLED,), Identity((1,), (square(A, weight=2), square(B, weight=2)), ())
)
# The same lemma with a proof that has cases, and so cannot just be made weak.
BY_A_LONG_LEMMA = replace(
    BY_A_STRICT_LEMMA, steps=(replace(DOUBLED, proof=Split(A, BY_SQUARES, BY_SQUARES)),)
)


def is_confined(gain, refutation, stated=()):
    assert refutes(refutation, given(inequalities=stated).with_positive(gain))
    facts, side = given(inequalities=[*stated, gain]), Side(0, range(2), (), ())
    known = FactList.of(facts)
    confiner = Confiner(side, known.inequalities[len(stated)], True, None)
    return confines(confiner.confinement(known, known, refutation, False), facts)


@pytest.mark.parametrize(
    "refutation",
    [BY_SQUARES, BY_A_STRICT_LEMMA, BY_A_LONG_LEMMA, Split(A - 1, BY_SQUARES, BY_SQUARES)],
)
def test_a_proof_that_nothing_gains_shows_that_nothing_ties(refutation):
    assert is_confined(-(A**2) - B**2, refutation)


def test_a_flat_minimum_and_a_degenerate_vertex_need_further_sums():
    assert is_confined(-(A**8) - B**2, replace(BY_SQUARES, blocks=(square(A**4), square(B))))
    by_facet = Identity((3,), (square(ONE, factors=(0,)),), ())
    assert is_confined(-A, by_facet, [A, A - B, A + B])


def test_a_line_of_ties_is_not_confined():
    assert not is_confined(-(A**2), Identity((0,), (square(A),), ()))
