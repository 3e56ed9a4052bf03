"""Linear programs in double precision. This is the one module that calls HiGHS."""

from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np
from scipy import sparse

from exactspp.model import deadline
from exactspp.moments.interrupts import Flag, interruptible


@dataclass(frozen=True)
class Vertex:
    """A minimiser. Where no variable is at one of its bounds, cost = matrixᵀ·multipliers."""

    point: np.ndarray
    multipliers: np.ndarray
    value: float


class LinearProgram:
    """The set where matrix·v + offset is ≥ 0, and 0 in the rows `equal`, with v in its bounds.

    Keep it while costs, bounds and rows change: each solve starts from the vertex of the last.
    """

    def __init__(
        self,
        matrix: Any,
        offset: np.ndarray,
        *,
        equal: np.ndarray | bool = False,
        low: np.ndarray | float = -np.inf,
        high: np.ndarray | float = np.inf,
        tolerance: float = 1e-7,
        presolve: bool = True,
    ) -> None:
        """The matrix may be dense or sparse, and `equal` has a truth value for each row."""
        rows = sparse.csr_array(matrix, dtype=float)
        rows.sum_duplicates()
        height, width = rows.shape
        self._columns = np.arange(width, dtype=np.int32)
        self._highs = highs = highspy.Highs()
        options: dict[str, Any] = {
            "output_flag": False,
            "threads": 1,
            "solver": "simplex",
            "presolve": "on" if presolve else "off",
            "primal_feasibility_tolerance": tolerance,
            "dual_feasibility_tolerance": tolerance,
        }
        for name, value in options.items():
            highs.setOptionValue(name, value)
        self._is_usable = bool(np.isfinite(rows.data).all() and np.isfinite(offset).all())
        if self._is_usable:
            ends = -offset, np.where(equal, -offset, np.inf)
            answers = (
                highs.addVars(width, np.full(width, low), np.full(width, high)),
                highs.addRows(height, *ends, rows.nnz, rows.indptr, rows.indices, rows.data),
            )
            self._is_usable = highspy.HighsStatus.kError not in answers

    def set_bounds(self, variable: int, low: float, high: float) -> None:
        self._highs.changeColBounds(variable, low, high)

    def set_offset(self, row: int, offset: float) -> None:
        """Move an inequality. With an infinite offset, it holds everywhere."""
        self._highs.changeRowBounds(row, -offset, np.inf)

    @property
    def pivots(self) -> int:
        """How many steps of the simplex method the last solve took."""
        return self._highs.getInfo().simplex_iteration_count

    def approx_minimum(self, cost: np.ndarray) -> Vertex | None:
        """Return a minimiser of cost·v, or None if there seems to be none, or HiGHS fails."""
        deadline.check()
        if not (self._is_usable and np.isfinite(cost).all()):
            return None
        self._highs.changeColsCost(len(self._columns), self._columns, cost)
        if self._solved() != highspy.HighsModelStatus.kOptimal:
            deadline.check()
            return None
        solution = self._highs.getSolution()
        point = np.array(solution.col_value)
        return Vertex(point, np.array(solution.row_dual), float(cost @ point))

    def _solved(self) -> Any:
        """Each thread has its own scheduler in HiGHS, so this leaves the user's models alone."""
        highs, stop = self._highs, Flag()
        # Its clock runs on from one solve to the next.
        highs.setOptionValue("time_limit", highs.getRunTime() + max(deadline.remaining(), 1e-3))
        highs.cbSimplexInterrupt.clear()
        highs.cbSimplexInterrupt.subscribe(lambda event: event.interrupt(stop.is_set))
        interruptible(highs.run, stop.set)
        return highs.getModelStatus()
