"""A set's constraints in double precision: whether points meet them, and the way onto the set."""

from dataclasses import dataclass

import numpy as np

from exactspp.kkt.floats import Polys, independent_rows
from exactspp.kkt.matrices import dense
from exactspp.model import deadline
from exactspp.model.caching import cached_property

EXACT = 1e-12  # the distance from the set at which a projection stops
_PATIENCE = 8  # steps in which a projection must make headway, once others have arrived


@dataclass(frozen=True)
class SetConstraints:
    """A set's constraints, equalities first."""

    constraints: Polys
    equalities: int

    @cached_property
    def independent(self) -> np.ndarray:
        """The numbers of equalities that imply the others."""
        weights = dense(self.constraints.weights[: self.equalities])
        return independent_rows(weights)[: self.constraints.monomials.size]

    @cached_property
    def linked(self) -> set[int]:
        """The variables that share a constraint with another."""
        used = ({i for monomial, _ in row for i in monomial} for row in self.constraints.rows())
        return {i for variables in used if len(variables) > 1 for i in variables}

    @cached_property
    def ends(self) -> np.ndarray | None:
        """The least and the greatest value of each variable, as rows, if the set is just that."""
        if self.equalities or self.linked or self.constraints.monomials.degree > 1:
            return None
        ends = np.outer([-np.inf, np.inf], np.ones(self.constraints.monomials.size))
        for row in self.constraints.rows():
            offset = sum(c for monomial, c in row if not monomial)
            for (i,), slope in (term for term in row if term[0]):
                k, tighter = (0, max) if slope > 0 else (1, min)
                ends[k, i] = tighter(ends[k, i], -offset / slope)
        return ends if (ends[0] <= ends[1]).all() else None

    def violations(self, points: np.ndarray) -> np.ndarray:
        """Return the values of the constraints, with 0 for an inequality that is met."""
        return np.minimum(self.constraints.values(points), self._caps)

    @cached_property
    def _caps(self) -> np.ndarray:
        return np.where(np.arange(len(self.constraints)) < self.equalities, np.inf, 0)

    def holds(self, point: np.ndarray) -> bool:
        """Whether the point is feasible as far as double precision can tell.

        A small value is not enough: next to a cusp it may lie far outside the set.
        """
        violations = np.abs(self.violations(point))
        if not violations.any():
            return True
        lengths = (self.constraints.any_jacobian(point) ** 2).sum(axis=1) ** 0.5
        return bool((violations <= 10 * EXACT * lengths).all())

    def projections(
        self, starts: np.ndarray, steps: int = 80, tolerance: float = EXACT
    ) -> tuple[np.ndarray, np.ndarray]:
        """Take Gauss-Newton steps on what is violated; return the ends and their distances."""
        ends, distances = starts.copy(), np.full(len(starts), np.inf)
        points, moving, earlier = ends, np.arange(len(starts)), distances.copy()
        held = np.zeros((len(starts), len(self.constraints)))
        damping = 1e-9 * np.eye(starts.shape[1])
        for step in range(1, steps + 1):
            deadline.check()
            slopes = self.constraints.jacobian(points)
            lengths = np.sqrt(np.einsum("pci,pci->pc", slopes, slopes)) + 1e-100
            misses = self.violations(points) / lengths
            distances[moving] = worst = np.abs(misses.T, order="C").max(axis=0, initial=0)
            going = (worst > tolerance) & (worst < 1e30)
            if step % _PATIENCE == 0 and (distances <= tolerance).mean() > 0.2:
                going, earlier = going & (worst < earlier[moving] / 2), distances.copy()
            if not len(kept := going.nonzero()[0]):
                break
            if len(kept) < len(moving):
                moving, points, held, misses, slopes, lengths = (
                    part.take(kept, 0) for part in (moving, points, held, misses, slopes, lengths)
                )
            # What was violated a step ago is held nearly in place, or steps zigzag in corners.
            held = np.maximum(held / 3, misses != 0)
            slopes *= (held / lengths)[:, :, None]
            pull = np.einsum("pci,pc->pi", slopes, misses)
            if len(self.constraints) > 1:  # else the pull along one unit normal is the step
                normal = slopes.transpose(0, 2, 1).copy() @ slopes + damping
                pull = np.linalg.solve(normal, pull[:, :, None])[:, :, 0]
            ends[moving] = points = points - pull
        return ends, distances
