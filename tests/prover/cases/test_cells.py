import numpy as np
from flint import fmpq
from prover.goals import above, minimising, outermost

from exactspp.prover.cases.cells import End

SLAB = minimising("a", "a b", "2*a >= -1", "a >= -3", "a <= 1", "b^2 <= 1")


def test_the_tightest_stated_bounds_are_ends_and_the_others_are_open():
    cell = outermost(above(0, SLAB))
    assert cell.ends[0] == (End(fmpq(-1, 2), 0, fmpq(2)), End(fmpq(1), 2))
    assert list(cell.open_ends()) == [(1, False), (1, True)] and not cell.is_closed
    assert cell.ends[1][0].value < -1 and cell.ends[1][1].value > 1


def test_the_halves_share_the_fact_of_their_split():
    below, upper = outermost(above(0, SLAB)).halves(0, fmpq(0))
    assert below.ends[0][1] == upper.ends[0][0] == End(fmpq(0), -1)
    assert below.holds(np.array([[-0.25, 0], [0.25, 0]])).tolist() == [True, False]


def test_a_divider_keeps_clear_of_a_zero():
    cell = outermost(above(0, SLAB))
    assert cell.divider(0, 0.5, []) == fmpq(1, 4)
    assert abs(float(cell.divider(0, 0.5, [0.25])) - 0.25) > 0.15
