"""What NumPy's small matrices and SciPy's large sparse ones spell differently."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse import linalg

AnyMatrix = Any  # dense or sparse


def dense(matrix: AnyMatrix) -> np.ndarray:
    return matrix if isinstance(matrix, np.ndarray) else matrix.toarray()


def assembled(blocks: Sequence[tuple[int, int, AnyMatrix]], size: int, is_dense: bool) -> AnyMatrix:
    """Return the square matrix that has each block from the given row and column on."""
    if is_dense:
        whole = np.zeros((size, size))
        for row, column, block in blocks:
            whole[row : row + block.shape[0], column : column + block.shape[1]] = dense(block)
        return whole
    parts = [(row, column, sparse.coo_array(block)) for row, column, block in blocks]
    entries = ((part.data, part.row + row, part.col + column) for row, column, part in parts)
    values, rows, columns = map(np.concatenate, zip(*entries, strict=True))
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
    try:
        return linalg.splu(sparse.csc_matrix(matrix)).solve(right)
    except RuntimeError as error:
        raise np.linalg.LinAlgError from error


def least_squares(matrix: AnyMatrix, right: np.ndarray, damping: float) -> np.ndarray:
    """Minimise |matrix·v - right|² + damping·|v|², with no less damping than rounding asks for."""
    rows, columns = matrix.shape
    if isinstance(matrix, np.ndarray):
        normal = matrix.T @ matrix
        normal[np.diag_indices(columns)] += damping + 1e-15 * normal.max()
        return solved(normal, matrix.T @ right)
    # One dense row would fill the normal equations.
    root = (damping + 1e-15) ** 0.5
    bordered = sparse.block_array([[None, matrix], [matrix.T, None]])
    diagonal = np.repeat([root, -root], [rows, columns])
    return solved(plus_diagonal(bordered, diagonal), np.append(right, np.zeros(columns)))[rows:]


def symmetric_factors(matrix: AnyMatrix) -> Any:
    """Return SuperLU's L·U without pivoting, which is L·D·Lᵀ; None if a pivot is zero."""
    options = {"SymmetricMode": True}
    try:
        return linalg.splu(sparse.csc_matrix(matrix), "MMD_AT_PLUS_A", 0, options=options)
    except RuntimeError:
        return None


def _diagonal(entries: np.ndarray) -> sparse.csr_array:
    places = np.arange(len(entries) + 1)
    return sparse.csr_array((entries, places[:-1], places), (len(entries),) * 2)
