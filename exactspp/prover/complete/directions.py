"""Exact directions in which a player can leave its point."""

from collections.abc import Sequence
from dataclasses import replace

from exactspp.checker.copies import Images, moving_with
from exactspp.checker.directions import (
    Boundary,
    boundaries,
    check_directions,
    is_smooth,
    steered,
    unsolvable,
)
from exactspp.checker.errors import InvalidCertificate
from exactspp.checker.proofs import Directions
from exactspp.model.constants import Constants, Linear
from exactspp.model.polynomials import Poly, total
from exactspp.model.statement import Side, Statement
from exactspp.prover.identities.scalars import approx_floats, inverse, is_invertible, times


class FeasibleDirections:
    """The lines that keep all active constraints, and the rays that each leave one of them."""

    def __init__(
        self, problem: Statement, side: Side, constants: Constants, place: Sequence[Poly]
    ) -> None:
        self._problem, self._side, self._constants, self._place = problem, side, constants, place
        images = dict(enumerate(place))
        free = _free(problem, side, constants, images)
        self._lines = {i: {i: constants.ring.constant(1)} for i in sorted(free)}
        self._rays: list[tuple[Linear, Boundary]] = []
        # Whether every feasible direction is a sum of these, to first order.
        self.span_all = free.issuperset(side.variables)
        self._boundaries = sorted(
            boundaries(problem, side, constants, images, free),
            key=lambda b: (len(b.normal) > 1, _has_constants(b), not b.is_equality),
        )
        self._dependent = [boundary for boundary in self._boundaries if not self._keep_to(boundary)]
        self.span_all &= not self._dependent
        self._is_plain = self.span_all and not problem.definitions

    def directions(self, with_rays: bool) -> Directions:
        lines, rays = list(self._lines.values()), [ray for ray, _ in self._rays if with_rays]
        rays = list(filter(self._is_feasible, rays))
        moving = steered(self._problem, self._side, set().union(*lines, *rays))
        found = Directions(tuple(map(self._form, lines)), tuple(map(self._form, rays)))
        curved = (b for b in self._boundaries if b.is_curved and not b.is_equality)
        if any(not moving.isdisjoint(b.normal) for b in curved):
            parts = (self._form(ray) for ray, boundary in self._rays if boundary.is_curved)
            found = replace(found, inward=total(self._constants.ring, parts))
        if not self._is_plain and not self._is_accepted(found):
            return Directions()
        return found

    def _keep_to(self, boundary: Boundary) -> bool:
        """Make all vectors tangent to the boundary but one, which leaves it; False if they are."""
        is_axis = len(boundary.normal) == 1  # these come first, while the lines are still the axes
        keys = boundary.normal.keys() & self._lines.keys() if is_axis else list(self._lines)
        slopes = {i: slope for i in keys if (slope := self._slope(boundary, self._lines[i]))}
        sizes = dict(zip(slopes, approx_floats(self._constants, [*slopes.values()]), strict=True))
        if not any(sizes.values()):
            return False
        least = max(map(abs, sizes.values())) / 100
        pivot = min(
            (i for i in slopes if abs(sizes[i]) > least), key=lambda i: (len(slopes[i]), -i)
        )
        ray, sign = self._lines.pop(pivot), 1 if sizes[pivot] > 0 else -1
        ray, rise = {i: sign * c for i, c in ray.items()}, sign * slopes.pop(pivot)
        for i, slope in slopes.items():
            self._lines[i] = self._without(self._lines[i], slope, ray, rise)
        for k, (other, owner) in enumerate(() if is_axis else self._rays):
            if slope := self._slope(boundary, other):
                self._rays[k] = self._without(other, slope, ray, rise), owner
        self._rays += [] if boundary.is_equality else [(ray, boundary)]
        return True

    def _without(self, vector: Linear, slope: Poly, ray: Linear, rise: Poly) -> Linear:
        """Take off the multiple of the ray that has the same slope. An enclosure cannot divide."""
        constants = self._constants
        if is_invertible(constants, rise):
            slope, result = times(constants, slope, inverse(constants, rise)), dict(vector)
        else:
            result = {i: rise * c for i, c in vector.items()}
        for i, c in ray.items():
            result[i] = result.get(i, 0) - times(constants, slope, c)
        return {i: c for i, c in result.items() if c}

    def _slope(self, boundary: Boundary, vector: Linear) -> Poly:
        products = (
            times(self._constants, c, boundary.normal[i])
            for i, c in vector.items()
            if i in boundary.normal
        )
        return total(self._constants.ring, products)

    def _is_feasible(self, ray: Linear) -> bool:
        signs = ((b, self._constants.sign(self._slope(b, ray))) for b in self._dependent)
        return all(sign == 0 or (sign == 1 and not b.is_equality) for b, sign in signs)

    def _is_accepted(self, directions: Directions) -> bool:
        try:
            check_directions(self._problem, self._side, self._constants, self._place, directions)
        except InvalidCertificate:
            return False
        return True

    def _form(self, vector: Linear) -> Poly:
        ring = self._constants.ring
        return total(ring, (c * ring.gen(i) for i, c in vector.items()))


def _free(problem: Statement, side: Side, constants: Constants, images: Images) -> set[int]:
    """Return the variables that a direction may move, and the definitions that follow those."""
    own, theirs = (moving_with(problem, s.variables) for s in (side, problem.opponent(side)))
    defined = (i for i in own if i >= problem.size)
    held = {i for i in defined if i in theirs or not is_smooth(problem, constants, images, i)}
    if problem.definitions or any(h.total_degree() > 1 for h in side.equalities):
        active = list(boundaries(problem, side, constants, images, own))
        held.update(*(boundary.normal for boundary in unsolvable(constants, active)))
    for i, definition in reversed(problem.numbered.items()):
        held |= definition.uses if i in held else set()
    return moving_with(problem, set(side.variables) - held)


def _has_constants(boundary: Boundary) -> bool:
    return not all(slope.is_constant() for slope in boundary.normal.values())
