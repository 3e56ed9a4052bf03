"""The most positive definite Gram matrices that make a table's columns sum to zero.

Maximise t subject to table·(Q, u) = 0, every Q_k ⪰ t·I, and a mean eigenvalue of 1. A positive t
leaves room for rounding, t = 0 calls for a smaller face, and a negative t means there is no proof.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import lsqr

from exactspp import schedule
from exactspp.kkt.floats import independent_rows
from exactspp.kkt.matrices import AnyMatrix, dense, nonzero_entries
from exactspp.moments import solvers
from exactspp.moments.schur import schur_work
from exactspp.moments.sdp import Outcome, Sdp, Solution, on_diagonal, pack, unpack

_SMALL = 20_000  # entries, up to which a dense table is faster


@dataclass(frozen=True)
class Margin:
    """An approximate solution, in floats or in arb midpoints."""

    entries: np.ndarray  # the triangles of the Q_k, then u
    least: Any  # t
    error: Any
    work: float = 0  # what it took, in about milliseconds; an estimate from sizes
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
    table = matrix.toarray() if matrix.shape[0] * matrix.shape[1] <= _SMALL else matrix
    counted = table * np.append(2.0 - diagonal, np.ones(matrix.shape[1] - count))
    for rows, free, solution, work in _solutions(table, sizes, most_steps):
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
            exact = entries - _shortest_solution(counted, counted @ entries)
            lowest = min(np.linalg.eigvalsh(block)[0] for block in unpack(exact, sizes))
            residual = np.abs(counted @ exact).max(initial=0) + 1e-14
            if lowest > max(100 * residual, least / 20):
                yield Margin(exact, lowest, residual, work)
                continue
        moments = np.zeros(matrix.shape[0])
        moments[rows] = solution.y[:-1]
        yield Margin(entries, min(least, solution.error), max(solution.error, 1e-13), work, moments)


def _shortest_solution(matrix: AnyMatrix, right: np.ndarray) -> np.ndarray:
    if isinstance(matrix, np.ndarray):
        return linalg.lstsq(matrix, right, 1e-9, check_finite=False, lapack_driver="gelsy")[0]
    return lsqr(matrix.tocsr(), right, atol=1e-9, btol=1e-9, iter_lim=500)[0]


def _solutions(
    matrix: AnyMatrix, sizes: tuple[int, ...], most_steps: int
) -> Iterator[tuple[np.ndarray, np.ndarray, Solution, float]]:
    """Yield the rows and the columns of u in use, a solution and its work, from the cheapest on.

    SCS is rough. Clarabel is the most accurate, and fast on small blocks, however many.
    """
    count, (height, width) = len(on_diagonal(sizes)), matrix.shape
    rows, free, rough, sdp = np.arange(height), np.arange(count, width), None, None
    accurate, by_rows = solvers.clarabel_work(sizes, height), schur_work(sizes, height, len(free))
    least, filled = min(accurate, by_rows), int((matrix != 0).sum())
    for accuracy, steps in (1e-3, 200), (1e-5, 600), (1e-7, most_steps):
        work = 10 + steps * (sum(n * n for n in sizes if n > 1) / 6000 + filled / 80_000)
        if least > schedule.MOST_INTERIOR_POINT_WORK or 3 * work < least:
            sdp = sdp or _program(matrix, sizes)
            yield rows, free, (rough := solvers.solve(sdp, accuracy, steps, rough)), work
    if least > schedule.MOST_INTERIOR_POINT_WORK:
        return
    # Interior-point solvers stop at dependent rows.
    rows, free = _independent(matrix), count + _independent(matrix[:, count:].T)
    sdp = _program(matrix[rows][:, np.append(np.arange(count), free)], sizes)
    if by_rows < accurate:
        if (solution := solvers.solve_roughly(sdp, 1e-2)).outcome is Outcome.SOLVED:
            yield rows, free, solution, by_rows
            if abs(solution.free[-1]) > 50 * solution.error or solution.error < 1e-9:
                return
        if accurate > schedule.MOST_POLISHING_WORK:
            return
    yield rows, free, solvers.solve(sdp, 1e-11, 20_000), accurate


def _independent(matrix: AnyMatrix) -> np.ndarray:
    """Return rows that span the others. One that is alone in some column is among them."""
    rows, columns, _ = nonzero_entries(matrix)
    is_kept = np.zeros(matrix.shape[0], dtype=bool)
    is_kept[rows[np.bincount(columns)[columns] == 1]] = True
    others = np.flatnonzero(~is_kept)
    if 0 < len(others) * matrix.shape[1] <= schedule.MOST_ENTRIES_FOR_RANK:
        others = others[independent_rows(dense(matrix[others]), 1e-11)]
    is_kept[others] = True
    return np.flatnonzero(is_kept)


def _program(matrix: AnyMatrix, sizes: tuple[int, ...]) -> Sdp:
    """Return the program whose dual has Q_k - t·I as its blocks, and (u, t) as its free vector."""
    diagonal = on_diagonal(sizes)
    count, total = len(diagonal), sum(sizes)
    grams, free = matrix[:, :count], matrix[:, count:]
    trace = np.concatenate([np.zeros(free.shape[1]), [total], diagonal])
    parts = [free.T, (grams @ diagonal)[None], grams.T]
    if isinstance(matrix, np.ndarray):
        whole = np.column_stack([np.vstack(parts), trace])
    else:
        whole = sparse.hstack([sparse.vstack(parts), trace[:, None]])
    return Sdp(
        cost=np.append(np.zeros(matrix.shape[0]), total),
        matrix=sparse.csr_array(whole),
        offset=np.concatenate([np.zeros(free.shape[1]), [-1], np.zeros(count)]),
        zeros=free.shape[1] + 1,
        sizes=sizes,
    )
