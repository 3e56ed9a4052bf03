"""The problem in double precision, scaled so that its largest coefficients are about 1."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from flint import fmpq
from scipy import linalg, sparse

from exactspp.model.polynomials import Monomial, Poly, terms
from exactspp.model.problem import Problem, Side
from exactspp.model.recognition import approx_log2

_ONE = np.ones(1)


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


class Landscape:
    """(F - offset)/scale = monomials(x)ᵀ·table·monomials(y), and the constraints."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        pairs = terms(problem.polynomial)
        self.offset = sum((c for monomial, c in pairs if not monomial), fmpq(0))
        self.scale = magnitude(problem.polynomial - self.offset)
        self.objective = (problem.polynomial - self.offset) / self.scale
        split = len(problem.sides[0].variables)
        xs: dict[Monomial, int] = {(): 0}
        ys: dict[Monomial, int] = {(): 0}
        rows, columns, values = [], [], []
        for monomial, coefficient in pairs:
            head = tuple(i for i in monomial if i < split)
            rows.append(xs.setdefault(head, len(xs)))
            columns.append(ys.setdefault(monomial[len(head) :], len(ys)))
            values.append(float(coefficient / self.scale) if monomial else 0.0)
        table = sparse.coo_array((values, (rows, columns)), (len(xs), len(ys)), dtype=float)
        self._table = table.toarray() if len(xs) * len(ys) < 200_000 else table.tocsr()
        self._monomials = [
            Monomials(list(own), side.variables)
            for own, side in zip((xs, ys), problem.sides, strict=True)
        ]
        self.constraints = [
            Polys.of([g / magnitude(g) for g in side.constraints], side.variables)
            for side in problem.sides
        ]

    def split(self, point: np.ndarray) -> list[np.ndarray]:
        """Return x and y."""
        return [point[s.variables.start : s.variables.stop] for s in self.problem.sides]

    def value(self, point: np.ndarray) -> float:
        x, y = self.split(point)
        return float(self.losses(self.problem.sides[0], y[None]).values(x)[0])

    def losses(self, side: Side, opponents: np.ndarray) -> Polys:
        """Return what the player minimises against each of the opponent's points."""
        fixed = self._monomials[1 - side.index].values(opponents)
        weights = fixed @ (self._table if side.index else self._table.T)
        return Polys(side.sign * weights, self._monomials[side.index])

    def mixed_derivatives(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        return self._monomials[0].jacobian(x).T @ (self._table @ self._monomials[1].jacobian(y))

    def is_convex_quadratic(self, side: Side, point: np.ndarray) -> bool:
        """Whether, against the other half of the point, the player has a convex QCQP or an LP."""
        parts, constraints = self.split(point), self.constraints[side.index]
        own, loss = parts[side.index], self.losses(side, parts[1 - side.index][None])
        degrees = [int(g.total_degree()) for g in side.constraints]
        count = len(side.equalities)
        if max([loss.monomials.degree, *degrees]) > 2 or max(degrees[:count], default=1) > 1:
            return False
        tangent = linalg.null_space(constraints.jacobian(own)[:count])
        curved = np.eye(len(degrees))[np.equal(degrees, 2)]
        hessians = [loss.hessian(own, np.ones(1)), *(-constraints.hessian(own, g) for g in curved)]
        return all(
            np.linalg.eigvalsh(tangent.T @ hessian @ tangent).min(initial=0) > -1e-9
            for hessian in hessians
        )

    def violation(self, side: Side, points: np.ndarray) -> np.ndarray:
        """Return by how much each point misses the player's set."""
        values = self.constraints[side.index].values(points)
        values[..., : len(side.equalities)] = -np.abs(values[..., : len(side.equalities)])
        return (-values).max(axis=-1, initial=0)
