"""Lasserre's relaxations of one polynomial program: (4.6), (4.14) and (4.22)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import comb

import numpy as np
from flint import fmpq
from scipy import sparse

from exactspp import schedule
from exactspp.algebra.monomials import monomials
from exactspp.model.caching import cached_property
from exactspp.model.polynomials import Monomial, Poly, terms, variables_of
from exactspp.moments import solvers
from exactspp.moments.cliques import SMALL_CLIQUE, ChordalGraph
from exactspp.moments.extraction import Atoms, extract
from exactspp.moments.sdp import Outcome, Sdp
from exactspp.moments.table import Table, Terms, key, standard_monomials

_SAMPLES = 200


@dataclass(frozen=True)
class Program:
    """Minimise the objective where the equalities are 0 and the inequalities are ≥ 0."""

    variables: Sequence[int]
    objective: Poly
    equalities: Sequence[Poly]
    inequalities: Sequence[Poly]
    is_sparse: bool = False  # whether small cliques may stand in for all the variables

    @cached_property
    def graph(self) -> ChordalGraph:
        if not self.is_sparse or len(self.variables) <= SMALL_CLIQUE:
            return ChordalGraph.complete(self.variables)
        polys = self.objective, *self.equalities, *self.inequalities
        objective, *constraints = ([monomial for monomial, _ in terms(p)] for p in polys)
        return ChordalGraph.of_terms(self.variables, constraints, objective)

    @property
    def least_order(self) -> int:
        """d0 of (4.4)."""
        polys = [self.objective, *self.equalities, *self.inequalities]
        return max(1, *((int(p.total_degree()) + 1) // 2 for p in polys))

    def moments(self, order: int) -> list[int]:
        """Return how many each clique has."""
        return [comb(len(clique) + 2 * order, 2 * order) for clique in self.graph.cliques]


@dataclass(frozen=True)
class Relaxed:
    """What one relaxation suggests. None of it is proved."""

    order: int
    outcome: Outcome
    bound: float  # a lower bound on the minimum, if solved
    atoms: Atoms
    samples: Sequence[np.ndarray] = ()  # of a sparse program: rougher guesses, and more of them


def hierarchy(program: Program, most_moments: int, steps: int) -> Iterator[Relaxed]:
    """Yield the relaxations of rising order, for as long as no clique has too many moments."""
    for order in range(program.least_order, program.least_order + schedule.MOST_ORDERS):
        counts = program.moments(order)
        allowed = most_moments * (5 if order == 1 else 1)  # its constraints need no blocks
        if max(counts, default=1) <= allowed and sum(counts) <= schedule.MOST_MOMENTS:
            yield relax(program, order, steps)


def relax(program: Program, order: int, steps: int) -> Relaxed:
    """Solve the relaxation of one order, and extract points from its moments."""
    variables, cliques = list(program.variables), program.graph.cliques
    one: Terms = [(0, 1.0)]
    table = Table()
    table.add(one, one)
    zeros, sizes = _constrain(table, program, order)
    if not sizes:  # an equality is a nonzero constant
        return Relaxed(order, Outcome.INFEASIBLE, np.nan, Atoms())
    constant = program.objective(*[fmpq(0)] * program.objective.context().nvars())
    objective, scale = _normalised(program.objective - constant)
    table.add(objective, one)
    matrix = table.matrix()
    offset = np.zeros(matrix.shape[1] - 1)
    offset[0] = -1  # the moment of 1 is 1
    cost = matrix[:, [-1]].toarray().ravel()
    sdp = Sdp(cost, sparse.csr_array(matrix[:, :-1].T), offset, zeros, tuple(sizes))
    # Along a chain of small blocks SCS converges slowly, and an interior point step is cheap.
    cost_per_clique = solvers.interior_point_cost(sdp.sizes) / len(cliques)
    is_chain = len(cliques) > 1 and cost_per_clique <= schedule.MOST_INTERIOR_POINT_COST / 100
    solution = solvers.solve(sdp, 1e-9 if is_chain else 1e-6, steps)
    if solution.outcome is not Outcome.SOLVED:
        return Relaxed(order, solution.outcome, np.nan, Atoms())

    def moment(monomial: Monomial) -> float:
        row = table.row_of.get(key(monomial))
        return 0.0 if row is None else solution.y[row]

    bound = scale * float(cost @ solution.y) + float(constant)
    atoms = extract(moment, variables, order, program.least_order) if len(cliques) == 1 else Atoms()
    samples = list(program.graph.samples(moment, _SAMPLES)) if program.is_sparse else []
    return Relaxed(order, Outcome.SOLVED, bound, atoms, samples)


def _constrain(table: Table, program: Program, order: int) -> tuple[int, list[int]]:
    """Add the equations and the blocks; return how many equations there are, and the sizes.

    Of a constraint that no clique holds, only the mean counts.
    """
    graph, is_whole = program.graph, len(program.graph.cliques) == 1
    equalities = _independent(program.equalities) if is_whole else program.equalities
    leaders = [terms(h)[0][0] for h in equalities] if is_whole else []
    for h in filter(None, equalities):
        equality = _normalised(h)[0]
        for monomial in monomials(graph.home(variables_of(h)), 2 * order - int(h.total_degree())):
            table.add(equality, [(key(monomial), 1.0)])
    zeros, sizes = len(table.starts) - 1, []
    weights = [(program.objective**0, clique) for clique in graph.cliques]
    weights += [(g, graph.home(variables_of(g))) for g in program.inequalities if g]
    for g, clique in weights:
        if basis := standard_monomials(clique, (2 * order - int(g.total_degree())) // 2, leaders):
            table.add_block(_normalised(g)[0], [[(key(m), 1.0)] for m in basis])
            sizes.append(len(basis))
    return zeros, sizes


def _independent(equalities: Sequence[Poly]) -> list[Poly]:
    """Return equalities with the same span and distinct leading monomials."""
    by_leader: dict[tuple[int, ...], Poly] = {}
    for h in equalities:
        while h and (other := by_leader.get(terms(h)[0][0])) is not None:
            h = h - other * (h.leading_coefficient() / other.leading_coefficient())
        if h:
            by_leader[terms(h)[0][0]] = h
    return list(by_leader.values())


def _normalised(poly: Poly) -> tuple[Terms, float]:
    scale = max(map(abs, poly.coeffs()), default=1)
    return [(key(m), float(c / scale)) for m, c in terms(poly)], float(min(scale, 10**300))
