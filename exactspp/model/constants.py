"""Real algebraic constants, given as the one solution of a square system in a box.

A *scalar* is a polynomial in the constants alone. With no constants the scalars are the
rationals; with one they are a number field; with several they describe a point whose number field
would be too large to write down.
"""

from collections import ChainMap, defaultdict
from collections.abc import Callable, Container, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from math import inf
from typing import Any

from flint import arb, arb_mat, fmpq

from exactspp.model import elimination, limits
from exactspp.model.arithmetic import charged_terms, collect, derivative, remainder
from exactspp.model.caching import cached_property
from exactspp.model.costs import OBJECT_BITS, admit, require_balls, spend_on_balls, spend_on_matrix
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
from exactspp.model.precision import LOCK, precision, rising

Interval = tuple[fmpq, fmpq]
Linear = dict[int, Poly]  # a linear form: the scalar in front of each variable
_Terms = list[tuple[Monomial, fmpq]]
_Slopes = dict[tuple[int, int], arb]
_MOST_REFINEMENTS = 100
_LEAST_SPARSE = 32  # constants, below which elimination is not tried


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

    def linear_form(self, poly: Poly, zeros: Container[int] = ()) -> Linear | None:
        """Return the polynomial with some variables at zero, if each term then has one variable."""
        groups = defaultdict(list)
        for monomial, coefficient in charged_terms(poly):
            if not any(i in zeros for i in monomial):
                if sum(i < self.first for i in monomial) != 1:
                    return None
                groups[monomial[0]].append((monomial[1:], coefficient))
        admit(self.ring, len(groups), 0, OBJECT_BITS)
        return {i: from_terms(self.ring, group) for i, group in groups.items()}

    def is_isolated(self) -> bool:
        """Return True only if the box holds exactly one solution.

        False proves nothing: the box may just be too wide. Ends in the wrong order give False.
        """

        def is_inside(image: list[arb]) -> bool:
            pairs = zip(image, self.box, strict=True)
            return all(arb(low) < ball and ball < arb(high) for ball, (low, high) in pairs)

        with LOCK, precision(self._box_precision):
            return not self.box or is_inside(
                self._image(self._hull(), self._box_precision, is_inside)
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
        spend_on_balls(_products(scalars), bits)
        balls = self._balls(bits)
        with LOCK, precision(bits):
            return [
                arb(rational(s)) if s.is_constant() else enclose(terms(s), balls) for s in scalars
            ]

    def enclose_symmetric(self, triangle: Sequence[Sequence[Poly]], bits: int) -> list[list[arb]]:
        """Return the rows of the symmetric matrix with this lower triangle, and pay for a solve."""
        size = len(triangle)
        spend_on_matrix(size, bits)
        spend_on_balls(size**2, bits)
        balls = iter(self.enclose([entry for row in triangle for entry in row], bits))
        lower = [[next(balls) for _ in row] for row in triangle]
        return [[lower[max(i, j)][min(i, j)] for j in range(size)] for i in range(size)]

    def enclose_square(self, rows: Sequence[Linear], bits: int) -> arb_mat:
        """Return the matrix of linear forms in as many variables, and pay for a solve."""
        spend_on_matrix(len(rows), bits)
        columns, zero = sorted(set().union(*rows)), self.ring.constant(0)
        balls = self.enclose([row.get(i, zero) for row in rows for i in columns], bits)
        return arb_mat(len(rows), len(columns), balls)

    def enclose_over(self, poly: Poly, balls: dict[int, arb], bits: int) -> arb:
        """Return a ball around the polynomial's values wherever each variable is in its ball."""
        pairs = terms(poly)
        spend_on_balls(sum(len(m) + 1 for m, _ in pairs) + 1, bits)
        known = ChainMap(self._balls(bits), balls)
        with LOCK, precision(bits):
            return enclose(pairs, known)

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

    def _balls(self, bits: int) -> dict[int, arb]:
        """Return balls around the solution, by variable, as a rule of radius below 2^-bits."""
        known, balls = self._narrowest[0]
        for _ in range(_MOST_REFINEMENTS):
            if known >= bits:
                break
            # The image of a box that holds the solution holds it too, with twice the digits.
            working = min(2 * max(int(known), 0), bits) + self._box_precision
            with LOCK, precision(working):
                image = self._image(balls, working, partial(_is_narrower, balls))
                if not all(ball.is_finite() for ball in image):
                    break
                balls = {
                    i: a.intersection(b) for (i, a), b in zip(balls.items(), image, strict=True)
                }
            self._narrowest[0] = known, balls = _accuracy(balls.values()), balls
        return balls

    def _image(
        self, box: dict[int, arb], bits: int, suffices: Callable[[list[arb]], bool]
    ) -> list[arb]:
        """Return balls that hold every solution in the box. If they lie inside it, it has just one.

        That holds for Newton's m - f'(X)⁻¹·f(m), where m is the centre of X, and for Krawczyk's.
        """
        require_balls(len(self._derivatives), bits)
        spend_on_balls(self._products_per_step, bits)
        centre = {i: ball.mid() for i, ball in box.items()}
        values = [enclose(row, centre) for row in self._values]
        slopes = {place: enclose(slope, box) for place, slope in self._derivatives.items()}
        if len(box) >= _LEAST_SPARSE and (steps := elimination.solve(slopes, values, bits)):
            image = [m - step for m, step in zip(centre.values(), steps, strict=True)]
            if suffices(image):
                return image
        spend_on_matrix(len(box), bits)
        return _krawczyk(list(box.values()), values, slopes)

    def _hull(self) -> dict[int, arb]:
        with LOCK, precision(self._box_precision):
            return {i: arb(a).union(arb(b)) for i, (a, b) in enumerate(self.box, self.first)}

    @cached_property
    def _narrowest(self) -> list[tuple[float, dict[int, arb]]]:
        """One item, which is replaced as a whole: the bits that are known, and the balls."""
        return [(_accuracy((balls := self._hull()).values()), balls)]

    @cached_property
    def height(self) -> int:
        """The bits of the longest number in the equations."""
        return max(map(height, self.equations), default=0)

    @cached_property
    def _box_precision(self) -> int:
        ends = max((int(end.height_bits()) for pair in self.box for end in pair), default=0)
        return min(128 + ends + 2 * self.height, limits.PRECISION)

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


def _krawczyk(box: list[arb], values: list[arb], entries: _Slopes) -> list[arb]:
    """Return m - C·f(m) + (I - C·f'(X))·(X - m) for the box X with centre m."""
    count = len(box)
    slopes, identity = arb_mat(count, count), arb_mat(count, count)
    for (row, column), slope in entries.items():
        slopes[row, column] = slope
    for i in range(count):
        identity[i, i] = 1
    inverse = slopes.mid().solve(identity, nonstop=True, algorithm="approx").mid()
    offsets = arb_mat(count, 1, [ball - ball.mid() for ball in box])
    image = arb_mat(count, 1, [ball.mid() for ball in box]) - inverse * arb_mat(count, 1, values)
    return (image + (identity - inverse * slopes) * offsets).entries()


def _accuracy(balls: Iterable[arb]) -> float:
    return min((ball.rel_one_accuracy_bits() for ball in balls), default=inf)


def _is_narrower(box: dict[int, arb], image: list[arb]) -> bool:
    is_inside = all(map(arb.contains_interior, box.values(), image))
    return is_inside or _accuracy(image) > _accuracy(box.values())


def _monic(scalar: _Terms) -> tuple[Any, ...]:
    """Return a key that two scalars share just if they are rational multiples of each other."""
    ratios = [coefficient / scalar[0][1] for _, coefficient in scalar]
    return tuple((monomial, r.p, r.q) for (monomial, _), r in zip(scalar, ratios, strict=True))


def _products(scalars: Sequence[Poly]) -> int:
    return sum(len(scalar) * (int(scalar.total_degree()) + 1) for scalar in scalars)
