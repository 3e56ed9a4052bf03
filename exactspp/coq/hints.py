"""The numerical choices that Coq's checks need: precisions, margins and a preconditioner.

Coq computes in fixed point and at one precision, so all its errors are estimated here. A poor
choice can only make it reject a true proof.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from flint import arb, arb_mat, fmpq, fmpz

from exactspp.checker.proofs import Matrix
from exactspp.coq.sheet import common_denominator
from exactspp.model import limits
from exactspp.model.constants import Constants
from exactspp.model.polynomials import Poly, enclose, terms, variables_of
from exactspp.model.precision import LOCK, precision, rising

_SPARE_BITS = 16


class Rounding(NamedTuple):
    """A Gram matrix is multiplied by 2^bits, and then exceeds this margin on its diagonal."""

    bits: int
    margin: fmpz


class Enclosure(NamedTuple):
    """The fields that `library/Existence.v` takes. All but `bits` count parts of 2^-bits."""

    bits: int
    centre: list[fmpz]
    radius: fmpz
    step: fmpz
    offsets: list[list[fmpz]]


class Accuracy:
    """Gathers how many bits of some constants the checks that use them will need."""

    def __init__(self, constants: Constants) -> None:
        self.constants, self.bits = constants, 0
        self._largest = max((_log(max(abs(a), abs(b))) for a, b in constants.box), default=0)

    def for_signs(self, constants: Constants, polys: Iterable[Poly]) -> None:
        """Provide for the sign of each scalar. `constants` are the same numbers in its ring."""
        for poly in polys if constants.box else ():
            if not poly.is_constant() and constants.is_scalar(poly) and constants.reduce(poly):
                balls = (constants.enclose([poly], b)[0] for b in rising(128, limits.PRECISION))
                if (ball := next((ball for ball in balls if abs(ball) > 0), None)) is not None:
                    self._provide([poly], 2 - _log(_middle(ball)))

    def for_definite(self, constants: Constants, triangle: Matrix) -> Rounding:
        """Provide for showing that a matrix is positive definite."""
        size = len(triangle)
        if size == 1:
            self.for_signs(constants, triangle[0])
            return Rounding(0, fmpz(0))
        least, largest = _spectrum(constants, triangle)
        # Cholesky's method loses about size²·√(largest·2^bits), which must fit into the margin.
        bits = max(largest - 2 * least, -least, 0) + 4 * size.bit_length() + _SPARE_BITS
        if constants.box:
            self._provide((entry for row in triangle for entry in row), bits)
        return Rounding(bits, fmpz(2) ** (bits + least - 2))

    def enclosure(self) -> Enclosure:
        """Return a box with the bits that were asked for, and the proof of a solution in it.

        There must be at least one constant.
        """
        constants, count = self.constants, len(self.constants.box)
        equations = [e * common_denominator([e]) for e in constants.equations]
        step = fmpz(2) ** (max(map(self._sensitivity, equations)) + count.bit_length() + 4)
        offsets = [
            [(c * step).floor() for c in row] for row in _inverse(constants, equations, step)
        ]
        radius = max(sum(map(abs, row), fmpz(0)) for row in offsets)
        # Slopes vary with the radius, and the offsets magnify that once more.
        bits = max(self.bits, radius.bit_length()) + radius.bit_length() + _SPARE_BITS
        balls = constants.enclose(_generators(constants), bits + self._largest + _SPARE_BITS)
        centre = [(_middle(ball) * fmpz(2) ** bits).floor() for ball in balls]
        return Enclosure(bits, centre, radius, step, offsets)

    def _provide(self, scalars: Iterable[Poly], places: int) -> None:
        self.bits = max([self.bits, *(self._sensitivity(s) + places for s in scalars)])

    def _sensitivity(self, scalar: Poly) -> int:
        """Return the bits of a bound on the scalar's first and second derivatives."""
        degree = max(int(scalar.total_degree()), 0)
        weight = sum((abs(coefficient) for _, coefficient in terms(scalar)), fmpq(0))
        return _log(weight) + 2 * (degree + 1).bit_length() + degree * max(self._largest, 0)


def _spectrum(constants: Constants, triangle: Matrix) -> tuple[int, int]:
    """Return exponents of 2 below and above the eigenvalues, if the matrix is definite."""
    for bits in rising(128, limits.PRECISION):
        rows = constants.enclose_symmetric(triangle, bits)
        with LOCK, precision(bits):
            matrix = arb_mat(rows)
            traces = matrix.inv(nonstop=True).trace(), matrix.trace()
        if all(trace.rel_accuracy_bits() > 4 for trace in traces):
            return -_log(_middle(traces[0])), _log(_middle(traces[1]))
    return 0, 0


def _inverse(constants: Constants, equations: Sequence[Poly], step: fmpz) -> list[list[fmpq]]:
    """Return the inverse of the Jacobian to within 1/step, or zeros if it has none."""
    count, first = len(constants.box), constants.first
    for bits in rising(128 + 2 * step.bit_length(), 4 * limits.PRECISION):
        balls = dict(enumerate(constants.enclose(_generators(constants), bits), first))
        with LOCK, precision(bits):
            jacobian = arb_mat(count, count)
            for row, equation in enumerate(equations):
                for i in variables_of(equation):
                    jacobian[row, i - first] = enclose(terms(equation.derivative(i)), balls)
            inverse = jacobian.inv(nonstop=True)
            if all(entry.rad() * step < 1 for entry in inverse.entries()):
                return [list(map(_middle, row)) for row in inverse.tolist()]
    return [[fmpq(0)] * count] * count


def _generators(constants: Constants) -> list[Poly]:
    return [constants.ring.gen(constants.first + j) for j in range(len(constants.box))]


def _middle(ball: arb) -> fmpq:
    return ball.mid().fmpq() if ball.is_finite() else fmpq(0)


def _log(number: fmpq) -> int:
    """Return e with 2^(e-2) < |number| < 2^e."""
    return int(number.p.bit_length() - number.q.bit_length()) + 1
