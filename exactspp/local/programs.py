"""Polynomials in variables and definitions, evaluated in double precision with their slopes."""

from collections.abc import Sequence

import numpy as np

from exactspp.inputs.dependencies import needed
from exactspp.kkt.floats import Polys, magnitude
from exactspp.model.definitions import Definition, Operation
from exactspp.model.polynomials import Poly
from exactspp.model.statement import Statement

_LEAST_RADICAND = 1e-24  # below it, a root keeps the slope that it has there


class Program:
    """Some outputs at rows of points. A negative radicand counts as zero."""

    def __init__(self, problem: Statement, outputs: Sequence[Poly]) -> None:
        self._size, self._width = problem.size, problem.width()
        self._outputs = Polys.of(outputs, range(self._width))
        self._steps: list[tuple[int, Definition, Polys]] = []
        for i, definition in needed(outputs, problem.numbered).items():
            # Long coefficients may overflow where their quotient does not.
            is_quotient = definition.operation == Operation.QUOTIENT
            unit = magnitude(definition.arguments[1]) if is_quotient else 1
            arguments = Polys.of([a / unit for a in definition.arguments], range(self._width))
            self._steps.append((i, definition, arguments))

    def __len__(self) -> int:
        return len(self._outputs)

    def values(self, points: np.ndarray) -> np.ndarray:
        place = self._padded(points)
        for i, definition, arguments in self._steps:
            place[:, i] = applied(definition, arguments.values(place))[0]
        return self._outputs.values(place)

    def slopes(self, points: np.ndarray, directions: np.ndarray) -> np.ndarray:
        """Return the derivatives of each output along each point's directions, given as columns."""
        place = self._padded(points)
        moves = np.zeros((len(points), self._width, directions.shape[-1]))
        moves[:, : self._size] = directions
        for i, definition, arguments in self._steps:
            place[:, i], partials = applied(definition, arguments.values(place))
            gradient = np.stack(partials, axis=-1)[:, None] @ arguments.jacobian(place)
            moves[:, i] = np.nan_to_num(gradient @ moves)[:, 0]
        return self._outputs.jacobian(place) @ moves

    def _padded(self, points: np.ndarray) -> np.ndarray:
        place = np.zeros((len(points), self._width))
        place[:, : self._size] = points
        return place


def applied(definition: Definition, table: np.ndarray) -> tuple[np.ndarray, list[np.ndarray]]:
    """Return the values for rows of arguments, and the derivatives by each argument."""
    a, b = table[:, 0], table[:, -1]
    match definition.operation:
        case Operation.QUOTIENT:
            return a / b, [1 / b, -a / b**2]
        case Operation.ROOT:
            power, size = 1 / (definition.degree or 1), np.abs(a)
            value = (a.clip(0) if definition.is_even_root else size) ** power
            return np.copysign(value, a), [power * size.clip(_LEAST_RADICAND) ** (power - 1)]
        case Operation.ABS:
            return np.abs(a), [np.sign(a)]
        case _:
            is_first = a >= b if definition.operation == Operation.MAX else a <= b
            return np.where(is_first, a, b), [1.0 * is_first, 1.0 - is_first]
