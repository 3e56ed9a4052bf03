import numpy as np
import pytest

from exactspp.model.polynomials import ring
from exactspp.moments import solvers
from exactspp.moments.relaxation import Program, hierarchy, relax
from exactspp.moments.sdp import Outcome

A, B = ring(2).gens()
# Henrion and Lasserre's example with three minimisers, at (1, 2), (2, 2) and (2, 3).
SQUARES = [(A - 1) ** 2, (A - B) ** 2, (B - 3) ** 2]
THREE = Program([0, 1], -sum(SQUARES), [], [1 - s for s in SQUARES])


@pytest.mark.parametrize("solver", [None, "CLARABEL"])
def test_the_bound_rises_until_three_atoms_are_extracted(solver):
    with solvers.using(solver):
        first, second = (relax(THREE, order, 20_000) for order in (1, 2))
    assert (first.bound, second.bound) == pytest.approx((-3, -2), abs=1e-2)
    assert second.atoms.flat
    assert sorted(np.round(second.atoms.points, 1).tolist()) == [[1, 2], [2, 2], [2, 3]]


def test_the_door_to_cvxpy_gives_the_same_solution(monkeypatch):
    monkeypatch.setattr(solvers, "_clarabel", lambda sdp, _: solvers._cvxpy(sdp, "CLARABEL"))
    with solvers.using("CLARABEL"):
        assert relax(THREE, 2, 1).bound == pytest.approx(-2, abs=1e-4)


def test_repeated_equalities_do_no_harm():
    circle = A**2 + B**2 - 1
    relaxed = relax(Program([0, 1], A + 5, [circle, 2 * circle], []), 1, 4000)
    assert relaxed.bound == pytest.approx(4, abs=1e-4)


def test_an_empty_set_is_infeasible():
    assert (
        relax(Program([0, 1], A, [], [1 - A**2 - B**2, A - 2]), 1, 4000).outcome
        is Outcome.INFEASIBLE
    )


def test_relaxations_that_are_too_large_are_skipped():
    assert [relaxed.order for relaxed in hierarchy(THREE, 15, 10)] == [1, 2]
