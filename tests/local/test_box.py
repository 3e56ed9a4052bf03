import numpy as np
import pytest
from prover.goals import minimising

from exactspp.local.problem import FloatProblem
from exactspp.local.region import Region

INF = np.inf


def region(*constraints):
    problem = minimising("a", "a b", *constraints)
    with np.errstate(all="ignore"):
        found = Region(FloatProblem(problem), problem.sides[0])
        assert found.box is not None
    return found


@pytest.mark.parametrize(
    ("constraints", "low", "high"),
    [
        (["a >= 1/2000", "0 <= a <= 1", "b^2 <= 9"], [1 / 2000, -3], [1, 3]),
        (["a >= 0", "b >= 0", "a + 2*b == 4"], [0, 0], [4, 2]),
        (["(a - 5)^2 + 4*b^4 <= 4", "-1e6 <= a <= 1e6"], [3, -1], [7, 1]),
        (["-1 <= a + b <= 1", "-1000 <= a - b <= 1000"], [-500.5, -500.5], [500.5, 500.5]),
        (["b >= a^2", "a >= -1"], [-1, 0], [INF, INF]),
        (["a*b >= 1"], [-INF, -INF], [INF, INF]),
    ],
)
def test_the_box_fits_the_set(constraints, low, high):
    box = region(*constraints).box
    assert box.low == pytest.approx(low, rel=1e-4, abs=1e-6)
    assert box.high == pytest.approx(high, rel=1e-4, abs=1e-6)


def test_a_long_thin_set_is_bounded_though_not_in_view():
    thin = region("-1 <= a + b <= 1", "-1000 <= a - b <= 1000")
    assert thin.is_bounded and not thin.is_in_view
    assert not region("-1 <= a + b <= 1").is_bounded


def test_a_variable_that_only_a_curved_constraint_bounds_is_not_called_unbounded():
    problem = minimising("a", "a b c", "a^4 + b^4 + a*b*(a - b) <= 1")
    with np.errstate(all="ignore"):
        found = Region(FloatProblem(problem), problem.sides[0]).unbounded_variables
    assert found.tolist() == [False, False, True]
