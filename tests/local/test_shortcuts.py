import numpy as np

from exactspp.kkt.floats import Polys
from exactspp.local.constraints import SetConstraints
from exactspp.local.shortcuts import Memory, seem_stationary, seem_to_drain
from exactspp.model.polynomials import ring

A, B = ring(2).gens()
SQUARE = SetConstraints(Polys.of([1 - A**2, 1 - B**2], range(2)), 0)
CIRCLE = SetConstraints(Polys.of([A**2 + B**2 - 1], range(2)), 1)


def test_only_a_feasible_point_with_the_right_multipliers_is_stationary():
    loss = Polys.of([A + B], range(2))
    points = np.array([[-1, -1], [1, -1], [-1, 0], [-2, -1]], dtype=float)
    assert seem_stationary(loss, SQUARE, points).tolist() == [True, False, False, False]
    points = np.array([[0.5**0.5] * 2, [1, 0], [1, 1]])
    assert seem_stationary(loss, CIRCLE, points).tolist() == [True, False, False]


def test_a_start_behind_a_hill_does_not_drain():
    loss, starts = Polys.of([-(A**2)], range(2)), np.array([[0.6, 0.8], [-0.6, 0.8]])
    for stated in (SQUARE, CIRCLE):
        assert seem_to_drain(loss, stated, starts, np.array([1.0, 0])).tolist() == [True, False]


def test_ends_are_remembered_for_the_same_loss_only():
    loss, memory = Polys.of([A + B / 3], range(2)), Memory()
    memory.of(loss)[b"start"] = np.zeros(2)
    assert memory.of(Polys(loss.weights + 1e-16, loss.monomials))
    assert not memory.of(Polys(loss.weights + 1e-9, loss.monomials))
