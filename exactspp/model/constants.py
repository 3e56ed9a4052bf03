"""Real algebraic constants, given as the one solution of a square system in a box.

A *scalar* is a polynomial in the constants alone. With no constants the scalars are the
rationals; with one they are a number field; with several they describe a point whose number field
would be too large to write down.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from flint import arb, arb_mat, fmpq

from exactspp.model import limits
from exactspp.model.arithmetic import collect, derivative, remainder
from exactspp.model.caching import cached_property
from exactspp.model.costs import spend_on_balls, spend_on_matrix
from exactspp.model.polynomials import (
    Monomial,
    Poly,
    Ring,
    enclose,
    from_terms,
    height,
    rational,
    ring,
    terms,
    variables_of,
)
from exactspp.model.precision import precision, rising

Interval = tuple[fmpq, fmpq]
_Terms = list[tuple[Monomial, fmpq]]
_MOST_REFINEMENTS = 100


@dataclass(frozen=True)
class Constants:
    """The solution of `equations` in `box`. Nothing here is valid unless `is_isolated()`."""

    first: int  # the constants are the ring's variables from this one on
    equations: tuple[Poly, ...] = ()
    box: tuple[Interval, ...] = ()

    @cached_property
    def ring(self) -> Ring:
        return ring(self.first + len(self.box))

    @property
    def is_field(self) -> bool:
        """Whether every scalar that is zero is seen to be zero, and so all others invert."""
        return len(self.box) <= 1

    def is_scalar(self, poly: Poly) -> bool:
        return all(i >= self.first for i in variables_of(poly))

    def is_isolated(self) -> bool:
        """Return True only if the box holds exactly one solution (Krawczyk's test).

        False proves nothing: the box may just be too wide. Ends in the wrong order give False.
        """
        if not self.box:
            return True
        with precision(self._box_precision):
            image = self._krawczyk(self._hull(), self._box_precision)
            return all(
                arb(low) < ball and ball < arb(high)
                for ball, (low, high) in zip(image, self.box, strict=True)
            )

    def reduce(self, poly: Poly) -> Poly:
        """Return a polynomial with the same value, rid of what the equations say is zero."""
        if not self.box or poly.is_constant():
            return poly
        if self.is_field:
            return remainder(poly, self.equations[0])
        groups: dict[Monomial, _Terms] = defaultdict(list)
        for monomial, coefficient in terms(poly):
            head = tuple(i for i in monomial if i < self.first)
            groups[head].append((monomial[len(head) :], coefficient))
        zeros = (
            (head + tail, coefficient)
            for head, scalar in groups.items()
            if _monic(scalar) in self._monic_equations
            for tail, coefficient in scalar
        )
        return poly - from_terms(self.ring, zeros)

    def enclose(self, scalars: Sequence[Poly], bits: int) -> list[arb]:
        """Return balls around the scalars' values, computed with `bits` bits."""
        spend_on_balls(len(self.box) + _products(scalars), bits)
        balls = dict(enumerate(self._balls(bits), self.first))
        with precision(bits):
            return [
                arb(rational(s)) if s.is_constant() else enclose(terms(s), balls) for s in scalars
            ]

    def enclose_symmetric(self, triangle: Sequence[Sequence[Poly]], bits: int) -> list[list[arb]]:
        """Return the rows of the symmetric matrix with this lower triangle, and pay for a solve."""
        size = len(triangle)
        spend_on_matrix(size, bits)
        balls = iter(self.enclose([entry for row in triangle for entry in row], bits))
        lower = [[next(balls) for _ in row] for row in triangle]
        return [[lower[max(i, j)][min(i, j)] for j in range(size)] for i in range(size)]

    def enclose_around_zero(self, poly: Poly, radii: Sequence[fmpq], bits: int) -> arb:
        """Return a ball around the polynomial's values wherever each |variable| ≤ its radius."""
        pairs = terms(poly)
        spend_on_balls(5 * self.ring.nvars() + sum(len(m) + 1 for m, _ in pairs), bits)
        with precision(bits):
            balls = [arb(-radius).union(arb(radius)) for radius in radii]
            return enclose(pairs, balls + self.enclose(self.ring.gens()[self.first :], bits))

    def sign(self, scalar: Poly) -> int | None:
        """Return the scalar's sign, -1, 0 or 1, or None if it could not be decided."""
        scalar = self.reduce(scalar)
        if scalar.is_constant():
            return (rational(scalar) > 0) - (rational(scalar) < 0)
        for bits in rising(128, limits.PRECISION):
            (ball,) = self.enclose([scalar], bits)
            if ball > 0 or ball < 0:
                return 1 if ball > 0 else -1
        return None

    def __hash__(self) -> int:
        return hash((self.first, len(self.box)))  # polynomials have no hash

    def _balls(self, bits: int) -> list[arb]:
        """Return balls around the solution, as a rule of radius below 2^-bits."""
        balls, guard = self._narrowest, self._box_precision
        for _ in range(_MOST_REFINEMENTS):
            known = min((ball.rel_one_accuracy_bits() for ball in balls), default=bits)
            if known >= bits:
                break
            # The image of a box that holds the solution holds it too, with twice the digits.
            working = min(2 * max(known, 0), bits) + guard
            with precision(working):
                image = self._krawczyk(balls, working)
                if not all(ball.is_finite() for ball in image):
                    break
                balls[:] = [a.intersection(b) for a, b in zip(balls, image, strict=True)]
        return list(balls)

    def _krawczyk(self, balls: list[arb], bits: int) -> list[arb]:
        """Return m - C·f(m) + (I - C·f'(X))·(X - m) for the box X with centre m."""
        count = len(balls)
        spend_on_matrix(count, bits)
        spend_on_balls(self._products_per_step, bits)
        box = dict(enumerate(balls, self.first))
        centre = {i: ball.mid() for i, ball in box.items()}
        values = arb_mat(count, 1, [enclose(row, centre) for row in self._values])
        slopes, identity = arb_mat(count, count), arb_mat(count, count)
        for (row, column), slope in self._derivatives.items():
            slopes[row, column] = enclose(slope, box)
        for i in range(count):
            identity[i, i] = 1
        inverse = slopes.mid().solve(identity, nonstop=True, algorithm="approx").mid()
        offsets = arb_mat(count, 1, [box[i] - centre[i] for i in box])
        image = arb_mat(count, 1, list(centre.values())) - inverse * values
        return (image + (identity - inverse * slopes) * offsets).entries()

    def _hull(self) -> list[arb]:
        with precision(self._box_precision):
            return [arb(low).union(arb(high)) for low, high in self.box]

    @cached_property
    def _narrowest(self) -> list[arb]:
        return self._hull()

    @cached_property
    def _box_precision(self) -> int:
        ends = max((int(end.height_bits()) for pair in self.box for end in pair), default=0)
        return min(128 + ends + 2 * max(map(height, self.equations), default=0), limits.PRECISION)

    @cached_property
    def _values(self) -> list[_Terms]:
        return [terms(equation) for equation in self.equations]

    @cached_property
    def _derivatives(self) -> dict[tuple[int, int], _Terms]:
        places = [(row, i) for row, e in enumerate(self.equations) for i in variables_of(e)]
        slopes = collect(derivative(self.equations[row], i) for row, i in places)
        return {
            (row, i - self.first): terms(slope)
            for (row, i), slope in zip(places, slopes, strict=True)
        }

    @cached_property
    def _products_per_step(self) -> int:
        rows = [*self._values, *self._derivatives.values()]
        return sum(len(monomial) + 1 for row in rows for monomial, _ in row)

    @cached_property
    def _monic_equations(self) -> set[tuple[Any, ...]]:
        return {_monic(row) for row in self._values if row}


def _monic(scalar: _Terms) -> tuple[Any, ...]:
    """Return a key that two scalars share just if they are rational multiples of each other."""
    ratios = [coefficient / scalar[0][1] for _, coefficient in scalar]
    return tuple((monomial, r.p, r.q) for (monomial, _), r in zip(scalar, ratios, strict=True))


def _products(scalars: Sequence[Poly]) -> int:
    return sum(len(scalar) * (int(scalar.total_degree()) + 1) for scalar in scalars)
