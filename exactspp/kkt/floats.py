"""Polynomials and linear algebra in double precision."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from flint import fmpq
from scipy import linalg

from exactspp.model.caching import cached_property
from exactspp.model.polynomials import Monomial, Poly, terms
from exactspp.recognition.rationals import approx_log2, exactly

_ONE = np.ones(1)
Vector = tuple[fmpq, ...]  # a point in high precision: exact, but only near the true one


def floats(vector: Sequence[fmpq]) -> np.ndarray:
    return np.array([float(value) for value in vector])


def vector(point: np.ndarray) -> Vector:
    return tuple(exactly(float(value)) for value in point)


def magnitude(poly: Poly) -> fmpq:
    """Return a power of two near the largest coefficient."""
    largest = max(map(abs, poly.coeffs()), default=fmpq(1))
    return fmpq(2) ** approx_log2(largest)


class Monomials:
    """A vector of monomials in some variables, evaluated at one point or at rows of points."""

    def __init__(self, monomials: Sequence[Monomial], variables: range) -> None:
        self.count, self.size = len(monomials), len(variables)
        self.degree = max(map(len, monomials), default=0)
        # Row k lists the factors of monomial k, padded with the index of an extra 1.
        self._factors = np.full((self.count, max(self.degree, 1)), self.size)
        for k, monomial in enumerate(monomials):
            self._factors[k, : len(monomial)] = [i - variables.start for i in monomial]
        self._first = self._differentiate(np.arange(self.count), self._factors)

    def values(self, points: np.ndarray) -> np.ndarray:
        return self._products(points, self._factors)

    def jacobian(self, point: np.ndarray) -> np.ndarray:
        places, factors = self._first
        flat = np.bincount(places, self._products(point, factors), self.count * self.size)
        return flat.reshape(self.count, self.size)

    def jacobians(self, points: np.ndarray, weights: np.ndarray) -> np.ndarray:
        """Return the Jacobian of weights·monomials at each of many points."""
        places, factors = self._first
        flat = np.zeros((len(points), len(weights), self.size))
        products = self._products(points, factors)
        for i in range(self.size):
            chosen = places % self.size == i
            flat[:, :, i] = products[:, chosen] @ weights[:, places[chosen] // self.size].T
        return flat

    def hessian(self, point: np.ndarray, weights: np.ndarray) -> np.ndarray:
        """Return the Hessian of weights·monomials."""
        places, factors = self._second
        owner, entry = np.divmod(places, max(self.size**2, 1))
        flat = np.bincount(entry, weights[owner] * self._products(point, factors), self.size**2)
        return flat.reshape(self.size, self.size)

    @cached_property
    def _second(self) -> tuple[np.ndarray, np.ndarray]:
        return self._differentiate(*self._first)

    def _differentiate(
        self, places: np.ndarray, factors: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """The product rule: leave out one factor at a time."""
        rows, columns = np.nonzero(factors < self.size)
        rest = factors[rows]
        rest[np.arange(len(rows)), columns] = self.size
        return places[rows] * self.size + factors[rows, columns], rest

    @staticmethod
    def _products(points: np.ndarray, factors: np.ndarray) -> np.ndarray:
        if points.ndim == 1:
            return np.multiply.reduce(np.concatenate((points, _ONE))[factors], axis=1)
        padded = np.column_stack([points, np.ones(len(points))])
        products = padded[:, factors[:, 0]]
        for column in factors.T[1:]:
            products *= padded[:, column]
        return products


@dataclass(frozen=True)
class Polys:
    """A vector of polynomials: weights·monomials."""

    weights: np.ndarray
    monomials: Monomials

    @classmethod
    def of(cls, polys: Sequence[Poly], variables: range) -> "Polys":
        columns: dict[Monomial, int] = {}
        entries = [
            (row, columns.setdefault(monomial, len(columns)), float(coefficient))
            for row, poly in enumerate(polys)
            for monomial, coefficient in terms(poly)
        ]
        weights = np.zeros((len(polys), len(columns)))
        for row, column, value in entries:
            weights[row, column] = value
        return cls(weights, Monomials(list(columns), variables))

    def __len__(self) -> int:
        return len(self.weights)

    def values(self, points: np.ndarray) -> np.ndarray:
        return self.monomials.values(points) @ self.weights.T

    def jacobian(self, point: np.ndarray) -> np.ndarray:
        return self.weights @ self.monomials.jacobian(point)

    def hessian(self, point: np.ndarray, multipliers: np.ndarray) -> np.ndarray:
        return self.monomials.hessian(point, multipliers @ self.weights)


def independent_rows(matrix: np.ndarray, tolerance: float = 1e-9) -> np.ndarray:
    """Return the numbers of well-conditioned rows that span all the rows."""
    if not matrix.size:
        return np.zeros(0, dtype=int)
    triangle, order = linalg.qr(matrix.T, mode="r", pivoting=True)
    pivots = np.abs(np.diag(triangle))
    return np.sort(order[: np.count_nonzero(pivots > tolerance * max(pivots[0], 1e-3))])


def null_space(matrix: np.ndarray, tolerance: float | None = None) -> np.ndarray:
    """Return an orthonormal basis of the kernel as columns. SciPy 1.13 refuses an empty matrix."""
    return linalg.null_space(matrix, tolerance) if matrix.size else np.eye(matrix.shape[1])
