"""Functions in double precision, as layers of powers and maxima with polynomials between them.

A program fills a row of *columns* for each point: first its variables, then one layer after
another. Each argument in a layer, and each output, is a polynomial in the columns before it.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from flint import fmpq
from scipy import sparse

from exactspp.kkt.floats import Polys

_LEAST_BASE = 1e-24  # below it, a power keeps the derivatives that it has there


@dataclass(frozen=True)
class Exponent:
    """For k/n in lowest terms, the k-th power of the real n-th root: of the base, or of |base|.

    Under an even root a negative base counts as zero, since rounding may put a point just outside
    its set. The root keeps a slope there, which leads back.
    """

    value: fmpq
    is_absolute: bool = False

    @property
    def mirror(self) -> tuple[float, float]:
        """The factors that take the value and the slope at 1 to those at -1."""
        if self.is_absolute:
            return 1, -1
        if self.value.q % 2 == 0:
            return (0 if self.value > 0 else np.inf), (1 if self.value < 1 else 0)
        return (1, -1) if self.value.p % 2 == 0 else (-1, 1)


class Layer:
    """Columns that need only earlier ones: some powers, and then some maxima of two.

    The arguments are the powers' bases, the maxima's first branches, and their second branches.
    """

    def __init__(self, arguments: Polys, exponents: Sequence[Exponent]) -> None:
        self.arguments, self.start = arguments, arguments.monomials.size
        powers, maxima = len(exponents), (len(arguments) - len(exponents)) // 2
        self.stop = self.start + powers + maxima
        self._bases = slice(0, powers)
        self._firsts, self._seconds = slice(powers, powers + maxima), slice(powers + maxima, None)
        self._has_maxima = maxima > 0
        # For each argument, the column that it goes into:
        self.owners = np.array(
            [*range(self.start, self.stop), *range(self.stop - maxima, self.stop)]
        )
        self._exponents = np.array([float(exponent.value) for exponent in exponents])
        mirrors = np.array([exponent.mirror for exponent in exponents], dtype=float).reshape(-1, 2)
        self._mirror = mirrors[:, 0]
        self._slope_parts = self._exponents * (1 + np.outer([1, -1], mirrors[:, 1])) / 2

    def values(self, arguments: np.ndarray) -> np.ndarray:
        bases = arguments[..., self._bases]
        powers = np.abs(bases) ** self._exponents * np.where(bases < 0, self._mirror, 1)
        if not self._has_maxima:
            return powers
        maxima = np.maximum(arguments[..., self._firsts], arguments[..., self._seconds])
        return np.concatenate([powers, maxima], axis=-1)

    def slopes(self, arguments: np.ndarray) -> np.ndarray:
        """Return the derivative of each argument's column by that argument."""
        bases, (even, odd) = arguments[..., self._bases], self._slope_parts
        sizes = np.maximum(np.abs(bases), _LEAST_BASE)
        slopes = sizes ** (self._exponents - 1) * (even + odd * np.sign(bases))
        if not self._has_maxima:
            return slopes
        is_first = arguments[..., self._firsts] >= arguments[..., self._seconds]
        return np.concatenate([slopes, is_first, ~is_first], axis=-1)

    def curvatures(self, arguments: np.ndarray) -> np.ndarray:
        """Return the second derivatives likewise, at one point."""
        bases, exponents = arguments[self._bases], self._exponents
        sizes = np.maximum(np.abs(bases), _LEAST_BASE)
        factors = exponents * (exponents - 1) * np.where(bases < 0, self._mirror, 1)
        return np.append(factors * sizes ** (exponents - 2), np.zeros(len(arguments) - len(bases)))


@dataclass(frozen=True)
class Program:
    """Some outputs, at one point or at rows of points. It is used like `Polys`."""

    layers: Sequence[Layer]
    outputs: Polys

    def __len__(self) -> int:
        return len(self.outputs)

    def values(self, points: np.ndarray) -> np.ndarray:
        return self.outputs.values(self._filled(points)[0])

    def jacobian(self, points: np.ndarray) -> np.ndarray:
        """The chain rule, from the outputs backwards."""
        columns, tables = self._filled(points)
        slopes = self.outputs.jacobian(columns)
        for layer, arguments in zip(reversed(self.layers), reversed(tables), strict=True):
            by_arguments = slopes.take(layer.owners, -1) * layer.slopes(arguments)[..., None, :]
            inner = layer.arguments.jacobian(columns[..., : layer.start])
            slopes = slopes[..., : layer.start] + by_arguments @ inner
        return slopes

    def hessian(self, point: np.ndarray, multipliers: np.ndarray) -> np.ndarray:
        """Return that of a weighted sum of the outputs, by taking out one layer after another."""
        columns, tables = self._filled(point)
        gradient = multipliers @ self.outputs.jacobian(columns)
        hessian = self.outputs.hessian(columns, multipliers).astype(float)
        for layer, arguments in zip(reversed(self.layers), reversed(tables), strict=True):
            old, new, earlier = slice(layer.start), layer.owners, columns[: layer.start]
            slopes, inner = layer.slopes(arguments), layer.arguments.jacobian(earlier)
            weights = gradient[new] * slopes
            among = hessian[np.ix_(new, new)] * np.outer(slopes, slopes)
            among += np.diag(gradient[new] * layer.curvatures(arguments))
            across = (hessian[old, new] * slopes) @ inner
            hessian = hessian[old, old] + across + across.T + inner.T @ among @ inner
            hessian += layer.arguments.hessian(earlier, weights)
            gradient = gradient[old] + weights @ inner
        return hessian

    def sparse_hessian(self, point: np.ndarray, multipliers: np.ndarray) -> sparse.csr_array:
        return sparse.csr_array(self.hessian(point, multipliers))

    def roundings(self, points: np.ndarray) -> np.ndarray:
        """Estimate the error of each output at rows of points, in units of the machine's epsilon.

        A sum is off by the sizes of its terms, and passes on the errors of the columns in it.
        """
        columns, tables = self._filled(points)
        errors = np.zeros(columns.shape)

        def error_of(polys: Polys) -> np.ndarray:
            size = polys.monomials.size
            own = np.abs(polys.monomials.values(columns[:, :size])) @ abs(polys.weights).T
            if size == points.shape[1]:  # the variables are exact
                return own
            slopes = np.abs(polys.jacobian(columns[:, :size]))
            return own + np.einsum("pki,pi->pk", slopes, errors[:, :size])

        for layer, arguments in zip(self.layers, tables, strict=True):
            shares = np.abs(layer.slopes(arguments)) * error_of(layer.arguments)
            np.add.at(errors.T, layer.owners, shares.T)
        return error_of(self.outputs)

    def _filled(self, points: np.ndarray) -> tuple[np.ndarray, list[np.ndarray]]:
        """Return all the columns, and the arguments of each layer."""
        columns, tables = points, []
        for layer in self.layers:
            tables.append(layer.arguments.values(columns))
            columns = np.concatenate([columns, layer.values(tables[-1])], axis=-1)
        return columns, tables
