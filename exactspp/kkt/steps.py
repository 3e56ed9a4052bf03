"""The linear solve inside Newton's method: mpmath's, unless it is large."""

from collections.abc import Callable
from typing import Any

import numpy as np
from flint import arb, arb_mat

from exactspp import schedule
from exactspp.kkt.matrices import dense, pseudo_inverse
from exactspp.kkt.systems import Function, MpVector, as_ball
from exactspp.model.precision import LOCK, precision

_RANK = 1e-11  # below this, double precision takes a singular value for zero
_DOUBLE_BITS = 56  # a step that can gain no more needs no better solve: the first, and the last
_MANY_BITS = 300  # to gain more, one precise solve is cheaper than a row of mixed ones
_GUARD_BITS = 96
_Columns = list[dict[int, arb]]


class Steps:
    """Solves J(x)·step = f(x) in the sense of least squares, so J may be singular or not square.

    That is (JᵀJ + μ·I)·step = Jᵀ·f, as in the method of Levenberg and Marquardt. With a damping μ
    of at most |f|², convergence stays quadratic, even onto a continuum of roots.
    """

    def __init__(self, f: Function, bits: int) -> None:
        self._f, self._mp, self._bits = f, f.mp, bits
        self._inverse: Callable[[np.ndarray], np.ndarray] | None = None
        self._previous, self._slow = f.mp.inf, 0

    def solve(self, x: MpVector, residual: MpVector, size: Any) -> MpVector | None:
        """Return the step for a residual of this norm, or None if there is no useful one."""
        unknowns = self._f.size
        if not size or not unknowns:
            return None if size else [self._mp.zero] * unknowns
        bits = self._useful_bits(x, size) if unknowns <= schedule.MOST_SINGULAR_UNKNOWNS else 0
        is_large = unknowns > schedule.MOST_UNKNOWNS_FOR_MPMATH
        if bits <= (_MANY_BITS if is_large else _DOUBLE_BITS):
            step = self._in_mixed_precision(x, residual, size)
            if step is not None or unknowns > schedule.MOST_SINGULAR_UNKNOWNS:
                return step
        with self._mp.workprec(min(bits + _GUARD_BITS, self._mp.prec)):
            damping = self._mp.mpf(min(size, 1e-6)) ** 2 + self._mp.ldexp(1, 32 - self._mp.prec)
            solve = self._in_flint if is_large else self._in_mpmath
            return solve(self._f.jacobian(x), residual, damping)

    def exactly(self, x: MpVector, residual: MpVector) -> MpVector | None:
        """Return the plain step of a square system, computed with all the bits that are wanted."""
        if len(residual) != self._f.size:
            return None
        columns = self._f.jacobian(x)
        with LOCK, precision(self._bits + _GUARD_BITS):
            matrix = arb_mat(
                [[column.get(k, 0) for column in columns] for k in range(len(residual))]
            )
            right = arb_mat([[as_ball(value)] for value in residual])
            step = matrix.solve(right, True, "approx").entries()
        return list(map(self._f.number, step)) if all(v.is_finite() for v in step) else None

    def _useful_bits(self, x: MpVector, size: Any) -> int:
        """A regular step can only double the bits that are right. A singular one must resolve μ."""
        known = max(-self._mp.mag(size), 40)
        values = np.linalg.svd(dense(self._f.rough_jacobian(x)), compute_uv=False)
        is_regular = len(values) == self._f.size and values[-1] > 1e-6 * max(values[0], 1)
        return min(known, max(self._bits - known, 0) + 40) if is_regular else 3 * known

    def _in_mpmath(self, jacobian: _Columns, residual: MpVector, damping: Any) -> MpVector | None:
        """Factor the normal equations as L·D·Lᵀ, with the right side as one more row of L."""
        mp, lower, pivots = self._mp, list[MpVector](), list[Any]()
        columns = [{k: self._f.number(slope) for k, slope in a.items()} for a in jacobian]
        for a in [*columns, {k: +value for k, value in enumerate(residual)}]:
            scaled: MpVector = []  # this row of -L·D
            for b, row in zip(columns, lower, strict=False):
                shared = [(a[k], b[k]) for k in a if k in b]
                scaled.append(-mp.fdot([*shared, *zip(scaled, row, strict=True)]))
            lower.append([-entry / pivot for entry, pivot in zip(scaled, pivots, strict=True)])
            if len(pivots) < len(columns):
                pivots.append(mp.fdot([*a.values(), *scaled], [*a.values(), *lower[-1]]) + damping)
                if pivots[-1] <= 0:  # rounding has swamped the damping
                    return None
        step = lower.pop()
        for i in reversed(range(len(step) - 1)):
            step[i] -= mp.fdot((lower[j][i], step[j]) for j in range(i + 1, len(step)))
        return step

    def _in_flint(self, jacobian: _Columns, residual: MpVector, damping: Any) -> MpVector | None:
        """The same, where mpmath's cubic cost would dwarf the rest of a search."""
        with LOCK, precision(self._mp.prec):
            transposed = arb_mat([[a.get(k, 0) for k in range(len(residual))] for a in jacobian])
            normal = transposed * transposed.transpose()
            for i in range(len(jacobian)):
                normal[i, i] += as_ball(damping)
            right = transposed * arb_mat([[as_ball(value)] for value in residual])
            step = normal.solve(right, True, "approx").entries()
        return list(map(self._f.number, step)) if all(v.is_finite() for v in step) else None

    def _in_mixed_precision(self, x: MpVector, residual: MpVector, size: Any) -> MpVector | None:
        """A precise residual against a double-precision Jacobian gains some 45 bits a step.

        Return None once that has stopped working, as it does at a multiple root.
        """
        if self._slow >= schedule.MOST_SLOW_STEPS:
            return None
        if self._inverse is None or size > self._previous / 2**16:
            self._inverse = pseudo_inverse(self._f.rough_jacobian(x), _RANK)
            self._slow += 1
        mp, self._previous, shift = self._mp, size, self._mp.mag(size)
        step = self._inverse(np.array([float(mp.ldexp(value, -shift)) for value in residual]))
        # Such a step would pass for convergence, when the residual is only out of J's sight.
        if not _RANK < np.abs(step).max() < np.inf:
            return None
        return [mp.ldexp(value, shift) for value in step.tolist()]
