"""Polynomials and linear algebra in double precision."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from flint import fmpq
from scipy import linalg, sparse

from exactspp import schedule
from exactspp.kkt.matrices import AnyMatrix, dense, nonzero_entries
from exactspp.model import deadline
from exactspp.model.caching import cached_property
from exactspp.model.polynomials import Monomial, Poly, terms
from exactspp.recognition.rationals import approx_log2, exactly

_ONE = np.ones(1)
_HUGE = fmpq(10**308)
_LARGE = 30_000  # entries, from which a matrix is kept sparse
Vector = tuple[fmpq, ...]  # a point in high precision: exact, but only near the true one


def floats(vector: Sequence[fmpq]) -> np.ndarray:
    return np.array([float(value) for value in vector])


def nearest_float(value: fmpq) -> float:
    return float(value) if abs(value) < _HUGE else np.inf if value > 0 else -np.inf


def vector(point: np.ndarray) -> Vector:
    return tuple(exactly(float(value)) for value in point)


def magnitude(poly: Poly) -> fmpq:
    """Return a power of two near the largest coefficient."""
    largest = max(map(abs, poly.coeffs()), default=fmpq(1))
    return fmpq(2) ** approx_log2(largest)


class _Derivatives(NamedTuple):
    """Each is a count times a product, and has a place that tells of what and by what it is."""

    places: np.ndarray
    factors: np.ndarray  # a column for each
    counts: np.ndarray


class Monomials:
    """A vector of monomials in some variables, evaluated at one point or at rows of points."""

    def __init__(self, monomials: Sequence[Monomial], variables: range) -> None:
        self.listed, self.count, self.size = monomials, len(monomials), len(variables)
        self.degree = max(map(len, monomials), default=0)
        # Column k lists the factors of monomial k, padded with the index of an extra 1.
        height, start = max(self.degree, 1), variables.start
        padding = [variables.stop] * height
        padded = np.array([[*monomial, *padding[len(monomial) :]] for monomial in monomials], int)
        self._factors = np.ascontiguousarray(padded.reshape(self.count, height).T - start)
        self._first = self._differentiate(np.arange(self.count), self._factors)
        self._owners, self._variables = np.divmod(self._first.places, max(self.size, 1))

    def values(self, points: np.ndarray) -> np.ndarray:
        return self._products(points, self._factors)

    def factors(self, number: int) -> list[int]:
        """Return one monomial, with the variables numbered from 0."""
        return [i for i in self._factors[:, number].tolist() if i < self.size]

    def dense_slopes(self, weights: np.ndarray) -> np.ndarray:
        """Return the matrix that takes `slopes` to the flat Jacobian of weights·monomials."""
        count, length = len(weights), len(self._owners)
        table = np.zeros((count, self.size, length))
        table[:, self._variables, np.arange(length)] = weights[:, self._owners] * self._first.counts
        return table.reshape(count * self.size, length)

    def sparse_slopes(self, weights: AnyMatrix) -> tuple[np.ndarray, sparse.csr_array]:
        """The same without its rows of zeros, after the numbers of those that are left."""
        used = sparse.coo_array(weights[:, self._owners])
        flat = used.row.astype(int) * self.size + self._variables[used.col]
        places, rows = np.unique(flat, return_inverse=True)
        entries = used.data * self._first.counts[used.col]
        return places, sparse.csr_array((entries, (rows, used.col)), (len(places), used.shape[1]))

    def slopes(self, points: np.ndarray) -> np.ndarray:
        """Return each monomial without each of its distinct factors in turn."""
        return self._products(points, self._first.factors)

    def gradient(self, point: np.ndarray, weights: np.ndarray) -> np.ndarray:
        """Return the gradient of weights·monomials."""
        slopes = weights[self._owners] * self._first.counts * self.slopes(point)
        return np.bincount(self._variables, slopes, self.size).astype(float)

    def hessian(self, point: np.ndarray, weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the flat places and the values of its Hessian's entries, in order."""
        owners, factors, counts, places, slots = self._second
        entries = weights[owners] * counts * self._products(point, factors)
        return places, np.bincount(slots, entries, len(places))

    @cached_property
    def _second(self) -> tuple[np.ndarray, ...]:
        first = self._first
        places, factors, counts = self._differentiate(first.places, first.factors, first.counts)
        owners, entries = np.divmod(places, max(self.size**2, 1))
        return owners, factors, counts, *np.unique(entries, return_inverse=True)

    def _differentiate(
        self, places: np.ndarray, factors: np.ndarray, counts: np.ndarray | None = None
    ) -> _Derivatives:
        """The product rule: leave out one of each run of equal factors, and count the run."""
        table = factors.T
        is_start = np.ones(table.shape, dtype=bool)
        is_start[:, 1:] = table[:, 1:] != table[:, :-1]
        starts = np.flatnonzero(is_start)
        lengths = np.append(starts[1:], table.size) - starts
        is_variable = table[is_start] < self.size
        owners, left_out = np.divmod(starts[is_variable], len(factors))
        runs = lengths[: len(starts)][is_variable] * (1.0 if counts is None else counts[owners])
        if len(factors) > 1:
            is_before = np.arange(len(factors) - 1)[:, None] < left_out
            rest = np.where(is_before, factors[:-1, owners], factors[1:, owners])
        else:
            rest = np.full((1, len(owners)), self.size)
        places = places[owners] * self.size + factors[left_out, owners]
        return _Derivatives(places, np.ascontiguousarray(rest), runs)

    @staticmethod
    def _products(points: np.ndarray, factors: np.ndarray) -> np.ndarray:
        if points.ndim == 1:
            return np.multiply.reduce(np.concatenate((points, _ONE)).take(factors))
        padded = np.empty((points.shape[1] + 1, len(points)))
        padded[:-1], padded[-1] = points.T, 1
        products = padded.take(factors[0], 0)
        for row in factors[1:]:
            products *= padded.take(row, 0)
        return products.T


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

    def gradient(self, point: np.ndarray) -> np.ndarray:
        """Return that of the first polynomial, without the tables that a Jacobian sets up."""
        return self.monomials.gradient(point, self.weights[0])

    def any_jacobian(self, point: np.ndarray) -> AnyMatrix:
        """Return the Jacobian, sparse if it is large."""
        is_small = len(self) * self.monomials.size <= schedule.MOST_DENSE_UNKNOWNS**2
        return self.jacobian(point) if is_small else self.sparse_jacobian(point)

    def jacobian_rows(self, point: np.ndarray, rows: Sequence[int] | np.ndarray) -> np.ndarray:
        return dense(self.any_jacobian(point)[np.array(rows, dtype=int)])

    def jacobian(self, points: np.ndarray) -> np.ndarray:
        """Return the Jacobian at one point, or at each of many."""
        leading = points.shape[:-1]
        if self._affine_slopes is not None:
            linear, constant = self._affine_slopes
            return (points.dot(linear) + constant).reshape(leading + self._shape)
        slopes = self.monomials.slopes(points)
        if self._dense_slopes is not None:
            return slopes.dot(self._dense_slopes).reshape(leading + self._shape)
        places, table = self._sparse_slopes
        flat = np.zeros((*leading, len(self) * self.monomials.size))
        flat[..., places] = (table @ slopes.T).T
        return flat.reshape(leading + self._shape)

    @cached_property
    def _affine_slopes(self) -> tuple[np.ndarray, np.ndarray] | None:
        """Up to degree 2, as most constraints are, the Jacobian is an affine map of the point."""
        size = self.monomials.size
        if self.monomials.degree > 2 or self._dense_slopes is None or len(self) * size**2 > _LARGE:
            return None
        slopes = self.monomials.slopes(np.eye(size + 1, size))
        return (slopes[:-1] - slopes[-1]) @ self._dense_slopes, slopes[-1] @ self._dense_slopes

    @cached_property
    def _dense_slopes(self) -> np.ndarray | None:
        monomials = self.monomials
        is_small = len(self) * monomials.size * monomials.count * monomials.degree < _LARGE
        return monomials.dense_slopes(dense(self.weights)).T if is_small else None

    @cached_property
    def _sparse_slopes(self) -> tuple[np.ndarray, sparse.csr_array]:
        return self.monomials.sparse_slopes(self.weights)

    @cached_property
    def _shape(self) -> tuple[int, int]:
        return len(self), self.monomials.size

    def hessian(self, point: np.ndarray, multipliers: np.ndarray) -> np.ndarray:
        places, values = self.monomials.hessian(point, multipliers @ self.weights)
        return np.bincount(places, values, len(point) ** 2).reshape(len(point), len(point))

    def sparse_jacobian(self, point: np.ndarray) -> sparse.csr_array:
        places, table = self._sparse_slopes
        rows, columns = np.divmod(places, max(self.monomials.size, 1))
        starts = np.searchsorted(rows, np.arange(len(self) + 1))
        return sparse.csr_array(
            (table @ self.monomials.slopes(point), columns, starts), self._shape
        )

    def sparse_hessian(self, point: np.ndarray, multipliers: np.ndarray) -> sparse.csr_array:
        places, values = self.monomials.hessian(point, multipliers @ self.weights)
        rows, columns = np.divmod(places, max(len(point), 1))
        starts = np.searchsorted(rows, np.arange(len(point) + 1))
        return sparse.csr_array((values, columns, starts), (len(point),) * 2, dtype=float)

    def rows(self) -> Iterator[list[tuple[list[int], float]]]:
        """Yield the terms of each polynomial, with the variables numbered from 0."""
        rows, columns, values = nonzero_entries(self.weights)
        pairs = list(zip(map(self.monomials.factors, columns), values.tolist(), strict=True))
        for start, stop in pairwise(np.searchsorted(rows, np.arange(len(self) + 1))):
            yield pairs[start:stop]


def independent_rows(matrix: np.ndarray, tolerance: float = 1e-9) -> np.ndarray:
    """Return the numbers of well-conditioned rows that span all the rows."""
    if not matrix.size:
        return np.zeros(0, dtype=int)
    if len(matrix) == 1:
        return np.arange(int(np.linalg.norm(matrix) > tolerance * 1e-3))
    triangle, order = linalg.qr(matrix.T, mode="r", pivoting=True)
    pivots = np.abs(triangle.diagonal())
    return np.sort(order[: np.count_nonzero(pivots > tolerance * max(pivots[0], 1e-3))])


def null_space(matrix: np.ndarray, tolerance: float | None = None) -> np.ndarray:
    """Return an orthonormal basis of the kernel as columns. SciPy 1.13 refuses an empty matrix."""
    return linalg.null_space(matrix, tolerance) if matrix.size else np.eye(matrix.shape[1])
