"""Sparse linear and convex quadratic programs: HiGHS solves the first, and Clarabel the second."""

from dataclasses import dataclass
from functools import partial

import clarabel
import numpy as np
from scipy import optimize, sparse

from exactspp.moments.interrupts import interruptible
from exactspp.moments.solvers import run_clarabel, seconds_left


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
    order = np.argsort(~program.equal, kind="stable")
    matrix, offset, count = -program.matrix[order], program.offset[order], int(program.equal.sum())
    if program.hessian.count_nonzero():
        cones = [clarabel.ZeroConeT(count), clarabel.NonnegativeConeT(len(offset) - count)]
        answer = run_clarabel(
            sparse.triu(program.hessian), program.cost, matrix, offset, cones, 1e-12, steps=100
        )
        if answer is None or "Infeasible" in str(answer.status):
            return None
        point, multipliers = np.array(answer.x), np.array(answer.z)
    else:
        rows = matrix[count:], offset[count:], matrix[:count], offset[:count]
        options = {f"{kind}_feasibility_tolerance": 1e-10 for kind in ("primal", "dual")}
        options["time_limit"] = seconds_left()
        answer = interruptible(
            partial(optimize.linprog, program.cost, *rows, bounds=(None, None), options=options)
        )
        if not answer.success:
            return None
        point, multipliers = answer.x, -np.append(answer.eqlin.marginals, answer.ineqlin.marginals)
    finite = np.isfinite(point).all() and np.isfinite(multipliers).all()
    return (point, multipliers[np.argsort(order)]) if finite else None


def approx_vertex(
    cost: np.ndarray, matrix: sparse.csr_array, offset: np.ndarray, bounds: np.ndarray
) -> tuple[np.ndarray, np.ndarray] | None:
    """The same for a small linear program with inequalities, and bounds on its variables."""
    options = {"presolve": False, "time_limit": seconds_left()}
    answer = interruptible(
        partial(
            optimize.linprog,
            cost,
            -matrix,
            offset,
            bounds=bounds,
            method="highs-ds",
            options=options,
        )
    )
    return (answer.x, -answer.ineqlin.marginals) if answer.success else None
