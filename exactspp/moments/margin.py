"""The most positive definite Gram matrices that make a table's columns sum to zero.

Maximise t subject to table·(Q, u) = 0, every Q_k ⪰ t·I, and a mean eigenvalue of 1. A positive t
leaves room for rounding, t = 0 calls for a smaller face, and a negative t means there is no proof.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import lsqr

from exactspp import schedule
from exactspp.kkt.floats import independent_rows
from exactspp.moments import solvers
from exactspp.moments.sdp import Outcome, Sdp, Solution, on_diagonal, pack, unpack

_CHEAP = 50_000  # an interior-point solver takes no longer than a few hundred steps of SCS


@dataclass(frozen=True)
class Margin:
    """An approximate solution, in floats or in arb midpoints."""

    entries: np.ndarray  # the triangles of the Q_k, then u
    least: Any  # t
    error: Any
    moments: np.ndarray | None = None  # the dual: one for each row, and positive on every block

    @property
    def is_positive(self) -> bool:
        return bool(self.least > 2 * self.error)

    @property
    def is_negative(self) -> bool:
        return bool(self.least < -(4 if self.error > 1e-4 else 20) * self.error)


def margins(matrix: sparse.csc_array, sizes: tuple[int, ...], most_steps: int) -> Iterator[Margin]:
    """Yield ever more accurate solutions, or none if the solver fails."""
    diagonal = on_diagonal(sizes)
    count = len(diagonal)
    counted = matrix @ sparse.diags_array(
        np.append(2.0 - diagonal, np.ones(matrix.shape[1] - count))
    )
    for rows, free, solution in _solutions(matrix, sizes, most_steps):
        if solution.outcome is not Outcome.SOLVED:
            return
        least = solution.free[-1]
        entries = np.zeros(matrix.shape[1])
        entries[:count], entries[free] = (
            pack(solution.blocks) + least * diagonal,
            solution.free[:-1],
        )
        if least > 0:
            # With the residual projected out, the eigenvalues can be taken at face value.
            exact = (
                entries - lsqr(counted, counted @ entries, atol=1e-9, btol=1e-9, iter_lim=500)[0]
            )
            lowest = min(np.linalg.eigvalsh(block)[0] for block in unpack(exact, sizes))
            residual = np.abs(counted @ exact).max(initial=0) + 1e-14
            if lowest > max(100 * residual, least / 20):
                yield Margin(exact, lowest, residual)
                continue
        moments = np.zeros(matrix.shape[0])
        moments[rows] = solution.y[:-1]
        yield Margin(entries, min(least, solution.error), max(solution.error, 1e-13), moments)


def _solutions(
    matrix: sparse.csc_array, sizes: tuple[int, ...], most_steps: int
) -> Iterator[tuple[np.ndarray, np.ndarray, Solution]]:
    """Yield the rows and the columns of u in use, and a solution; rough ones first, if cheaper."""
    count, cost = len(on_diagonal(sizes)), solvers.interior_point_cost(sizes, matrix.shape[0])
    rows, free, rough = np.arange(matrix.shape[0]), np.arange(count, matrix.shape[1]), None
    stages = [(1e-3, 200), (1e-5, 600), (1e-7, most_steps)]
    if cost > _CHEAP:
        sdp = _program(matrix, sizes)
        for accuracy, steps in stages[: 2 if cost <= schedule.MOST_INTERIOR_POINT_COST else None]:
            yield rows, free, (rough := solvers.solve(sdp, accuracy, steps, rough))
    if cost <= schedule.MOST_INTERIOR_POINT_COST:
        # Interior-point solvers stop at dependent rows.
        rows, free = _independent(matrix), count + _independent(matrix[:, count:].T.tocsc())
        matrix = matrix[rows][:, np.append(np.arange(count), free)]
        yield rows, free, solvers.solve(_program(matrix, sizes), 1e-11, 20_000)


def _independent(matrix: sparse.csc_array) -> np.ndarray:
    """Return rows that span the others. One that is alone in some column is among them."""
    alone = np.unique(matrix.indices[matrix.indptr[:-1][np.diff(matrix.indptr) == 1]])
    others = np.setdiff1d(np.arange(matrix.shape[0]), alone)
    if 0 < len(others) * matrix.shape[1] <= schedule.MOST_ENTRIES_FOR_RANK:
        others = others[independent_rows(matrix[others].toarray(), 1e-11)]
    return np.union1d(alone, others).astype(int)


def _program(matrix: sparse.csc_array, sizes: tuple[int, ...]) -> Sdp:
    """Return the program whose dual has Q_k - t·I as its blocks, and (u, t) as its free vector."""
    diagonal = on_diagonal(sizes)
    count, total = len(diagonal), sum(sizes)
    grams, free = matrix[:, :count], matrix[:, count:]
    rows = sparse.vstack([free.T, sparse.csr_array([grams @ diagonal]), grams.T])
    trace = np.concatenate([np.zeros(free.shape[1]), [total], diagonal])
    return Sdp(
        cost=np.append(np.zeros(matrix.shape[0]), total),
        matrix=sparse.csr_array(sparse.hstack([rows, trace[:, None]])),
        offset=np.concatenate([np.zeros(free.shape[1]), [-1], np.zeros(count)]),
        zeros=free.shape[1] + 1,
        sizes=sizes,
    )
