import os
import signal

import highspy
import numpy as np
import pytest
from scipy import sparse

from exactspp.model import deadline
from exactspp.moments.linear import LinearProgram

TRIANGLE = np.array([[1.0, 0], [0, 1], [-1, -2]]), np.array([0.0, 0, 4])


def random_program(height, width):
    rng = np.random.default_rng(0)
    return LinearProgram(rng.normal(size=(height, width)), np.ones(height)), rng.normal(size=width)


@pytest.mark.parametrize("form", [np.asarray, sparse.coo_array])
def test_the_vertex_and_its_multipliers(form):
    vertex = LinearProgram(form(TRIANGLE[0]), TRIANGLE[1]).approx_minimum(np.array([-1.0, -1]))
    assert (*vertex.point, vertex.value) == pytest.approx((4, 0, -4))
    assert vertex.multipliers == pytest.approx([0, 1, 1])


def test_equations_bounds_and_offsets_can_be_set():
    cost = np.array([1.0, 1])
    on_the_edge = LinearProgram(*TRIANGLE, equal=np.array([False, False, True]), high=3)
    assert on_the_edge.approx_minimum(cost).point == pytest.approx([0, 2])
    on_the_edge.set_bounds(1, 0, 1)
    assert on_the_edge.approx_minimum(cost).point == pytest.approx([2, 1])
    on_the_edge.set_offset(0, -3)
    assert on_the_edge.approx_minimum(cost).point == pytest.approx([3, 0.5])


def test_none_stands_for_no_minimum_and_for_unusable_numbers():
    program, cost = LinearProgram(*TRIANGLE), np.array([-1.0, 0])
    assert program.approx_minimum(np.array([np.nan, 0])) is None
    for offset in np.inf, -1:  # unbounded, and then empty
        program.set_offset(2, offset)
        assert program.approx_minimum(cost) is None
    program.set_offset(2, 1)
    assert program.approx_minimum(cost).value == pytest.approx(-1)
    assert LinearProgram(np.array([[np.inf, 1]]), np.ones(1)).approx_minimum(cost) is None


def test_a_solve_starts_from_the_last_vertex():
    program, cost = random_program(200, 40)
    program.approx_minimum(cost)
    first = program.pivots
    cost[0] += 0.05
    warm = program.approx_minimum(cost)
    assert 4 * program.pivots < first
    assert warm.value == pytest.approx(random_program(200, 40)[0].approx_minimum(cost).value)


def test_the_time_limit_stops_the_solver(monkeypatch):
    program, cost = random_program(900, 300)
    monkeypatch.setattr(deadline, "remaining", lambda: 0)
    assert program.approx_minimum(cost) is None
    assert program._highs.getModelStatus() == highspy.HighsModelStatus.kTimeLimit


@pytest.mark.skipif(os.name != "posix", reason="signals are sent as POSIX does")
def test_ctrl_c_stops_the_solver_and_leaves_the_program_usable(monkeypatch):
    (program, cost), run = random_program(900, 300), highspy.Highs.run

    def pressed_meanwhile(highs):
        os.kill(os.getpid(), signal.SIGINT)
        return run(highs)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(highspy.Highs, "run", pressed_meanwhile)
        program.approx_minimum(cost)
    assert program._highs.getModelStatus() == highspy.HighsModelStatus.kInterrupt
    assert program.approx_minimum(cost).value < 0
