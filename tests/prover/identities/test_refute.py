"""Every identity that the prover returns goes to the checker, and false claims get none."""

import pytest
from flint import fmpq
from prover.goals import A, B, enclosed, finished, minimising, negation, refutes

from exactspp import schedule
from exactspp.checker.facts import Facts
from exactspp.checker.refutation import check_refutation
from exactspp.model.constants import Constants
from exactspp.model.polynomials import ring
from exactspp.prover.identities.refute import IdentitySearch, refute
from exactspp.prover.identities.tightness import SLACK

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
    for poly, holds in ((A - A**2, True), (A - 2 * A**2, False)):
        facts = negation(poly, [A, 1 - A])
        assert refutes(finished(IdentitySearch(facts, SLACK).once(40)), facts) == holds


def test_triple_products_come_on_demand():
    a, b, c = x = ring(3).gens()
    cube = [g for v in x for g in (1 + v, 1 - v)]
    facts = negation(a * b + b * c + c * a + fmpq(11, 10), cube, constants=Constants(3))
    identity = refute(facts, schedule.FIRST)
    assert refutes(identity, facts) and (0, 2, 4) in [block.factors for block in identity.blocks]


def test_a_denominator_at_an_enclosed_point():
    peak = minimising("-g", "v g", "v >= 0", "g*(v^4 - v^3 + v + 2) == v^2 + 3*v")
    goal = enclosed(peak, 1.2, 1.42)
    identity = refute(goal.facts, schedule.FIRST, goal.tight)
    assert refutes(identity, goal.facts) and any(1 in block.factors for block in identity.blocks)
