"""SymPy's ratios of polynomials with I in them, as in the gain |G(Iω)| of a transfer function."""

from collections.abc import Callable
from functools import reduce
from typing import Any, NamedTuple

from flint import fmpq

from exactspp.inputs.expansion import Expansion, Sized
from exactspp.inputs.messages import ALLOWED
from exactspp.model import limits
from exactspp.model.errors import InputError, LimitError


class _Complex(NamedTuple):
    real: Sized
    imaginary: Sized


_Ratio = tuple[_Complex, _Complex]  # a numerator and its denominator


class ComplexReader:
    """Brings sums, products and whole powers over one denominator. `read` reads what they hold."""

    def __init__(self, expansion: Expansion, read: Callable[[Any, int], Sized]) -> None:
        self._expansion, self._read = expansion, read
        # By id, with the node that keeps the id in use: SymPy shares subexpressions.
        self._with_i: dict[int, tuple[Any, bool]] = {}
        self._ratios: dict[int, tuple[Any, _Ratio]] = {}

    def holds_i(self, node: Any, depth: int) -> bool:
        """Return whether I is reached through sums, products and whole powers."""
        require_shallow(depth)
        if id(node) not in self._with_i:
            found = _is_i(node) or any(self.holds_i(part, depth + 1) for part in _parts(node))
            self._with_i[id(node)] = node, found
        return self._with_i[id(node)][1]

    def squared_modulus(self, node: Any, depth: int) -> tuple[Sized, Sized]:
        """Return |node|² as a numerator and a denominator."""
        above, below = (self._times(z, self._conjugate(z)) for z in self._ratio(node, depth))
        return self._expansion.cancelled(above.real, below.real)

    def real(self, node: Any, depth: int) -> tuple[Sized, Sized]:
        """Return the numerator and denominator of a node from which I cancels."""
        above, below = self._ratio(node, depth)
        if below.imaginary.poly:
            above, below = (self._times(z, self._conjugate(below)) for z in (above, below))
        if above.imaginary.poly:
            raise InputError(f"it holds I, and is not real. Abs gives its modulus. {ALLOWED}")
        return self._expansion.cancelled(above.real, below.real)

    def _ratio(self, node: Any, depth: int) -> _Ratio:
        require_shallow(depth)
        if id(node) not in self._ratios:
            self._ratios[id(node)] = node, self._convert(node, depth)
        return self._ratios[id(node)][1]

    def _convert(self, node: Any, depth: int) -> _Ratio:
        zero, one = (self._expansion.constant(fmpq(n)) for n in (0, 1))
        unit = _Complex(one, zero)
        if not (parts := [self._ratio(part, depth + 1) for part in _parts(node)]):
            value = _Complex(zero, one) if _is_i(node) else _Complex(self._read(node, depth), zero)
            return value, unit
        if node.is_Add:
            return reduce(self._sum, parts)
        if node.is_Pow:
            if abs(power := int(node.exp)) > limits.DEGREE:
                raise LimitError(f"the degree is above the limit of {limits.DEGREE}")
            ((above, below),) = parts
            parts = [(above, below) if power > 0 else (below, above)] * abs(power)
        return (
            reduce(self._times, (above for above, _ in parts), unit),
            reduce(self._times, (below for _, below in parts), unit),
        )

    def _sum(self, a: _Ratio, b: _Ratio) -> _Ratio:
        left, right = self._times(a[0], b[1]), self._times(b[0], a[1])
        above = _Complex(*map(self._expansion.sum, zip(left, right, strict=True)))
        return above, self._times(a[1], b[1])

    def _times(self, a: _Complex, b: _Complex) -> _Complex:
        expansion, times = self._expansion, self._expansion.product
        real = times(a.real, b.real), expansion.negative(times(a.imaginary, b.imaginary))
        imaginary = times(a.real, b.imaginary), times(a.imaginary, b.real)
        return _Complex(expansion.sum(real), expansion.sum(imaginary))

    def _conjugate(self, z: _Complex) -> _Complex:
        return _Complex(z.real, self._expansion.negative(z.imaginary))


def require_shallow(depth: int) -> None:
    """Raise `LimitError` at too deep a node. A bracket takes two levels, a sum and a product."""
    if depth > 2 * limits.NESTING:
        raise LimitError(f"the expression is nested more than {limits.NESTING} deep")


def _is_i(node: Any) -> bool:
    return type(node).__name__ == "ImaginaryUnit"


def _parts(node: Any) -> tuple[Any, ...]:
    if node.is_Pow and node.exp.is_Integer:
        return (node.base,)
    return tuple(node.args) if node.is_Add or node.is_Mul else ()
