from dataclasses import replace

import pytest
from prover.goals import ONE, A, B, confines, given, refutes, square

from exactspp.checker.proofs import Identity, Split
from exactspp.model.statement import Side
from exactspp.prover.complete.confinement import Confiner

BY_SQUARES = Identity((0,), (square(A), square(B)), ())
# gain > 0 gives 2·gain > 0, and that is refuted.
BY_A_STRICT_LEMMA = Split(
    2 * (A**2 + B**2),
    Identity((1,), (square(A, weight=2), square(B, weight=2)), ()),
    Identity((0,), (square(ONE, factors=(0,)), square(ONE, factors=(1,))), ()),
)


def is_confined(gain, refutation, stated=()):
    assert refutes(refutation, given(inequalities=stated).with_positive(gain))
    facts, side = given(inequalities=[*stated, gain]), Side(0, range(2), (), ())
    return confines(
        Confiner(side, len(stated), True, None).confinement(facts, refutation, False), facts
    )


@pytest.mark.parametrize(
    "refutation", [BY_SQUARES, BY_A_STRICT_LEMMA, Split(A - 1, BY_SQUARES, BY_SQUARES)]
)
def test_a_proof_that_nothing_gains_shows_that_nothing_ties(refutation):
    assert is_confined(-(A**2) - B**2, refutation)


def test_a_flat_minimum_and_a_degenerate_vertex_need_further_sums():
    assert is_confined(-(A**8) - B**2, replace(BY_SQUARES, blocks=(square(A**4), square(B))))
    by_facet = Identity((3,), (square(ONE, factors=(0,)),), ())
    assert is_confined(-A, by_facet, [A, A - B, A + B])


def test_a_line_of_ties_is_not_confined():
    assert not is_confined(-(A**2), Identity((0,), (square(A),), ()))
