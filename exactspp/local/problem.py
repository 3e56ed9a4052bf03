"""The problem in double precision, scaled so that its largest coefficients are about 1."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

import numpy as np
from flint import fmpq
from scipy import sparse

from exactspp import schedule
from exactspp.algebra.evaluation import approx_place
from exactspp.checker.facts import at
from exactspp.kkt.floats import Monomials, Polys, magnitude, null_space
from exactspp.kkt.matrices import AnyMatrix, scaled_rows
from exactspp.kkt.refinement import normalised
from exactspp.kkt.term_lists import scaled_to_one
from exactspp.local.descent import Pieces
from exactspp.model.caching import cached_property
from exactspp.model.constants import Constants
from exactspp.model.polynomials import Monomial, Poly, terms
from exactspp.model.statement import Side, Statement

_AT_A_POLE = fmpq(10**300)


class NumericProblem(ABC):
    """What a search asks of a problem. A *loss* is what a player minimises: ±(F - offset)/scale."""

    offset: fmpq
    scale: fmpq
    objective: Poly  # (F - offset)/scale

    def __init__(self, problem: Statement) -> None:
        self.problem = problem
        self.constraints = [
            Polys.of([g / magnitude(g) for g in side.constraints], side.variables)
            for side in problem.sides
        ]

    @abstractmethod
    def losses(self, side: Side, opponents: np.ndarray) -> Pieces:
        """Return the player's loss against each of the opponent's points."""

    @abstractmethod
    def mean_loss(self, side: Side, opponents: np.ndarray, weights: np.ndarray) -> Pieces:
        """Return the weighted sum of those."""

    @abstractmethod
    def map_losses(self, side: Side, maps: Sequence[Sequence[Poly]]) -> Pieces:
        """Return the losses against replies that are affine in the player's own variables."""

    def is_convex_quadratic(self, side: Side, point: np.ndarray) -> bool:
        """Whether, against the other half of the point, the player has a convex QCQP or an LP."""
        return False

    def precise_value(self, point: Sequence[fmpq], bits: int) -> fmpq:
        """Return the objective at a pair: exactly, or if it has definitions to so many bits."""
        place = approx_place(self.problem, point, bits)
        return _AT_A_POLE if place is None else self.objective(*place)

    def split(self, point: np.ndarray) -> list[np.ndarray]:
        """Return x and y."""
        return [point[s.variables.start : s.variables.stop] for s in self.problem.sides]

    def value(self, point: np.ndarray) -> float:
        x, y = self.split(point)
        return float(self.losses(self.problem.sides[0], y[None]).values(x)[0])

    def violation(self, side: Side, points: np.ndarray) -> np.ndarray:
        """Return by how much each point misses the player's set."""
        values = self.constraints[side.index].values(points)
        values[..., : len(side.equalities)] = -np.abs(values[..., : len(side.equalities)])
        return (-values).max(axis=-1, initial=0)


class FloatProblem(NumericProblem):
    """A polynomial problem, whose objective is monomials(x)ᵀ·table·monomials(y)."""

    def __init__(self, problem: Statement) -> None:
        super().__init__(problem)
        pairs = terms(problem.polynomial)
        self.objective, self.offset, self.scale = normalised(problem)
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

    def losses(self, side: Side, opponents: np.ndarray) -> Polys:
        fixed = self._monomials[1 - side.index].values(opponents)
        weights = fixed @ (self._table if side.index else self._table.T)
        return Polys(side.sign * weights, self._monomials[side.index])

    def mean_loss(self, side: Side, opponents: np.ndarray, weights: np.ndarray) -> Polys:
        losses = self.losses(side, opponents)
        return Polys(weights[None] @ losses.weights, losses.monomials)

    def map_losses(self, side: Side, maps: Sequence[Sequence[Poly]]) -> Polys:
        others, rationals = self.problem.opponent(side).variables, Constants(self.problem.size)
        losses = [side.sign * at(self.objective, rationals, others, image) for image in maps]
        return Polys.of(losses, side.variables)

    def linearised(self, state: np.ndarray) -> tuple[np.ndarray, AnyMatrix]:
        """At a pair and all its multipliers, return the KKT residuals and their Jacobian.

        The residuals are the gradient of each player's Lagrangian, and then the constraints.
        """
        lagrangian, signs = self._lagrangian
        is_small = len(state) <= schedule.MOST_DENSE_UNKNOWNS
        hessian = (lagrangian.hessian if is_small else lagrangian.sparse_hessian)(state, np.ones(1))
        return signs * lagrangian.jacobian(state)[0], scaled_rows(hessian, signs)

    @cached_property
    def _lagrangian(self) -> tuple[Polys, np.ndarray]:
        """F - λ·g + μ·h, and the signs that turn its gradient into the residuals."""
        pairs, sides = terms(self.objective), self.problem.sides
        signs = [side.sign for side in sides for _ in side.variables]
        for side in sides:
            for g in side.constraints:
                pairs += [((*m, len(signs)), -side.sign * c) for m, c in scaled_to_one(terms(g))]
                signs.append(-side.sign)
        return Polys.of_terms([pairs], range(len(signs))), np.array(signs, dtype=float)

    def is_convex_quadratic(self, side: Side, point: np.ndarray) -> bool:
        parts, constraints = self.split(point), self.constraints[side.index]
        own, loss = parts[side.index], self.losses(side, parts[1 - side.index][None])
        degrees = [int(g.total_degree()) for g in side.constraints]
        count = len(side.equalities)
        if max([loss.monomials.degree, *degrees]) > 2 or max(degrees[:count], default=1) > 1:
            return False
        tangent = null_space(constraints.jacobian(own)[:count]) if count else None

        def is_convex(polys: Polys, number: int, sign: int) -> bool:
            hessian = polys.hessian(own, sign * np.eye(1, len(polys), number)[0])
            if tangent is None:
                hessian = hessian[np.ix_(*[hessian.any(axis=0)] * 2)]
            else:
                hessian = tangent.T @ hessian @ tangent
            return bool(np.linalg.eigvalsh(hessian).min(initial=0) > -1e-9)

        curved = (j for j, degree in enumerate(degrees) if degree == 2)
        return is_convex(loss, 0, 1) and all(is_convex(constraints, j, -1) for j in curved)
