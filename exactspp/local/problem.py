"""The problem in double precision, scaled so that its largest coefficients are about 1."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import replace
from operator import mul

import numpy as np
from flint import fmpq
from scipy import sparse

from exactspp import schedule
from exactspp.algebra.evaluation import approx_place
from exactspp.checker.facts import at
from exactspp.kkt.floats import Monomials, Polys, floats, magnitude, null_space
from exactspp.kkt.matrices import AnyMatrix, scaled_rows
from exactspp.kkt.refinement import normalised
from exactspp.kkt.term_lists import scaled_to_one
from exactspp.local.choice import Forms, zoom_for
from exactspp.local.columns import Value, added, scaled
from exactspp.local.constraints import SetConstraints
from exactspp.local.descent import Pieces
from exactspp.local.losses import Losses, WrittenPolys
from exactspp.local.programs import Program
from exactspp.model.caching import cached_property
from exactspp.model.constants import Constants
from exactspp.model.polynomials import Monomial, Poly, terms
from exactspp.model.statement import Side, Statement

_AT_A_POLE = fmpq(10**300)
_PROBES = 60  # points that tell the size of F


class NumericProblem(ABC):
    """What a search asks of a problem. A *loss* is what a player minimises: ±(F - offset)/scale."""

    offset: fmpq
    scale: fmpq
    objective: Poly  # (F - offset)/scale

    def __init__(self, problem: Statement) -> None:
        self.problem, self._forms = problem, Forms(problem)
        self.constraints = [self._constraints(side) for side in problem.sides]

    def _constraints(self, side: Side) -> Polys:
        rules = [g / magnitude(g) for g in side.constraints]
        if (written := self._forms.constraints[side.index]) is None:
            return Polys.of(rules, side.variables)
        polys = Polys.of(list(map(mul, rules, written.zooms)), side.variables)
        program = self._forms.columns.program(written.values, side.variables)
        return WrittenPolys(polys.weights, polys.monomials, program)

    def _program(self, outputs: Sequence[Value]) -> Program:
        return self._forms.columns.program(outputs, range(self.problem.size))

    def _spread(self, value: Value) -> fmpq:
        """Return a power of two near the amount by which a value varies on the sets, or else 1."""
        random, parts = np.random.default_rng(0), []
        for side, constraints in zip(self.problem.sides, self.constraints, strict=True):
            points = random.uniform(-1, 1, (_PROBES, len(side.variables)))
            if len(constraints) and len(side.variables) <= schedule.MOST_DENSE_VARIABLES:
                stated = SetConstraints(constraints, len(side.equalities))
                points = stated.projections(points, 20, 1e-6)[0]
            parts.append(points)
        values = self._program([value]).values(np.hstack(parts))
        values = values[np.isfinite(values)]
        spread = np.ptp(np.quantile(values, [0.15, 0.85])) if len(values) else 0
        is_plain = spread > 1e-9 * np.abs(values).min(initial=1e300)
        return fmpq(2) ** (round(np.log2(spread)) if is_plain else 0)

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
    """A polynomial problem, whose objective is monomials(x)ᵀ·table·monomials(y).

    Where F is better evaluated as it was written, the table only tells of its shape. Its
    coefficients may then be far larger than its values, and so those give the scale.
    """

    def __init__(self, problem: Statement) -> None:
        super().__init__(problem)
        pairs = terms(problem.polynomial)
        self.objective, self.offset, self.scale = normalised(problem)
        self._zoom = fmpq(1)  # how many times the losses are larger than with `normalised`
        self._written: Value | None = None  # the objective
        self._programs: list[Program] = []  # of each player's loss
        if (written := self._forms.objective) is not None:
            self._take_written(scaled(written, magnitude(problem.polynomial)))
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

    def _take_written(self, value: Value) -> None:
        value = scaled(added([value, {(): -self.offset}]), 1 / self.scale)
        zoom = zoom_for(float(self._spread(value)))
        self._zoom, self.scale = zoom, self.scale / zoom
        self.objective, self._written = self.objective * zoom, scaled(value, zoom)
        losses = (scaled(self._written, fmpq(side.sign)) for side in self.problem.sides)
        self._programs = [self._program([loss]) for loss in losses]

    def losses(self, side: Side, opponents: np.ndarray) -> Polys:
        fixed = self._monomials[1 - side.index].values(opponents)
        weights = side.sign * (fixed @ (self._table if side.index else self._table.T))
        if not self._programs:
            return Polys(weights, self._monomials[side.index])
        written = Losses.against(self._programs[side.index], side, opponents)
        return WrittenPolys(weights, self._monomials[side.index], written)

    def mean_loss(self, side: Side, opponents: np.ndarray, weights: np.ndarray) -> Pieces:
        if self._programs:
            each = Losses.against(self._programs[side.index], side, opponents)
            return replace(each, weights=weights)
        losses = self.losses(side, opponents)
        return Polys(weights[None] @ losses.weights, losses.monomials)

    def map_losses(self, side: Side, maps: Sequence[Sequence[Poly]]) -> Pieces:
        if self._programs:
            return Losses.against_maps(self._programs[side.index], side, maps)
        others, rationals = self.problem.opponent(side).variables, Constants(self.problem.size)
        losses = [side.sign * at(self.objective, rationals, others, image) for image in maps]
        return Polys.of(losses, side.variables)

    def multiplier_units(self, side: Side) -> np.ndarray:
        """Return the factors that take multipliers to polynomials with coefficients of about 1."""
        written = self._forms.constraints[side.index]
        zooms = floats(written.zooms) if written else np.ones(len(side.constraints))
        return zooms / float(self._zoom)

    def linearised(self, state: np.ndarray) -> tuple[np.ndarray, AnyMatrix]:
        """At a pair and all its multipliers, return the KKT residuals and their Jacobian.

        The residuals are the gradient of each player's Lagrangian, and then the constraints.
        """
        lagrangian, signs = self._lagrangian
        is_small = len(state) <= schedule.MOST_DENSE_UNKNOWNS
        hessian = (lagrangian.hessian if is_small else lagrangian.sparse_hessian)(state, np.ones(1))
        return signs * lagrangian.jacobian(state)[0], scaled_rows(hessian, signs)

    @cached_property
    def _lagrangian(self) -> tuple[Polys | Program, np.ndarray]:
        """F - λ·g + μ·h, and the signs that turn its gradient into the residuals."""
        sides, forms = self.problem.sides, self._forms
        signs = [side.sign for side in sides for _ in side.variables]
        unknowns = range(len(signs) + sum(len(side.constraints) for side in sides))
        # A program's Hessian is dense.
        is_small = len(unknowns) <= schedule.MOST_DENSE_UNKNOWNS
        is_written = is_small and (self._written is not None or any(forms.constraints))
        pairs = terms(self.objective)
        if is_written and self._written is not None:
            pairs = list(self._written.items())
        for side in sides:
            written = forms.constraints[side.index]
            rows = [scaled_to_one(terms(g)) for g in side.constraints]
            if written and is_written:
                rows = [list(value.items()) for value in written.values]
            elif written:
                zoomed = zip(rows, written.zooms, strict=True)
                rows = [[(m, zoom * c) for m, c in row] for row, zoom in zoomed]
            for row in rows:
                pairs += [((*m, len(signs)), -side.sign * c) for m, c in row]
                signs.append(-side.sign)
        if is_written:
            return forms.columns.program([dict(pairs)], unknowns), np.array(signs, dtype=float)
        return Polys.of_terms([pairs], unknowns), np.array(signs, dtype=float)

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
