"""What the Lagrangian at a displacement of 0 gives without any semidefinite program.

The facts here are those of `checker.facts.improvement`, whose goal is strict, and any lemmas.
"""

from collections.abc import Sequence
from itertools import combinations
from operator import mul

import numpy as np
from flint import fmpq
from scipy import optimize

from exactspp import schedule
from exactspp.algebra.blocks import multiple
from exactspp.algebra.layout import goal_of
from exactspp.algebra.monomials import Coefficients, coefficients_of, degree_in
from exactspp.algebra.rewriting import replacing
from exactspp.checker.facts import Facts
from exactspp.checker.positivity import is_positive_definite
from exactspp.checker.proofs import Block, Identity
from exactspp.kkt.floats import independent_rows
from exactspp.model.constants import Constants
from exactspp.model.polynomials import Poly, total
from exactspp.prover.identities import scalars
from exactspp.prover.identities.ansatz import relations
from exactspp.prover.identities.tightness import LagrangeMultipliers, Zero


def exact_multipliers(facts: Facts, variables: range) -> LagrangeMultipliers | None:
    """Return multipliers over a field, on the support that nonnegative least squares picks."""
    constants, count = facts.constants, len(facts.equalities)
    zero = constants.ring.constant(0)
    parts, goal = _constraints(facts), coefficients_of(constants, _goal(facts))
    active = [j for j, part in parts.items() if () not in part]
    rows = [[p.get((i,), zero) for p in (*(parts[j] for j in active), goal)] for i in variables]
    found: dict[int, Poly] = {}
    if any(row[-1] for row in rows):
        if not active:
            return None
        numeric = scalars.approx_matrix(constants, rows)
        numeric /= np.abs(numeric).max(axis=0, initial=1e-300)
        signed = np.hstack([numeric[:, :-1], -numeric[:, :count]])  # equalities take either sign
        weights = optimize.nnls(signed, -numeric[:, -1], maxiter=100 * signed.shape[1])[0]
        support = sorted({k % len(active) for k in np.flatnonzero(weights > 1e-13).tolist()})
        kept, chosen = scalars.pivots(numeric[:, support])
        square = [[rows[i][support[k]] for k in chosen] for i in kept]
        solution = scalars.solve(constants, square, [[-rows[i][-1]] for i in kept]) or []
        found = {active[support[k]]: value for k, (value,) in zip(chosen, solution, strict=False)}
    inequalities = {j - count: value for j, value in found.items() if j >= count and value}
    return LagrangeMultipliers(tuple(found.get(j, zero) for j in range(count)), inequalities)


def convex_identity(facts: Facts, lagrange: LagrangeMultipliers) -> Identity | None:
    """Return the identity for a Lagrangian that is zero or a convex quadratic form."""
    constants, first = facts.constants, facts.constants.first
    lagrangian, multipliers = _lagrangian(facts, lagrange), list(lagrange.equalities)
    if degree_in(lagrangian, range(first)) > 2:
        return None
    for relation in sorted(relations(facts), key=lambda r: r.leader):
        if relation.factor.poly.total_degree() == 1 and relation.leader:
            quotient, lagrangian = divmod(lagrangian, relation.factor.poly)
            for number, cofactor in relation.cofactors.items():
                multipliers[number] += quotient * cofactor
    parts = coefficients_of(constants, lagrangian)
    if any(len(monomial) != 2 for monomial in parts):
        return None
    blocks = [multiple(value, j) for j, value in lagrange.inequalities.items()]
    if parts:
        if (square := quadratic_form(constants, parts)) is None:
            return None
        blocks.append(square)
    if not all(is_positive_definite(block.gram, constants) for block in blocks):
        return None
    return Identity((goal_of(facts),), tuple(blocks), tuple(multipliers))


def degeneracy(
    facts: Facts, lagrange: LagrangeMultipliers, variables: range
) -> tuple[list[Zero], list[Zero]]:
    """Return the further zeros and the flat directions that the Hessian's kernel leads to."""
    if len(variables) > schedule.MOST_KERNEL_VARIABLES:
        return [], []
    constants, zero = facts.constants, facts.constants.ring.constant(0)
    parts = _constraints(facts)
    active = {j: [p.get((i,), zero) for i in variables] for j, p in parts.items() if () not in p}
    count = len(facts.equalities)
    normals = [n for j, n in active.items() if j < count or j - count in lagrange.inequalities]
    hessian = _hessian(
        constants, coefficients_of(constants, _lagrangian(facts, lagrange)), variables
    )
    bordered = [[*row, *(n[k] for n in normals)] for k, row in enumerate(hessian)]
    bordered += [[*normal, *[zero] * len(normals)] for normal in normals]
    lines = [v for w in scalars.kernel(constants, bordered) if any(v := w[: len(variables)])]
    zeros = _zeros_along(facts, variables, lines[: schedule.MOST_FLAT_DIRECTIONS])
    # Where the active constraints are independent, a curve in the set follows each tangent.
    normals = list(active.values())
    if lines and len(independent_rows(scalars.approx_matrix(constants, normals))) < len(normals):
        return zeros, []
    return zeros, [
        dict(zip(variables, line, strict=True))
        for line in lines
        if not any(constants.reduce(total(constants.ring, map(mul, line, n))) for n in normals)
    ]


def _zeros_along(facts: Facts, variables: range, lines: list[list[Poly]]) -> list[Zero]:
    sums = [[a + b for a, b in zip(u, v, strict=True)] for u, v in combinations(lines, 2)]
    zeros: list[Zero] = []
    for line in lines + sums:
        for step in (fmpq(1, 2), fmpq(-1, 2), fmpq(1, 16), fmpq(-1, 16)):
            points = [
                {i: c * step / k for i, c in zip(variables, line, strict=True)} for k in (1, 2, 4)
            ]
            if is_zero(facts, points[0]):
                zeros += [point for point in points if is_zero(facts, point)]
                break
    return zeros


def is_zero(facts: Facts, point: Zero) -> bool:
    """Whether the point is feasible and makes the goal exactly 0."""
    constants, at_point = facts.constants, replacing(point)
    constraints = (g for j, g in enumerate(facts.inequalities) if j != goal_of(facts))
    goal = _goal(facts)
    return not any(constants.reduce(at_point(p)) for p in (goal, *facts.equalities)) and all(
        constants.sign(at_point(g)) in (0, 1) for g in constraints
    )


def _goal(facts: Facts) -> Poly:
    return facts.inequalities[goal_of(facts)]


def _constraints(facts: Facts) -> dict[int, Coefficients]:
    """Return all facts but the goal, by their places among the equalities and inequalities."""
    listed, goal = facts.equalities + facts.inequalities, len(facts.equalities) + goal_of(facts)
    return {j: coefficients_of(facts.constants, p) for j, p in enumerate(listed) if j != goal}


def _lagrangian(facts: Facts, lagrange: LagrangeMultipliers) -> Poly:
    return facts.constants.reduce(-_goal(facts) - lagrange.combination(facts))


def _hessian(
    constants: Constants, parts: Coefficients, variables: Sequence[int]
) -> list[list[Poly]]:
    """Return the symmetric matrix of the quadratic part."""
    zero = constants.ring.constant(0)
    return [
        [parts.get((min(i, j), max(i, j)), zero) / (1 if i == j else 2) for j in variables]
        for i in variables
    ]


def quadratic_form(constants: Constants, parts: Coefficients) -> Block | None:
    """Return dᵀ·H·d as a block of full rank: H_PP on the basis d_P + H_PP⁻¹·H_PR·d_R."""
    variables = sorted({i for monomial in parts for i in monomial})
    hessian, symbols = _hessian(constants, parts, variables), constants.ring.gens()
    numeric = scalars.approx_matrix(constants, hessian)
    if np.linalg.eigvalsh(numeric)[0] < -1e-9 * np.abs(numeric).max():
        return None
    everything = list(range(len(variables)))
    ranks = [] if scalars.seems_singular(constants, hessian) else [everything]
    for kept in (*ranks, scalars.pivots(numeric)[1]):
        rest = [j for j in everything if j not in kept]
        square = [[hessian[i][j] for j in kept] for i in kept]
        gram = tuple(tuple(row[: i + 1]) for i, row in enumerate(square))
        if not gram or not is_positive_definite(gram, constants):
            continue
        right = [[hessian[i][j] for j in rest] for i in kept]
        if (shares := scalars.solve(constants, square, right) if rest else right) is None:
            return None
        for i in rest:
            for j in rest:
                through = (
                    hessian[i][k] * row[rest.index(j)] for k, row in zip(kept, shares, strict=True)
                )
                if constants.reduce(hessian[i][j] - total(constants.ring, through)):
                    return None
        basis = tuple(
            sum(
                (s * symbols[variables[j]] for s, j in zip(row, rest, strict=True)),
                symbols[variables[i]],
            )
            for i, row in zip(kept, shares, strict=True)
        )
        return Block((), basis, gram)
    return None
