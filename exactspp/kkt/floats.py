"""Polynomials and linear algebra in double precision."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from flint import fmpq
from scipy import linalg, sparse

from exactspp.kkt.matrices import AnyMatrix, dense
from exactspp.model import deadline
from exactspp.model.caching import cached_property
from exactspp.model.polynomials import Monomial, Poly, terms
from exactspp.recognition.rationals import approx_log2, exactly

_ONE = np.ones(1)
_LARGE = 30_000  # entries, from which a matrix is kept sparse
Vector = tuple[fmpq, ...]  # a point in high precision: exact, but only near the true one


def floats(vector: Sequence[fmpq]) -> np.ndarray:
    return np.array([float(value) for value in vector])


def nearest_float(value: fmpq) -> float:
    return float(value) if abs(value) < 10**308 else np.inf if value > 0 else -np.inf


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

    def jacobian(self, point: np.ndarray) -> AnyMatrix:
        places, factors = self._first
        slopes, shape = self._products(point, factors), (self.count, self.size)
        if self.count * self.size < _LARGE:
            return np.bincount(places, slopes, self.count * self.size).reshape(shape)
        return sparse.csr_array((slopes, *self._pattern), shape, copy=True)

    def factors(self, number: int) -> list[int]:
        """Return one monomial, with the variables numbered from 0."""
        return [i for i in self._factors[number].tolist() if i < self.size]

    @cached_property
    def _pattern(self) -> tuple[np.ndarray, np.ndarray]:
        """Where the derivatives go in a sparse Jacobian, which adds up repeated entries."""
        rows, columns = np.divmod(self._first[0], self.size)
        return columns, np.searchsorted(rows, np.arange(self.count + 1))

    def jacobians(self, points: np.ndarray, weights: AnyMatrix) -> np.ndarray:
        """Return the Jacobian of weights·monomials at each of many points."""
        (places, factors), weights = self._first, dense(weights)
        flat = np.zeros((len(points), len(weights), self.size))
        products = self._products(points, factors)
        for i in range(self.size):
            chosen = places % self.size == i
            flat[:, :, i] = products[:, chosen] @ weights[:, places[chosen] // self.size].T
        return flat

    def gradient(self, point: np.ndarray, weights: np.ndarray) -> np.ndarray:
        """Return the gradient of weights·monomials."""
        owners, variables = np.divmod(self._first[0], max(self.size, 1))
        return np.bincount(
            variables, weights[owners] * self._products(point, self._first[1]), self.size
        ).astype(float)

    def hessian(self, point: np.ndarray, weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the flat places and the values of its Hessian's entries, in order."""
        owners, factors, places, slots = self._second
        return places, np.bincount(
            slots, weights[owners] * self._products(point, factors), len(places)
        )

    @cached_property
    def _second(self) -> tuple[np.ndarray, ...]:
        places, factors = self._differentiate(*self._first)
        owners, entries = np.divmod(places, max(self.size**2, 1))
        return owners, factors, *np.unique(entries, return_inverse=True)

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
    """A vector of polynomials: weights·monomials. The work grows with the number of terms."""

    weights: AnyMatrix
    monomials: Monomials

    @classmethod
    def of(cls, polys: Sequence[Poly], variables: range) -> "Polys":
        return cls.of_terms(list(map(terms, polys)), variables)

    @classmethod
    def of_terms(
        cls, polys: Sequence[Sequence[tuple[Monomial, fmpq]]], variables: range
    ) -> "Polys":
        deadline.check()
        places: dict[Monomial, int] = {}
        pairs = [pair for poly in polys for pair in poly]
        rows = np.repeat(np.arange(len(polys)), np.array(list(map(len, polys)), dtype=int))
        columns = [places.setdefault(monomial, len(places)) for monomial, _ in pairs]
        values, shape = [float(c) for _, c in pairs], (len(polys), len(places))
        if shape[0] * shape[1] < _LARGE:
            weights = np.zeros(shape)
            weights[rows, columns] = values
        else:
            weights = sparse.csr_array((values, (rows, columns)), shape)
        return cls(weights, Monomials(list(places), variables))

    def __len__(self) -> int:
        return self.weights.shape[0]

    def values(self, points: np.ndarray) -> np.ndarray:
        return self.monomials.values(points) @ self.weights.T

    def jacobian(self, point: np.ndarray) -> np.ndarray:
        if len(self) == 1 and isinstance(self.weights, np.ndarray):
            return self.monomials.gradient(point, self.weights[0])[None]
        return dense(self.weights @ self.monomials.jacobian(point))

    def hessian(self, point: np.ndarray, multipliers: np.ndarray) -> np.ndarray:
        places, values = self.monomials.hessian(point, multipliers @ self.weights)
        return np.bincount(places, values, len(point) ** 2).reshape(len(point), len(point))

    def sparse_jacobian(self, point: np.ndarray) -> sparse.csr_array:
        return sparse.csr_array(self.weights @ self.monomials.jacobian(point))

    def sparse_hessian(self, point: np.ndarray, multipliers: np.ndarray) -> sparse.csr_array:
        places, values = self.monomials.hessian(point, multipliers @ self.weights)
        rows, columns = np.divmod(places, max(len(point), 1))
        starts = np.searchsorted(rows, np.arange(len(point) + 1))
        return sparse.csr_array((values, columns, starts), (len(point),) * 2, dtype=float)

    def rows(self) -> Iterator[list[tuple[list[int], float]]]:
        """Yield the terms of each polynomial, with the variables numbered from 0."""
        table = sparse.csr_array(self.weights)
        for start, stop in pairwise(table.indptr):
            monomials = map(self.monomials.factors, table.indices[start:stop])
            yield list(zip(monomials, table.data[start:stop].tolist(), strict=True))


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
