"""Squares as the user wrote them, which may be all that a proof needs.

With e(d) = q(x* + d) - q(x*) for each polynomial q that was squared, the gain is often
-Σ weight·e², less a convex quadratic form. That takes no solver, whatever the degree, the ties and
the Hessian.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from flint import fmpq

from exactspp.algebra.blocks import square
from exactspp.algebra.cofactors import dropped, with_cofactors
from exactspp.algebra.layout import goal_of
from exactspp.algebra.linear import ONE, LinearSystem, Row
from exactspp.algebra.monomials import coefficients_of
from exactspp.algebra.rewriting import replacing
from exactspp.checker.derivation import Derivation
from exactspp.checker.errors import InvalidCertificate
from exactspp.checker.facts import Facts
from exactspp.checker.proofs import Identity
from exactspp.model import limits
from exactspp.model.budget import Budget
from exactspp.model.constants import Constants
from exactspp.model.errors import LimitError
from exactspp.model.graph import Node, Power, Terms, below
from exactspp.model.numerals import value_of
from exactspp.model.polynomials import (
    Monomial,
    Poly,
    embed,
    fingerprint,
    rational,
    terms,
    total,
    variables_of,
)
from exactspp.model.statement import Side, Statement
from exactspp.prover.identities.tightness import LagrangeMultipliers
from exactspp.prover.lagrangian import convex_identity

_Weighted = list[tuple[fmpq, Poly]]


def squared_parts(problem: Statement) -> list[Poly]:
    """Return the q whose squares a polynomial F was written with; none if it has only monomials."""
    graph = problem.written
    if graph is None or problem.definitions:
        return []
    # A power is read when its base ends, so this is the order of writing.
    numbers = below(graph.nodes, [graph.objective])
    numbers.sort(key=lambda k: max(graph.nodes[k].arguments, default=k))
    nodes = [graph.nodes[k] for k in numbers]
    if not any(_half_exponent(node) for node in nodes):
        return []
    derivation = Derivation(graph.nodes, problem.ring, {}, Budget(limits.READ_BYTES))
    symbols, found = problem.ring.gens(), []
    for node in nodes:
        if isinstance(node, Terms):
            powers = (pair for _, factors in node.terms for pair in Counter(factors).items())
            found += [symbols[i] ** (k // 2) for i, k in powers if k % 2 == 0]
        elif isinstance(node, Power) and (half := _half_exponent(node)):
            with suppress(InvalidCertificate, LimitError):  # a part that has cancelled
                found.append(derivation.formula(node.base) ** half)
    return [q for q in found if not q.is_constant()]


def residuals(problem: Statement) -> list[Poly]:
    """Return the q if a lone player's loss was written as a constant plus Σ weight·q²."""
    if (alone := problem.lone_player) is None or not (squared := squared_parts(problem)):
        return []
    found = _weighted(Constants(problem.size), alone.sign * problem.polynomial, squared, 0)
    return [q for _, q in found or ()]


def written_identity(
    problem: Statement,
    side: Side,
    facts: Facts,
    point: Sequence[Poly],
    lagrange: LagrangeMultipliers,
) -> Identity | None:
    """Refute the facts of `checker.facts.improvement` by the written squares."""
    constants, ring, goal = facts.constants, facts.constants.ring, goal_of(facts)
    displaced = replacing({i: point[i] + ring.gen(i) for i in side.variables})
    at_point = replacing({i: point[i] for i in side.variables})
    for weighted in _decompositions(problem, side, constants, point):
        parts, blocks, cofactors = [facts.inequalities[goal]], [], []
        for weight, q in weighted:
            value = at_point(q)
            change = displaced(q) - value
            blocks.append(square(change, weight=weight))
            parts.append(weight * change * change)
            # An enclosure shows that its equation is zero, but not a multiple of it.
            if not constants.is_field and (ratios := dropped(constants, value)):
                cofactors.append({j: 2 * weight * ratio * change for j, ratio in ratios.items()})
                parts.append(2 * weight * value * change)
        inequalities = list(facts.inequalities)
        inequalities[goal] = total(ring, parts)
        rest = replace(facts, inequalities=tuple(inequalities))
        if identity := convex_identity(rest, lagrange):
            whole = replace(identity, blocks=(*blocks, *identity.blocks))
            return with_cofactors(facts, whole, *cofactors) if cofactors else whole
    return None


def _half_exponent(node: Node) -> int:
    """Return k for a power 2·k with a positive whole k, and 0 for any other node."""
    half = value_of(node.exponent) / 2 if isinstance(node, Power) else fmpq(0)
    return max(int(half.p), 0) if half.q == 1 else 0


def _decompositions(
    problem: Statement, side: Side, constants: Constants, point: Sequence[Poly]
) -> Iterator[_Weighted]:
    """Yield squares that match all of the player's loss, and then its terms above degree 2."""
    if not (squared := squared_parts(problem)):
        return
    fixed = replacing({i: point[i] for i in problem.opponent(side).variables})
    at_point = replacing({i: point[i] for i in side.variables})
    centred = []
    for q in (fixed(embed(q, constants.ring)) for q in squared):
        if not q.is_constant() and max(variables_of(q)) < constants.first:
            value = constants.reduce(at_point(q))
            centred.append(q - value if value.is_constant() else q)
    loss = constants.reduce(side.sign * fixed(embed(problem.polynomial, constants.ring)))
    for degree in (0, 2):
        if found := _weighted(constants, loss, centred, degree):
            yield found


def _weighted(
    constants: Constants, loss: Poly, squared: Sequence[Poly], degree: int
) -> _Weighted | None:
    """Return positive weights under which the squares have the loss's terms above a degree."""
    distinct = {
        fingerprint(q / q.leading_coefficient()): q
        for q in squared
        if 2 * q.total_degree() > degree
    }
    polys, rows = list(distinct.values()), defaultdict[Monomial, Row](dict)
    for k, q in enumerate(polys):
        for monomial, coefficient in terms(q * q):
            if len(monomial) > degree:
                rows[monomial][k] = coefficient
    for monomial, scalar in coefficients_of(constants, loss).items():
        if len(monomial) > degree:
            if monomial not in rows or not scalar.is_constant():
                return None
            rows[monomial][ONE] = -rational(scalar)
    equations = LinearSystem(rows.values())
    if not equations.is_consistent:
        return None
    weights = equations.solution({k: fmpq(0) for k in {*range(len(polys))} - equations.bound})
    if any(weight < 0 for weight in weights.values()):
        return None
    return [(weights[k], q) for k, q in enumerate(polys) if weights[k]]
