"""Newton's method to any precision, for systems that may be singular or not square."""

from collections.abc import Collection, Sequence

import numpy as np
from flint import arb, arb_mat, fmpq

from exactspp.kkt.floats import Polys, Vector, floats
from exactspp.model import deadline
from exactspp.model.caching import cached_property
from exactspp.model.polynomials import Monomial, Poly, enclose, terms, variables_of
from exactspp.model.precision import precision
from exactspp.recognition.rationals import exactly

_LARGEST_SINGULAR = 40  # unknowns; each singular step is a solve in high precision


class System:
    """Polynomial equations in all the variables of their ring."""

    def __init__(self, equations: Sequence[Poly], size: int) -> None:
        self.equations, self.size = list(equations), size
        self._floats = Polys.of(equations, range(size))

    def jacobian(self, point: Sequence[fmpq]) -> np.ndarray:
        return self._floats.jacobian(floats(point))

    def approx_root(self, start: Vector, bits: int, fixed: Collection[int] = ()) -> Vector | None:
        """Return a point within about 2^-bits of a root near `start`, or None."""
        free = [i for i in range(self.size) if i not in fixed]
        point, converged = self._regular(start, bits, free)
        if converged or point is None:
            return point
        return self._singular(point, bits, free) if 0 < len(free) <= _LARGEST_SINGULAR else None

    def sharper_root(self, root: Vector, bits: int, fixed: Collection[int] = ()) -> Vector | None:
        """The same from a root that has many bits already, where doubling them pays."""
        free = [i for i in range(self.size) if i not in fixed]
        if 0 < len(free) <= _LARGEST_SINGULAR:
            return self._singular(root, bits, free, 3) or self._singular(root, bits, free)
        return self.approx_root(root, bits, fixed)

    def linearised(self, point: Sequence[arb] | np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the residuals and the Jacobian in the working precision."""
        balls, jacobian = list(point), np.full((len(self.equations), self.size), arb(0))
        for k, row in enumerate(self._derivatives):
            for i, derivative in row.items():
                jacobian[k, i] = enclose(derivative, balls).mid()
        return np.array([enclose(row, balls).mid() for row in self._terms]), jacobian

    def _regular(self, start: Vector, bits: int, free: list[int]) -> tuple[Vector | None, bool]:
        """Exact residuals against a double-precision Jacobian gain some 45 bits a step."""
        point, inverse, slow = list(start), None, 0
        unit, previous = fmpq(2) ** -(bits + 40), fmpq(10) ** 9
        while slow < 12:
            deadline.check()
            residual = [equation(*point) for equation in self.equations]
            size = max(map(abs, residual), default=fmpq(0))
            if size < unit * 2**24:
                return tuple(point), True
            if size > 10**6:
                return None, False
            if inverse is None or size > previous / 2**16:
                slow += 1
                if slow > 3 and size > previous * fmpq(9, 10):
                    return (tuple(point) if size < fmpq(1, 10**6) else None), False
                inverse = np.linalg.pinv(self.jacobian(point)[:, free], rcond=1e-11)
            for i, change in zip(free, inverse @ floats([r / size for r in residual]), strict=True):
                point[i] = ((point[i] - exactly(float(change)) * size) / unit).round() * unit
            previous = size
        return tuple(point), False

    def _singular(self, start: Vector, bits: int, free: list[int], guard: int = 8) -> Vector | None:
        """Damped steps in high precision. Near a multiple root they shrink by a steady ratio,
        so a coordinate that does so jumps to the sum of its geometric series."""
        with precision(guard * bits):
            point = [arb(value).mid() for value in start]
            steps: list[list[arb]] = []
            sizes = []
            for _ in range(120):
                deadline.check()
                step, residual = self._damped_step(point, free)
                size = max(abs(change) for change in step)
                if not size < 100:
                    return None
                if size < arb(2) ** -bits:
                    return tuple(map(exactly, point)) if residual < arb(2) ** -bits else None
                sizes.append(size)
                if len(sizes) > 20 and not size < sizes[-20] / 4:
                    return None
                steps.append(step)
                if len(steps) == 4:
                    step = [_limit(*changes) for changes in zip(*steps[1:], strict=True)]
                    steps = []
                for i, change in zip(free, step, strict=True):
                    point[i] = (point[i] + change).mid()
        return None

    def _damped_step(self, point: list[arb], free: list[int]) -> tuple[list[arb], arb]:
        values, slopes = self.linearised(point)
        residual = max(abs(value) for value in values)
        if residual == 0:
            return [arb(0)] * len(free), residual
        jacobian = arb_mat(slopes[:, free].tolist())
        normal = jacobian.transpose() * jacobian
        for i in range(len(free)):
            normal[i, i] += residual**2
        right = jacobian.transpose() * arb_mat(len(values), 1, list(values))
        return [-change.mid() for change in normal.solve(right, True, "approx").entries()], residual

    @cached_property
    def _terms(self) -> list[list[tuple[Monomial, fmpq]]]:
        return [terms(equation) for equation in self.equations]

    @cached_property
    def _derivatives(self) -> list[dict[int, list[tuple[Monomial, fmpq]]]]:
        return [{i: terms(e.derivative(i)) for i in variables_of(e)} for e in self.equations]


def _limit(first: arb, second: arb, third: arb) -> arb:
    """Return the last step, with all later ones added if the three look geometric."""
    before, ratio = (second / first).mid(), (third / second).mid()
    steady = 0.05 < ratio < 0.97 and abs(ratio - before) < (1 - ratio) / 20
    return (third / (1 - ratio)).mid() if steady else third
