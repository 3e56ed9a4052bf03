"""A quadratic objective over polyhedra, as sparse rows of rationals."""

from dataclasses import dataclass

from flint import fmpq, fmpq_poly

from exactspp.algebra.linear import ONE, Row, as_row, value_of
from exactspp.model.polynomials import Poly, terms
from exactspp.model.statement import Side, Statement


@dataclass(frozen=True)
class Facet:
    """row ≥ 0, or row = 0, from a constraint that is row - bend·row²."""

    side: Side
    number: int  # among the side's constraints
    row: Row
    bend: fmpq

    @property
    def is_equality(self) -> bool:
        return self.number < len(self.side.equalities)


@dataclass(frozen=True)
class QuadraticGame:
    """A problem whose KKT conditions are linear, once the active facets are known."""

    problem: Statement
    constant: fmpq  # F at the origin
    gradient: list[Row]  # of F
    facets: list[Facet]

    @classmethod
    def of(cls, problem: Statement) -> "QuadraticGame | None":
        """Return None unless each constraint is linear, or an interval such as 1 - x² ≥ 0."""
        if problem.definitions or problem.polynomial.total_degree() > 2:
            return None
        facets = []
        for side in problem.sides:
            for number, g in enumerate(side.constraints):
                if (found := _facets(side, number, g)) is None:
                    return None
                facets += found
        constant, gradient = fmpq(0), [Row() for _ in range(problem.size)]
        for monomial, c in terms(problem.polynomial):
            if len(monomial) == 2:
                i, j = monomial
                gradient[i][j] = gradient[j][i] = 2 * c if i == j else c
            elif monomial:
                gradient[monomial[0]][ONE] = c
            else:
                constant = c
        return cls(problem, constant, gradient, facets)

    def curvature(self, side: Side) -> dict[int, Row]:
        """Return the nonzero rows of S, where dᵀ·S·d is the quadratic part of the player's loss."""
        own, half = side.variables, fmpq(side.sign, 2)
        rows = {i: {j: half * c for j, c in self.gradient[i].items() if j in own} for i in own}
        return {i: row for i, row in rows.items() if row}

    def value(self, point: dict[int, fmpq]) -> fmpq:
        means = (value_of(row, point) + row.get(ONE, 0) for row in self.gradient)
        return self.constant + sum((point[i] * mean for i, mean in enumerate(means)), fmpq(0)) / 2


def _facets(side: Side, number: int, g: Poly) -> list[Facet] | None:
    if g.total_degree() <= 1:
        return [Facet(side, number, as_row(g), fmpq(0))]
    if g.total_degree() > 2 or len(g) > 3 or number < len(side.equalities):
        return None
    pairs = terms(g)
    used, powers = {i for m, _ in pairs for i in m}, {len(m): c for m, c in pairs}
    parabola = fmpq_poly([powers.get(k, 0) for k in range(3)])
    if len(used) > 1 or powers[2] > 0 or len(ends := parabola.roots()) < 2:
        return None
    (i,), facets = used, []
    for end, _ in ends:
        slope = parabola.derivative()(end)
        row = {i: slope, ONE: -slope * end} if end else {i: slope}
        facets.append(Facet(side, number, row, -powers[2] / slope**2))
    return facets
