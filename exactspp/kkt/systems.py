"""Systems of polynomial equations, which FLINT evaluates for Newton's method."""

from collections.abc import Collection, Sequence
from typing import Any

import numpy as np
from flint import arb, fmpq, fmpz

from exactspp.kkt.floats import Polys, Vector, floats
from exactspp.model.arithmetic import derivative
from exactspp.model.caching import cached_property
from exactspp.model.polynomials import Poly, enclose, terms, variables_of
from exactspp.model.precision import precision

_WIDE = 50  # unknowns
MpMatrix = Any  # of an mpmath context, each of which has its own classes


class System:
    """Polynomial equations in all the variables of their ring."""

    def __init__(self, equations: Sequence[Poly], size: int) -> None:
        self.equations, self.size = list(equations), size
        self._terms = list(map(terms, equations))
        self._floats = Polys.of_terms(self._terms, range(size))

    def jacobian(self, point: Sequence[fmpq]) -> np.ndarray:
        """Return the Jacobian in double precision."""
        return self._floats.jacobian(floats(point))

    def values(self, point: Vector, bits: int) -> Sequence[fmpq | arb]:
        """FLINT takes time for every variable of every term, so a wide system goes term by term."""
        if self.size <= _WIDE:
            return [equation(*point) for equation in self.equations]
        with precision(bits):
            balls = [arb(value) for value in point]
            return [enclose(pairs, balls) for pairs in self._terms]

    @cached_property
    def derivatives(self) -> list[dict[int, Poly]]:
        """For each equation, its derivatives that are not zero."""
        return [{i: derivative(e, i) for i in sorted(variables_of(e))} for e in self.equations]


class Function:
    """A system as a function of some of its variables, from and to the numbers of `mp`."""

    def __init__(self, mp: Any, system: System, start: Vector, fixed: Collection[int]) -> None:
        self.mp, self._system, self._start = mp, system, start
        self._columns = {i: k for k, i in enumerate(sorted({*range(system.size)} - {*fixed}))}
        self.size = len(self._columns)

    def __call__(self, x: MpMatrix) -> MpMatrix:
        return self.vector(self._system.values(self.point(x), self.mp.prec))

    def start(self) -> MpMatrix:
        return self.vector([self._start[i] for i in self._columns])

    def point(self, x: MpMatrix, bits: int | None = None) -> Vector:
        """Return all the variables as rationals, with the free ones rounded to 2^-bits."""
        point = list(self._start)
        for i, k in self._columns.items():
            point[i] = as_rational(x[k])
            if bits is not None:
                point[i] = fmpq((point[i] * 2**bits).round(), 2**bits)
        return tuple(point)

    def jacobian(self, x: MpMatrix) -> list[dict[int, fmpq]]:
        """Return the columns of the exact Jacobian, each as its nonzero entries by row."""
        point, slopes = self.point(x), self._system.derivatives
        return [
            {k: row[i](*point) for k, row in enumerate(slopes) if i in row} for i in self._columns
        ]

    def rough_jacobian(self, x: MpMatrix) -> np.ndarray:
        return self._system.jacobian(self.point(x))[:, list(self._columns)]

    def vector(self, values: Sequence[fmpq | arb]) -> MpMatrix:
        return self.mp.matrix(list(map(self.number, values))) if values else self.mp.zeros(0, 1)

    def number(self, value: fmpq | arb) -> Any:
        """FLINT does the rounding, which takes Python quadratic time."""
        with precision(self.mp.prec):
            mantissa, exponent = arb(value).mid().man_exp()
        return self.mp.mpf((int(mantissa), int(exponent)))


def as_rational(value: Any) -> fmpq:
    """Return a number of mpmath's exactly."""
    negative, mantissa, exponent, _ = value._mpf_
    return (-1) ** negative * fmpz(int(mantissa)) * fmpq(2) ** int(exponent)


def norm(vector: MpMatrix) -> Any:
    """Return the largest absolute value; mpmath's own norm fails on an empty vector."""
    return max(map(abs, vector), default=0)
