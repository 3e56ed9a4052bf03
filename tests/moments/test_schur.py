import numpy as np
import pytest
from scipy import sparse

from exactspp.moments import solvers
from exactspp.moments.sdp import Sdp, on_diagonal


def program(seed, sizes):
    """Both sides have the identity matrices as an interior point."""
    random, diagonal = np.random.default_rng(seed), on_diagonal(sizes)
    matrix = random.standard_normal((2 + len(diagonal), 6))
    offset = np.append(np.zeros(2), diagonal)
    return Sdp(np.append([1, -2], diagonal) @ matrix, sparse.csr_array(matrix), offset, 2, sizes)


@pytest.mark.parametrize("sizes", [(4,), (1,) * 9, (1, 3, 1, 5, 2)])
@pytest.mark.parametrize("seed", range(3))
def test_it_agrees_with_clarabel(seed, sizes):
    sdp = program(seed, sizes)
    ours, theirs = solvers.solve_roughly(sdp, 0), solvers.solve(sdp, 1e-10)
    assert ours.error < 1e-7 and sdp.cost @ ours.y == pytest.approx(sdp.cost @ theirs.y, abs=1e-6)


def test_it_stops_once_the_value_is_known_well_enough():
    sdp = program(0, (1, 6))
    rough = solvers.solve_roughly(sdp, 1e-2)
    assert 1e-6 < rough.error <= 1e-2 * abs(sdp.cost @ rough.y)
