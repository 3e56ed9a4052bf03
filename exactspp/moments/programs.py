"""Sparse convex quadratic programs, for Clarabel, or for HiGHS if they are linear."""

from dataclasses import dataclass

import clarabel
import numpy as np
from scipy import sparse

from exactspp.moments.linear import LinearProgram
from exactspp.moments.solvers import run_clarabel


@dataclass(frozen=True)
class QuadraticProgram:
    """Minimise ½·vᵀ·hessian·v + cost·v where matrix·v + offset is ≥ 0, and 0 in rows `equal`."""

    hessian: sparse.csr_array
    cost: np.ndarray
    matrix: sparse.csr_array
    offset: np.ndarray
    equal: np.ndarray  # a truth value for each row


def approx_optimum(program: QuadraticProgram) -> tuple[np.ndarray, np.ndarray] | None:
    """Return a minimiser and multipliers m with gradient = matrixᵀ·m, or None."""
    if program.hessian.count_nonzero():
        return _by_clarabel(program)
    linear = LinearProgram(program.matrix, program.offset, equal=program.equal, tolerance=1e-10)
    vertex = linear.approx_minimum(program.cost)
    return (vertex.point, vertex.multipliers) if vertex else None


def _by_clarabel(program: QuadraticProgram) -> tuple[np.ndarray, np.ndarray] | None:
    order = np.argsort(~program.equal, kind="stable")
    matrix, offset, count = -program.matrix[order], program.offset[order], int(program.equal.sum())
    cones = [clarabel.ZeroConeT(count), clarabel.NonnegativeConeT(len(offset) - count)]
    answer = run_clarabel(
        sparse.triu(program.hessian), program.cost, matrix, offset, cones, 1e-12, steps=100
    )
    if answer is None or "Infeasible" in str(answer.status):
        return None
    point, multipliers = np.array(answer.x), np.array(answer.z)
    finite = np.isfinite(point).all() and np.isfinite(multipliers).all()
    return (point, multipliers[np.argsort(order)]) if finite else None
