"""Every identity that the prover returns goes to the checker, and false claims get none."""

import numpy as np
import pytest
from flint import fmpq

from exactspp import schedule
from exactspp.checker.facts import Facts
from exactspp.checker.proofs import Split
from exactspp.checker.refutation import check_refutation
from exactspp.model.constants import Constants
from exactspp.model.polynomials import ring
from exactspp.model.statement import Side
from exactspp.prover.cases import Cases, cover
from exactspp.prover.identities.refute import refute

A, B = ring(2).gens()
HAIR = fmpq(1, 10**30)
MOTZKIN = A**4 * B**2 + A**2 * B**4 - 3 * A**2 * B**2 + 1


def negation(poly, inequalities=(), equalities=()):
    return (
        Facts(Constants(2))
        .with_zero(equalities)
        .with_nonnegative(inequalities)
        .with_positive(-poly)
    )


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


def cases(radius):
    """No point of [0, 1] is further than `radius` from all of 0, 1/20, ..., 1."""
    side = Side(0, range(1), (), (A, 1 - A))
    cuts = [(A - fmpq(k, 20)) ** 2 - radius**2 for k in range(21)]
    facts = Facts(Constants(2)).with_nonnegative([*side.inequalities, *cuts])
    return facts, Cases(facts, side, lambda points: points.clip(0, 1), schedule.FIRST)


def test_many_cuts_are_refuted_by_cases():
    facts, search = cases(fmpq(1, 30))
    tree, used = search.refutation(np.linspace(0, 1, 9)[:, None])
    assert isinstance(tree, Split)
    assert used == list(range(21))
    check_refutation(facts, tree)


def test_cases_report_a_point_that_passes_every_cut():
    _, search = cases(fmpq(1, 50))
    assert search.refutation(np.linspace(0, 1, 9)[:, None]) is None
    assert np.abs(search.counterexamples[0] - np.arange(21) / 20).min() >= 0.02


def test_cover():
    table = np.array([[1, 1, 0], [0, 1, 0], [0, 0, 1]], dtype=bool)
    assert (cover(table), cover(table[:, :2])) == ([1, 2], None)
