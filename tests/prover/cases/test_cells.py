import numpy as np
from flint import fmpq
from prover.goals import above, minimising, outermost, part_of

from exactspp.prover.cases.cells import End

SLAB = minimising("a", "a b", "2*a >= -1", "a >= -3", "a <= 1", "b^2 <= 1")


def test_the_tightest_stated_bounds_are_ends_and_the_others_are_open():
    known, cell = outermost(above(0, SLAB))
    low, _, high, *_ = known.inequalities
    assert cell.ends[0] == (End(fmpq(-1, 2), low, fmpq(2)), End(fmpq(1), high))
    assert list(cell.open_ends()) == [(1, False), (1, True)] and not cell.is_closed
    assert cell.ends[1][0].value < -1 and cell.ends[1][1].value > 1


def test_another_end_gives_a_part_of_the_cell():
    _, below = part_of(above(0, SLAB), 0, fmpq(0), is_above=False)
    assert below.depth == 1 and below.ends[0][1].fact.is_strict
    assert below.holds(np.array([[-0.25, 0], [0.25, 0]])).tolist() == [True, False]


def test_a_divider_keeps_clear_of_a_zero():
    _, cell = outermost(above(0, SLAB))
    assert cell.divider(0, 0.5, []) == fmpq(1, 4)
    assert abs(float(cell.divider(0, 0.5, [0.25])) - 0.25) > 0.15
