"""The linear solve inside Newton's method: mpmath's, unless it is large."""

from itertools import combinations_with_replacement
from typing import Any

import numpy as np
from flint import arb_mat, fmpq

from exactspp import schedule
from exactspp.kkt.systems import Function, MpMatrix, as_rational, norm
from exactspp.model.precision import precision

_RANK = 1e-11  # below this, double precision takes a singular value for zero
_DOUBLE_BITS = 56  # a step that can gain no more needs no better solve: the first, and the last
_MANY_BITS = 1000  # to gain more, one precise solve is cheaper than a row of mixed ones
_GUARD_BITS = 96
_Columns = list[dict[int, fmpq]]


class Steps:
    """Solves J(x)·step = f(x) in the sense of least squares, so J may be singular or not square.

    That is (JᵀJ + μ·I)·step = Jᵀ·f, as in the method of Levenberg and Marquardt. With a damping μ
    of at most |f|², convergence stays quadratic, even onto a continuum of roots.
    """

    def __init__(self, f: Function, bits: int) -> None:
        self._f, self._mp, self._bits = f, f.mp, bits
        self._inverse: np.ndarray | None = None
        self._previous, self._slow = f.mp.inf, 0

    def solve(self, x: MpMatrix, residual: MpMatrix) -> MpMatrix | None:
        """Return the step, or None if there is no way to a useful one."""
        size, unknowns = norm(residual), self._f.size
        if not size or not unknowns:
            return None if size else self._mp.zeros(unknowns, 1)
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

    def _useful_bits(self, x: MpMatrix, size: Any) -> int:
        """A regular step can only double the bits that are right. A singular one must resolve μ."""
        known = max(-self._mp.mag(size), 40)
        values = np.linalg.svd(self._f.rough_jacobian(x), compute_uv=False)
        is_regular = len(values) == self._f.size and values[-1] > 1e-6 * max(values[0], 1)
        return min(known, max(self._bits - known, 0) + 40) if is_regular else 3 * known

    def _in_mpmath(self, jacobian: _Columns, residual: MpMatrix, damping: Any) -> MpMatrix | None:
        mp, unknowns, rounded = self._mp, len(jacobian), [+value for value in residual]
        columns = [{k: self._f.number(slope) for k, slope in a.items()} for a in jacobian]
        normal = mp.zeros(unknowns)
        for (i, a), (j, b) in combinations_with_replacement(enumerate(columns), 2):
            if shared := sorted(a.keys() & b.keys()):
                normal[i, j] = normal[j, i] = mp.fdot((a[k], b[k]) for k in shared)
        for i in range(unknowns):
            normal[i, i] += damping
        right = [mp.fdot((slope, rounded[k]) for k, slope in a.items()) for a in columns]
        try:
            return mp.cholesky_solve(normal, right)
        except ValueError:  # rounding has swamped the damping
            return None

    def _in_flint(self, jacobian: _Columns, residual: MpMatrix, damping: Any) -> MpMatrix | None:
        """The same, where mpmath's cubic cost would dwarf the rest of a search."""
        with precision(self._mp.prec):
            transposed = arb_mat([[a.get(k, 0) for k in range(len(residual))] for a in jacobian])
            normal = transposed * transposed.transpose()
            for i in range(len(jacobian)):
                normal[i, i] += as_rational(damping)
            right = transposed * arb_mat([[as_rational(value)] for value in residual])
            step = normal.solve(right, True, "approx").entries()
        return self._f.vector(step) if all(entry.is_finite() for entry in step) else None

    def _in_mixed_precision(self, x: MpMatrix, residual: MpMatrix, size: Any) -> MpMatrix | None:
        """A precise residual against a double-precision Jacobian gains some 45 bits a step.

        Return None once that has stopped working, as it does at a multiple root.
        """
        if self._slow >= schedule.MOST_SLOW_STEPS:
            return None
        if self._inverse is None or size > self._previous / 2**16:
            self._inverse = np.linalg.pinv(self._f.rough_jacobian(x), rcond=_RANK)
            self._slow += 1
        self._previous = size
        step = self._inverse @ [float(value / size) for value in residual]
        # Such a step would pass for convergence, when the residual is only out of J's sight.
        return self._mp.matrix(step.tolist()) * size if np.abs(step).max() > _RANK else None
