"""Systems of polynomial equations, which FLINT evaluates for Newton's method."""

from collections.abc import Collection, Iterable, Sequence
from typing import Any

import numpy as np
from flint import arb, fmpq

from exactspp.kkt.floats import Polys, Vector, floats
from exactspp.kkt.matrices import AnyMatrix
from exactspp.kkt.term_lists import Terms, gradient, value_at
from exactspp.model.caching import cached_property
from exactspp.model.polynomials import Poly, enclose, from_terms, ring, terms
from exactspp.model.precision import LOCK, precision

MpVector = list[Any]  # numbers of an mpmath context, each of which has its own classes


class System:
    """Polynomial equations in `size` unknowns. All work goes term by term."""

    def __init__(self, equations: Sequence[Poly | Terms], size: int) -> None:
        self.terms, self.size = [e if isinstance(e, list) else terms(e) for e in equations], size

    @cached_property
    def equations(self) -> list[Poly]:
        return [from_terms(ring(self.size), pairs) for pairs in self.terms]

    @cached_property
    def derivatives(self) -> list[dict[int, Terms]]:
        """For each equation, its derivatives that are not zero."""
        return list(map(gradient, self.terms))

    def vanishes_at(self, point: Vector) -> bool:
        return not any(value_at(pairs, point) for pairs in self.terms)

    def jacobian(self, point: Sequence[Any]) -> np.ndarray:
        """Return the Jacobian in double precision."""
        return self._floats.jacobian(floats(point))

    def any_jacobian(self, point: Sequence[Any]) -> AnyMatrix:
        """The same, but sparse if it is large."""
        return self._floats.any_jacobian(floats(point))

    @cached_property
    def _floats(self) -> Polys:
        return Polys.of_terms(self.terms, range(self.size))


class Function:
    """A system as a function of some of its variables, from and to the numbers of `mp`."""

    def __init__(self, mp: Any, system: System, start: Vector, fixed: Collection[int]) -> None:
        self.mp, self._system, self._start = mp, system, start
        self._free = sorted({*range(system.size)} - {*fixed})
        self.size = len(self._free)

    def __call__(self, x: MpVector) -> MpVector:
        """A value that cannot be told from zero is zero."""
        with LOCK, precision(self.mp.prec):
            point = self._whole(map(as_ball, x))
            values = (enclose(pairs, point) for pairs in self._system.terms)
            return [self.mp.zero if value.contains(0) else self.number(value) for value in values]

    def start(self) -> MpVector:
        with LOCK, precision(self.mp.prec):
            return [self.number(arb(self._start[i])) for i in self._free]

    def point(self, x: MpVector, bits: int) -> Vector:
        """Return all the variables as rationals, with the free ones rounded to 2^-bits."""
        unit = fmpq(1, 2**bits)
        return tuple(self._whole((as_ball(value).fmpq() / unit).round() * unit for value in x))

    def jacobian(self, x: MpVector) -> list[dict[int, arb]]:
        """Return the columns of the Jacobian, each as its nonzero entries by row."""
        with LOCK, precision(self.mp.prec):
            point, slopes = self._whole(+as_ball(value) for value in x), self._system.derivatives
            return [
                {k: enclose(row[i], point).mid() for k, row in enumerate(slopes) if i in row}
                for i in self._free
            ]

    def rough_jacobian(self, x: MpVector) -> AnyMatrix:
        return self._system.any_jacobian(self._whole(x))[:, self._free]

    def number(self, value: arb) -> Any:
        mantissa, exponent = value.mid().man_exp()
        return self.mp.mpf((int(mantissa), int(exponent)))

    def _whole(self, free: Iterable[Any]) -> list[Any]:
        point = list(self._start)
        for i, value in zip(self._free, free, strict=True):
            point[i] = value
        return point


def as_ball(value: Any) -> arb:
    """Return a number of mpmath's exactly."""
    negative, mantissa, exponent, _ = value._mpf_
    return arb((-int(mantissa) if negative else int(mantissa), int(exponent)))


def norm(vector: MpVector) -> Any:
    """Return the largest absolute value."""
    return max(map(abs, vector), default=0)
