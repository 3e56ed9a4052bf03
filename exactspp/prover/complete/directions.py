"""Exact directions in which a player can leave its point."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

from exactspp.algebra.monomials import degree_in
from exactspp.checker.copies import Images, put
from exactspp.checker.directions import check_directions
from exactspp.checker.errors import InvalidCertificate
from exactspp.checker.proofs import Directions
from exactspp.model.constants import Constants
from exactspp.model.polynomials import Poly, total, variables_of
from exactspp.model.statement import Side, Statement
from exactspp.prover.identities.scalars import approx_floats, inverse, is_invertible, times

_Vector = dict[int, Poly]  # the scalars that are not zero, by variable


@dataclass(frozen=True)
class _Facet:
    """An active constraint."""

    normal: _Vector
    is_equality: bool
    is_curved: bool


class Exits:
    """The lines that keep all active constraints, and the rays that each leave one of them."""

    def __init__(
        self, problem: Statement, side: Side, constants: Constants, place: Sequence[Poly]
    ) -> None:
        self._constants, self._check = (
            constants,
            partial(check_directions, problem, side, constants, place),
        )
        held = set().union(
            *(definition.uses for definition in problem.definitions),
            *(variables_of(h) for h in side.equalities if h.total_degree() > 1),
        )
        self._lines = {i: {i: constants.ring.constant(1)} for i in side.variables if i not in held}
        self._rays: list[tuple[_Vector, _Facet]] = []
        # Whether every feasible direction is a sum of these, to first order.
        self.are_all = len(self._lines) == len(side.variables)
        facets = _facets(side, constants, dict(enumerate(place)), {*self._lines})
        self._facets = sorted(
            facets, key=lambda f: (len(f.normal) > 1, not f.is_equality, f.is_curved)
        )
        self._dependent = [facet for facet in self._facets if not self._keep_to(facet)]
        self.are_all &= not self._dependent

    def directions(self, with_rays: bool) -> Directions:
        lines, rays = list(self._lines.values()), [ray for ray, _ in self._rays if with_rays]
        rays = list(filter(self._is_feasible, rays))
        moving = set().union(*lines, *rays)
        found = Directions(tuple(map(self._form, lines)), tuple(map(self._form, rays)))
        if any(f.is_curved and not moving.isdisjoint(f.normal) for f in self._facets):
            parts = (self._form(ray) for ray, facet in self._rays if facet.is_curved)
            found = replace(found, inward=total(self._constants.ring, parts))
        if self._dependent and not self._is_accepted(found):
            return Directions()
        return found

    def _keep_to(self, facet: _Facet) -> bool:
        """Make all vectors tangent to the facet but one, which leaves it; False if they are."""
        is_axis = len(facet.normal) == 1  # these come first, while the lines are still the axes
        keys = facet.normal.keys() & self._lines.keys() if is_axis else list(self._lines)
        slopes = {i: slope for i in keys if (slope := self._slope(facet, self._lines[i]))}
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
            if slope := self._slope(facet, other):
                self._rays[k] = self._without(other, slope, ray, rise), owner
        self._rays += [] if facet.is_equality else [(ray, facet)]
        return True

    def _without(self, vector: _Vector, slope: Poly, ray: _Vector, rise: Poly) -> _Vector:
        """Take off the multiple of the ray that has the same slope. An enclosure cannot divide."""
        constants = self._constants
        if is_invertible(constants, rise):
            slope, result = times(constants, slope, inverse(constants, rise)), dict(vector)
        else:
            result = {i: rise * c for i, c in vector.items()}
        for i, c in ray.items():
            result[i] = result.get(i, 0) - times(constants, slope, c)
        return {i: c for i, c in result.items() if c}

    def _slope(self, facet: _Facet, vector: _Vector) -> Poly:
        products = (
            times(self._constants, c, facet.normal[i])
            for i, c in vector.items()
            if i in facet.normal
        )
        return total(self._constants.ring, products)

    def _is_feasible(self, ray: _Vector) -> bool:
        signs = ((f, self._constants.sign(self._slope(f, ray))) for f in self._dependent)
        return all(sign == 0 or (sign == 1 and not f.is_equality) for f, sign in signs)

    def _is_accepted(self, directions: Directions) -> bool:
        try:
            self._check(directions)
        except InvalidCertificate:
            return False
        return True

    def _form(self, vector: _Vector) -> Poly:
        ring = self._constants.ring
        return total(ring, (c * ring.gen(i) for i, c in vector.items()))


def _facets(side: Side, constants: Constants, images: Images, free: set[int]) -> Iterator[_Facet]:
    for j, g in enumerate(side.constraints):
        if (used := sorted(free & variables_of(g))) and not constants.sign(
            put(g, constants.ring, images)
        ):
            normal = {i: put(g.derivative(i), constants.ring, images) for i in used}
            yield _Facet(normal, j < len(side.equalities), degree_in(g, free) > 1)
