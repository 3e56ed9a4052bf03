import numpy as np
import pytest
from scipy import sparse

from exactspp.kkt.matrices import kernel, pseudo_inverse


@pytest.mark.parametrize("missing", [0, 1, 20])
def test_a_sparse_matrix_has_the_kernel_and_the_inverse_of_its_dense_form(missing):
    random = np.random.default_rng(missing)
    matrix = 3 * np.eye(60) + np.diag(random.uniform(-1, 1, 59), 1)
    matrix[random.choice(60, missing, replace=False)] = 0
    basis, expected = kernel(sparse.csr_array(matrix), 1e-9), kernel(matrix, 1e-9)
    assert basis.shape == (60, missing)
    assert basis @ basis.T == pytest.approx(expected @ expected.T, abs=1e-6)
    right = matrix @ random.standard_normal(60)
    step = pseudo_inverse(sparse.csr_array(matrix), 1e-11)(right)
    assert step == pytest.approx(pseudo_inverse(matrix, 1e-11)(right), abs=1e-6)
