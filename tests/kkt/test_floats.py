import numpy as np

from exactspp.kkt.floats import null_space


def test_the_kernel_of_a_matrix_with_no_rows_is_everything():
    assert (null_space(np.zeros((0, 3))) == np.eye(3)).all()
    assert null_space(np.zeros((2, 0))).shape == (0, 0)
    assert np.abs(null_space(np.array([[1.0, 0]]))).tolist() == [[0], [1]]
