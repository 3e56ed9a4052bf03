"""Newton's method in mpmath, to any precision. The system may be singular or not square."""

import threading
from collections.abc import Collection
from typing import Any

import mpmath

from exactspp import schedule
from exactspp.kkt.floats import Vector
from exactspp.kkt.steps import Steps
from exactspp.kkt.systems import Function, MpVector, System, norm
from exactspp.model import deadline

_OWN = threading.local()  # a context for each thread, so that `mpmath.mp` is never touched


def newton(
    system: System, start: Vector, bits: int, fixed: Collection[int] = (), is_damped: bool = True
) -> Vector | None:
    """Return a point within about 2^-bits of a root near `start`, or None.

    The variables in `fixed` keep their values exactly. Without damping the root must be regular,
    but may be too ill-conditioned for double precision.
    """
    mp = _context(8 * bits)  # at a root of multiplicity m, the residual is about 2^(-m·bits)
    f = Function(mp, system, start, fixed)
    linear, progress = Steps(f, bits), _Progress()
    x, tolerance = f.start(), mp.ldexp(1, -bits)
    for _ in range(schedule.MOST_NEWTON_STEPS + bits // 16):
        deadline.check()
        residual = f(x)
        size = norm(residual)
        step = linear.solve(x, residual, size) if is_damped else linear.exactly(x, residual)
        if step is None or progress.has_stalled(size, step):
            return None
        if size < tolerance and progress.has_leapt(bits):
            return f.point(x, bits + 40)
        x = [value - change for value, change in zip(x, progress.accelerated(step), strict=True)]
        if size < tolerance and norm(step) < tolerance:
            return f.point(x, bits + 40)
    return None


class _Progress:
    """The residuals and steps so far, which show a lost cause and a multiple root."""

    def __init__(self) -> None:
        self._residuals: list[Any] = []
        self._steps: list[MpVector] = []

    def has_stalled(self, residual: Any, step: MpVector) -> bool:
        """Note an iteration, and return whether the method runs off or gets nowhere."""
        sizes, steps = self._residuals, self._steps
        sizes.append(residual)
        steps.append(step)
        return (
            sizes[-1] > 1e6
            # One step may make the residual worse, as a jump does.
            or (len(sizes) > 4 and min(sizes[-3:]) > max(0.9 * sizes[-4], 1e-6))
            or (len(sizes) > 4 and all(0.99 < size / sizes[-5] < 1.01 for size in sizes[-4:]))
            or (len(steps) > 20 and norm(step) > norm(steps[-20]) / 4)
        )

    def has_leapt(self, bits: int) -> bool:
        """Whether a long step follows a tiny one, as along a continuum that rounding has broken."""
        last = [norm(step) for step in self._steps[-2:]]
        return len(last) == 2 and last[1] > last[0] * 2 ** (bits // 3)

    def accelerated(self, step: MpVector) -> MpVector:
        """Near a multiple root the steps shrink by a steady ratio, so jump to their sum."""
        if len(self._steps) % 4:
            return step
        return [_summed(*last) for last in zip(*self._steps[-3:], strict=True)]


def _summed(first: Any, second: Any, third: Any) -> Any:
    """Return the last change, with all later ones added if the three look geometric."""
    if not (first and second):
        return third
    before, ratio = second / first, third / second
    steady = 0.05 < ratio < 0.97 and abs(ratio - before) < (1 - ratio) / 20
    return third / (1 - ratio) if steady else third


def _context(bits: int) -> Any:
    if not hasattr(_OWN, "mp"):
        _OWN.mp = mpmath.MPContext()
    _OWN.mp.prec = bits
    return _OWN.mp
