"""Every identity that the prover returns goes to the checker, and false claims get none."""

import pytest
from flint import fmpq
from prover.goals import A, B, negation, refutes

from exactspp import schedule
from exactspp.checker.facts import Facts
from exactspp.checker.refutation import check_refutation
from exactspp.model.constants import Constants
from exactspp.model.polynomials import ring
from exactspp.prover.identities.refute import refute, refute_once

HAIR = fmpq(1, 10**30)
MOTZKIN = A**4 * B**2 + A**2 * B**4 - 3 * A**2 * B**2 + 1


@pytest.mark.parametrize(
    "facts",
    [
        pytest.param(negation(A**2 - A * B + B**2 + 1), id="with slack"),
        pytest.param(negation((A**2 - 2) ** 2 + (A - B) ** 2), id="a face without a given zero"),
        pytest.param(negation((A**2 - 2) ** 2 + HAIR), id="a thin margin"),
        pytest.param(negation(MOTZKIN), id="a denominator"),
        pytest.param(negation(A * B, [A, B]), id="a product of facts"),
        pytest.param(negation(A, [A**3 - B**2]), id="a power of the goal"),
        pytest.param(negation(1 - 2 * A * B, [], [A**2 + B**2 - 1]), id="an equality"),
    ],
)
def test_true_inequalities(facts):
    identity = refute(facts, schedule.FIRST)
    assert identity is not None
    check_refutation(facts, identity)


@pytest.mark.parametrize("poly", [(A**2 - 2) ** 2 - HAIR, A**3 + B**2, MOTZKIN - fmpq(1, 1000)])
def test_false_inequalities(poly):
    assert refute(negation(poly), schedule.FIRST) is None


def test_a_face_over_a_number_field():
    a, _, root = ring(3).gens()
    field = Constants(2, (root**2 - 2,), ((fmpq(14, 10), fmpq(15, 10)),))
    facts = Facts(field).with_positive(-((a - root) ** 2) * (a**2 + root * a + 1))
    identity = refute(facts, schedule.FIRST)
    assert identity is not None
    check_refutation(facts, identity)


def test_a_goal_that_is_zero_needs_no_solver():
    assert refute(negation(0 * A), schedule.FIRST).blocks == ()


def test_one_program_is_enough_for_a_small_cell():
    facts = negation(A - A**2, [A, 1 - A])
    assert refutes(refute_once(facts, [], None), facts)
    assert refute_once(negation(A - 2 * A**2, [A, 1 - A]), [], None) is None
