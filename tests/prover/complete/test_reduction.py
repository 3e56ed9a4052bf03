from flint import fmpq
from prover.goals import ENCLOSED, THREE, TWO, A, B, Blind, U, given, refutes

from exactspp import schedule
from exactspp.prover.complete.reduction import Axes, Reduction
from exactspp.prover.complete.sums import absurdity
from exactspp.prover.identities.refute import refute

SKEW = Axes(
    {0: {0: fmpq(1), 1: fmpq(9)}, 1: {1: fmpq(3)}},
    {0: {0: fmpq(1), 1: fmpq(-3)}, 1: {1: fmpq(1, 3)}},
)


def test_linear_equalities_are_solved_also_those_that_become_so():
    reduction = Reduction(given(A - B**3 - 2, B - 1, inequalities=[A * B]), Blind().axes)
    assert reduction.facts == given(0 * A, 0 * A, inequalities=[3 * A**0])
    assert reduction.inward(A + B) == 4


def test_an_identity_goes_back_through_other_axes():
    facts = given(A + B - 3, inequalities=[1 - A**2 - B**2])
    reduction = Reduction(facts, SKEW)
    assert refutes(reduction.outward(refute(reduction.facts, schedule.FIRST)), facts)


def test_and_at_an_enclosed_point():
    facts = given(U - TWO, inequalities=[U - THREE], constants=ENCLOSED)
    reduction = Reduction(facts, Blind(1).axes)
    assert refutes(reduction.outward(absurdity(reduction.facts)), facts)
