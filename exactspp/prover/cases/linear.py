"""A cell's linear relaxation, with each monomial free, and the identity that its dual gives."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from math import prod
from operator import attrgetter

import numpy as np
from flint import fmpq
from scipy import sparse

from exactspp.algebra.drafts import Contradiction, Inequality, Sum, Term
from exactspp.algebra.monomials import coefficients_of
from exactspp.algebra.numbering import FactList
from exactspp.algebra.rewriting import replacing
from exactspp.algebra.univariate import reduced_in_field
from exactspp.checker.facts import Facts
from exactspp.kkt.floats import Polys
from exactspp.model.constants import Constants
from exactspp.model.polynomials import Monomial, Poly, total
from exactspp.moments.linear import LinearProgram
from exactspp.prover.cases.cells import Cell
from exactspp.prover.cases.rows import FloatPoly, Row, Rows
from exactspp.prover.goal import Goal
from exactspp.prover.identities.ansatz import Factor
from exactspp.prover.identities.scalars import approx_floats
from exactspp.recognition.rationals import decimal_near, exactly

_PENALTY = 1000  # for violating a constraint, against the slack of the cuts
_NOISE = 1e-12  # of a coefficient, relative to the terms that it is the sum of
_THIN = 1e-7  # a bound by less than this share of its terms is not trusted
_NUDGE = fmpq(1, 2**80)
_Piece = tuple[Poly, Monomial, Monomial]  # a weight, and the axes of lower and of upper bounds


@dataclass(frozen=True)
class Bound:
    """A cell's relaxation. With weights, their sum of the rows stays below -1 in the cell."""

    point: np.ndarray  # in the unit cube
    errors: np.ndarray  # how much of the relaxation's weakness lies with each axis
    weights: dict[Row, fmpq]  # for the facts as they stand, and bounds of slope 1


class LinearRelaxation:
    """The linear programs of all cells, for facts whose inequalities from `first` on are cuts."""

    def __init__(self, facts: Facts, variables: range, first: int) -> None:
        self._start, self._first_cut = variables.start, 1 + len(facts.equalities) + first
        self._scales = [fmpq(1)]
        equalities, inequalities = (
            self._read(facts.constants, p) for p in (facts.equalities, facts.inequalities)
        )
        self._rows = Rows(len(variables), equalities, inequalities)

    @property
    def cost(self) -> float:
        return self._rows.cost

    def bound(self, facts: Facts, low: np.ndarray, widths: np.ndarray) -> Bound | None:
        """Maximise the least cut over a cell's relaxation. The facts may have gained cuts."""
        rows = self._rows
        if fresh := (facts.equalities + facts.inequalities)[len(self._scales) - 1 :]:
            rows.extend(self._read(facts.constants, fresh))
        matrix, sizes, summands = rows.in_cell(low, widths)
        if (found := self._solved(matrix)) is None:
            return None
        moments, duals = found
        point, combined = moments[1 : len(low) + 1], matrix.T @ duals
        gaps = (
            abs(matrix).T
            @ (duals * (rows.owners > 0))
            * abs(moments - rows.monomials.values(point))
        )
        errors = Polys(gaps[None], rows.monomials).jacobian(np.ones(len(low)))[0]
        room, spread = -combined[0] - combined[1:].clip(0).sum(), (abs(matrix).T @ duals).sum()
        if not room > _NOISE * duals @ summands + _THIN * spread:
            return Bound(point, errors, {})
        weights, accuracy = {}, exactly(float(room / spread / 8))
        for k in np.flatnonzero(duals).tolist():
            row = rows.rows[k]
            size = sizes[k] * prod(widths[[*row.lower, *row.upper]].clip(1e-30))
            weight = exactly(float(duals[k] / room)) / exactly(float(size)) / self._scales[row.poly]
            weights[row] = decimal_near(2 * weight, weight * accuracy)
        return Bound(point, errors, weights)

    def _solved(self, matrix: sparse.csr_array) -> tuple[np.ndarray, np.ndarray] | None:
        """Return moments and duals. Two more unknowns are the least cut and the worst violation."""
        is_cut = np.array([row == Row(row.poly) for row in self._rows.rows])
        is_cut &= self._rows.owners >= self._first_cut
        extra = np.column_stack([-1.0 * is_cut, (self._rows.owners > 0) & ~is_cut])
        cost, ends = np.zeros(matrix.shape[1] + 1), np.tile([0.0, 1], (matrix.shape[1] + 1, 1))
        cost[-2:], ends[-2:] = (-1, _PENALTY), [[-np.inf, 1e4], [0, np.inf]]
        table = sparse.hstack([matrix[:, 1:], sparse.csr_array(extra)], format="csr")
        offset = matrix[:, [0]].toarray().ravel()
        program = LinearProgram(table, offset, low=ends[:, 0], high=ends[:, 1], presolve=False)
        if (vertex := program.approx_minimum(cost)) is None:
            return None
        duals = vertex.multipliers
        return np.append(1, vertex.point[:-2]), np.where(duals > 1e-12, duals, 0)

    def _read(self, constants: Constants, polys: Sequence[Poly]) -> list[FloatPoly]:
        factors = [Factor(constants, poly) for poly in polys]
        self._scales += [factor.scale for factor in factors]
        return [
            {tuple(i - self._start for i in m): c for m, c in f.floats.items()} for f in factors
        ]


def linear_identity(goal: Goal, given: FactList, cell: Cell, bound: Bound) -> Contradiction | None:
    """Add up the weighted rows, and let further products of bounds take up exactly what is left."""
    facts = given.facts
    ring, count, variables = facts.constants.ring, len(facts.equalities), goal.side.variables
    one, widths = ring.constant(1), [stop.value - start.value for start, stop in cell.ends]
    # The sum is computed in the distances from the lower ends.
    heights = {
        i: p - low.value
        for i, p, (low, _) in zip(variables, goal.positions, cell.ends, strict=True)
    }
    inward = replacing({i: 2 * ring.gen(i) - height for i, height in heights.items()})
    cofactors, weights = defaultdict(list), defaultdict[tuple[Inequality, ...], Poly](int)

    def take(weight: Poly, lower: Monomial, upper: Monomial, *others: Inequality) -> None:
        ends = [cell.ends[k][0] for k in lower] + [cell.ends[k][1] for k in upper]
        factors = [*others, *(end.fact for end in ends if end.fact is not None)]
        weights[tuple(sorted(factors, key=attrgetter("birth")))] += weight / prod(
            end.slope for end in ends
        )

    for row, weight in bound.weights.items():
        sides = [ring.gen(variables[k]) for k in row.lower]
        sides += [widths[k] - ring.gen(variables[k]) for k in row.upper]
        cofactors[row.poly].append(prod(sides, start=row.sign * weight * one))
        if row.poly == 0:
            take(weight * one, row.lower, row.upper)
        elif row.poly > count:
            take(weight * one, row.lower, row.upper, given.inequalities[row.poly - count - 1])
    polys = (one, *facts.equalities, *facts.inequalities)
    rest = one + total(ring, (total(ring, c) * inward(polys[j]) for j, c in cofactors.items()))
    if (pieces := _opposite(facts.constants, rest, variables.start, widths)) is None:
        return None
    for piece in pieces:
        take(*piece)
    terms = (Term.multiple(weight, *factors) for factors, weight in weights.items())
    multipliers = map(replacing(heights), (total(ring, cofactors[j + 1]) for j in range(count)))
    return Contradiction((), Sum.of(terms, zip(given.equalities, multipliers, strict=True)))


def _opposite(
    constants: Constants, poly: Poly, start: int, widths: Sequence[fmpq]
) -> list[_Piece] | None:
    """Return products of bounds whose sum is -poly, from the highest terms down.

    A positive term c·m·v is met by c·m·(width - v), which leaves c·width·m.
    """
    parts, pieces = coefficients_of(constants, reduced_in_field(constants, poly)), list[_Piece]()
    for degree in reversed(range(max(map(len, parts), default=0) + 1)):
        layer = {m: scalar for m, scalar in parts.items() if len(m) == degree and scalar}
        values = approx_floats(constants, list(layer.values()))
        for (monomial, scalar), value in zip(layer.items(), values, strict=True):
            axes, excess = tuple(i - start for i in monomial), scalar
            if value < 0:
                pieces.append((-scalar, axes, ()))
                continue
            if not monomial:
                return None
            if not value:  # it may be a zero that the checker cannot see
                pieces.append((constants.ring.constant(_NUDGE), axes, ()))
                excess = scalar + _NUDGE
            pieces.append((excess, axes[:-1], axes[-1:]))
            parts[monomial[:-1]] = parts.get(monomial[:-1], 0) + excess * widths[axes[-1]]
    return pieces
