import tracemalloc

import numpy as np

from exactspp.kkt.floats import Polys, null_space
from exactspp.model.polynomials import ring


def test_the_kernel_of_a_matrix_with_no_rows_is_everything():
    assert (null_space(np.zeros((0, 3))) == np.eye(3)).all()
    assert null_space(np.zeros((2, 0))).shape == (0, 0)
    assert np.abs(null_space(np.array([[1.0, 0]]))).tolist() == [[0], [1]]


def test_the_derivatives_of_a_high_power_take_little_memory():
    x, y = ring(2).gens()
    polys, point = Polys.of([(1 + x / 32) ** 100 * y], range(2)), np.array([0.5, 3.0])
    tracemalloc.start()
    hessian = polys.hessian(point, np.ones(1))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    slope, curvature = 100 / 32 * (65 / 64) ** 99, 9900 / 32**2 * (65 / 64) ** 98
    assert np.allclose(hessian, [[3 * curvature, slope], [slope, 0]])
    assert peak < 5_000_000
