"""Lasserre's relaxations of one polynomial program: (4.6), (4.14) and (4.22)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import comb

import numpy as np
from scipy import sparse

from exactspp import schedule
from exactspp.algebra.monomials import monomials
from exactspp.model.polynomials import Monomial, Poly, terms, variables_of
from exactspp.moments import solvers
from exactspp.moments.extraction import Atoms, extract
from exactspp.moments.sdp import Outcome, Sdp
from exactspp.moments.table import Table, Terms, key, standard_monomials


@dataclass(frozen=True)
class Program:
    """Minimise the objective where the equalities are 0 and the inequalities are ≥ 0."""

    variables: Sequence[int]
    objective: Poly
    equalities: Sequence[Poly]
    inequalities: Sequence[Poly]

    @property
    def least_order(self) -> int:
        """d0 of (4.4)."""
        polys = [self.objective, *self.equalities, *self.inequalities]
        return max(1, *((int(p.total_degree()) + 1) // 2 for p in polys))

    def moments(self, order: int) -> int:
        return comb(len(self.variables) + 2 * order, 2 * order)


@dataclass(frozen=True)
class Relaxed:
    """What one relaxation suggests. None of it is proved."""

    order: int
    outcome: Outcome
    bound: float  # a lower bound on the minimum, if solved
    atoms: Atoms


def hierarchy(program: Program, most_moments: int, steps: int) -> Iterator[Relaxed]:
    """Yield the relaxations of rising order, for as long as they are not too large."""
    for order in range(program.least_order, program.least_order + schedule.MOST_ORDERS):
        if program.moments(order) <= min(most_moments, schedule.MOST_MOMENTS):
            yield relax(program, order, steps)


def relax(program: Program, order: int, steps: int) -> Relaxed:
    """Solve the relaxation of one order, and extract points from its moments."""
    variables = list(program.variables)
    equalities = _independent(program.equalities)
    leaders = [terms(h)[0][0] for h in equalities]
    one: Terms = [(0, 1.0)]
    table = Table()
    table.add(one, one)
    for h in equalities:
        equality = _normalised(h)[0]
        for monomial in monomials(variables, 2 * order - int(h.total_degree())):
            table.add(equality, [(key(monomial), 1.0)])
    zeros, sizes = len(table.starts) - 1, []
    for g in [program.objective**0, *(g for g in program.inequalities if g)]:
        basis = standard_monomials(variables, (2 * order - int(g.total_degree())) // 2, leaders)
        if basis:
            table.add_block(_normalised(g)[0], [[(key(m), 1.0)] for m in basis])
            sizes.append(len(basis))
    if not sizes:  # an equality is a nonzero constant
        return Relaxed(order, Outcome.INFEASIBLE, np.nan, Atoms())
    constant = program.objective.subs(dict.fromkeys(variables_of(program.objective), 0))
    objective, scale = _normalised(program.objective - constant)
    table.add(objective, one)
    matrix = table.matrix()
    offset = np.zeros(matrix.shape[1] - 1)
    offset[0] = -1  # the moment of 1 is 1
    cost = matrix[:, [-1]].toarray().ravel()
    sdp = Sdp(cost, sparse.csr_array(matrix[:, :-1].T), offset, zeros, tuple(sizes))
    solution = solvers.solve(sdp, 1e-6, steps)
    if solution.outcome is not Outcome.SOLVED:
        return Relaxed(order, solution.outcome, np.nan, Atoms())

    def moment(monomial: Monomial) -> float:
        row = table.row_of.get(key(monomial))
        return 0.0 if row is None else solution.y[row]

    bound = scale * float(cost @ solution.y) + sum(map(float, constant.coeffs()))
    return Relaxed(
        order, Outcome.SOLVED, bound, extract(moment, variables, order, program.least_order)
    )


def _independent(equalities: Sequence[Poly]) -> list[Poly]:
    """Return equalities with the same span and distinct leading monomials."""
    by_leader: dict[tuple[int, ...], Poly] = {}
    for h in equalities:
        while h and (other := by_leader.get(h.monomial(0))) is not None:
            h = h - other * (h.leading_coefficient() / other.leading_coefficient())
        if h:
            by_leader[h.monomial(0)] = h
    return list(by_leader.values())


def _normalised(poly: Poly) -> tuple[Terms, float]:
    scale = max(map(abs, poly.coeffs()), default=1)
    return [(key(m), float(c / scale)) for m, c in terms(poly)], float(min(scale, 10**300))
