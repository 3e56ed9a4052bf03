"""What NumPy's small matrices and SciPy's large sparse ones spell differently."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse import linalg

AnyMatrix = Any  # dense or sparse


def dense(matrix: AnyMatrix) -> np.ndarray:
    return matrix if isinstance(matrix, np.ndarray) else matrix.toarray()


def nonzero_entries(matrix: AnyMatrix) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return the rows, the columns and the values of those that are not zero, row by row."""
    if isinstance(matrix, np.ndarray):
        rows, columns = matrix.nonzero()
        return rows, columns, matrix[rows, columns]
    table = matrix.tocsr().tocoo()
    used = table.data != 0
    return table.row[used], table.col[used], table.data[used]


def assembled(blocks: Sequence[tuple[int, int, AnyMatrix]], size: int) -> AnyMatrix:
    """Return the sparse square matrix that has each block from the given row and column on."""
    parts = [(row, column, sparse.coo_array(block)) for row, column, block in blocks]
    moved = ((part.data, part.row + row, part.col + column) for row, column, part in parts)
    values, rows, columns = map(np.concatenate, zip(*moved, strict=True))
    return sparse.csr_array((values, (rows, columns)), (size, size))


def plus_diagonal(matrix: AnyMatrix, diagonal: np.ndarray) -> AnyMatrix:
    return matrix + (np.diag(diagonal) if isinstance(matrix, np.ndarray) else _diagonal(diagonal))


def scaled_rows(matrix: AnyMatrix, factors: np.ndarray) -> AnyMatrix:
    is_dense = isinstance(matrix, np.ndarray)
    return factors[:, None] * matrix if is_dense else _diagonal(factors) @ matrix


def solved(matrix: AnyMatrix, right: np.ndarray) -> np.ndarray:
    """Return the solution of a square system, or raise `LinAlgError`."""
    if isinstance(matrix, np.ndarray):
        return np.linalg.solve(matrix, right)
    return _factors(matrix).solve(right)


def least_squares(matrix: AnyMatrix, right: np.ndarray, damping: float) -> np.ndarray:
    """Minimise |matrix·v - right|² + damping·|v|², with no less damping than rounding asks for."""
    if isinstance(matrix, np.ndarray):
        normal = matrix.T @ matrix
        normal.flat[:: len(normal) + 1] += damping + 1e-15 * normal.max()
        return solved(normal, matrix.T @ right)
    return _damped_inverse(matrix, (damping + 1e-15) ** 0.5)(right)


def pseudo_inverse(matrix: AnyMatrix, rank: float) -> Callable[[np.ndarray], np.ndarray]:
    """Return it as a map, blind to singular values below `rank` times the largest."""
    if isinstance(matrix, np.ndarray):
        return np.linalg.pinv(matrix, rcond=rank).dot
    damped = _damped_inverse(matrix, rank * (abs(matrix).max() or 1))

    def inverse(right: np.ndarray) -> np.ndarray:
        solution = damped(right)
        for _ in range(2):  # each round makes up for more of the damping
            solution += damped(right - matrix @ solution)
        return solution

    return inverse


def kernel(matrix: AnyMatrix, rank: float) -> np.ndarray:
    """Return orthonormal columns that span what the pseudo-inverse is blind to."""
    size = matrix.shape[1]
    if isinstance(matrix, np.ndarray):
        _, values, vectors = np.linalg.svd(matrix)
        return vectors[np.count_nonzero(values > rank * values.max(initial=0)) :].T
    inverse, random, count = pseudo_inverse(matrix, rank), np.random.default_rng(0), 16
    while True:
        probes = random.standard_normal((size, count))
        for _ in range(2):
            probes -= inverse(matrix @ probes)
        vectors, values, _ = np.linalg.svd(probes, full_matrices=False)
        if np.count_nonzero(values > 0.1) <= count // 2:
            return vectors[:, values > 0.1]
        count *= 4


def _damped_inverse(matrix: AnyMatrix, root: float) -> Callable[[np.ndarray], np.ndarray]:
    """Factor a bordered matrix, since one dense row would fill the normal equations."""
    rows, columns = matrix.shape
    bordered = sparse.block_array([[None, matrix], [matrix.T, None]])
    factors = _factors(plus_diagonal(bordered, np.repeat([root, -root], [rows, columns])))
    return lambda b: factors.solve(np.concatenate([b, np.zeros((columns, *b.shape[1:]))]))[rows:]


def _factors(matrix: AnyMatrix) -> Any:
    try:
        return linalg.splu(sparse.csc_matrix(matrix))
    except RuntimeError as error:
        raise np.linalg.LinAlgError from error


def symmetric_factors(matrix: AnyMatrix) -> Any:
    """Return SuperLU's L·U without pivoting, which is L·D·Lᵀ; None if a pivot is zero."""
    options = {"SymmetricMode": True}
    try:
        return linalg.splu(sparse.csc_matrix(matrix), "MMD_AT_PLUS_A", 0, options=options)
    except RuntimeError:
        return None


def _diagonal(values: np.ndarray) -> sparse.csr_array:
    places = np.arange(len(values) + 1)
    return sparse.csr_array((values, places[:-1], places), (len(values),) * 2)
