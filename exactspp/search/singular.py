"""Exact forms of a point at which the constraints may be singular, so that Newton's method fails.

A cusp, a crossing or a point of tangency mostly has simple coordinates. Fix those, and the rest
of the problem is regular again.
"""

from collections.abc import Iterator
from dataclasses import replace
from operator import methodcaller

import numpy as np
from flint import fmpq

from exactspp.algebra.evaluation import approx_place
from exactspp.kkt.floats import Vector, magnitude, vector
from exactspp.kkt.refinement import Refined, pin
from exactspp.local.complementarity import approx_kkt_point, refine_point
from exactspp.local.formulas import numeric_problem
from exactspp.model.polynomials import rational, variables_of
from exactspp.model.statement import Side, Statement
from exactspp.recognition.rationals import simplest_near
from exactspp.search.state import SearchState

_DISTANCES = (1e-9, 1e-6, 1e-4, 1e-3, 2e-2)
_VANISHING = fmpq(1, 10**7)


def snapped(state: SearchState, point: np.ndarray, reach: float) -> Iterator[Refined | Vector]:
    """Yield exactly feasible points within about `reach`, the nearest first."""
    seen, singular = [], singular_variables(state, point)
    for distance in (d for d in _DISTANCES if d <= reach):
        simple = [simplest_near(float(value), distance) for value in point]
        short = {i for i, value in enumerate(simple) if int(value.q) ** 2 * distance < 0.2}
        for chosen in (short, short & singular):
            fixed = {i: simple[i] for i in chosen}
            if not fixed or fixed in seen:
                continue
            seen.append(fixed)
            x, y = (_restricted(side, fixed, state.problem) for side in state.sides)
            if x is None or y is None:
                continue
            if len(fixed) == len(point):
                yield tuple(simple)
                continue
            problem, fix = state.problem, methodcaller("subs", fixed)
            definitions = tuple(definition.mapped(fix) for definition in problem.definitions)
            rest = replace(problem, sides=(x, y), definitions=definitions, written=None)
            numeric = numeric_problem(rest)
            start = np.array([float(fixed.get(i, value)) for i, value in enumerate(point)])
            rough = approx_kkt_point(numeric, start)
            if refined := None if rough is None else refine_point(numeric, rough, state.bits):
                yield pin(refined, reach, lambda _: True)


def singular_variables(state: SearchState, point: np.ndarray) -> set[int]:
    """Return the variables of active constraints whose gradients are nearly dependent.

    So are those under a root that is nearly zero.
    """
    found = _under_vanishing_roots(state.problem, point)
    for side, own in zip(state.sides, state.numeric.split(point), strict=True):
        constraints = state.numeric.constraints[side.index]
        active = np.flatnonzero(np.abs(constraints.values(own)) < 1e-4)
        if all(side.constraints[j].total_degree() <= 1 for j in active):
            continue
        gradients = constraints.jacobian_rows(own, active)
        values, vectors = np.linalg.eigh(gradients @ gradients.T)
        involved = np.abs(vectors[:, values < 1e-3]).max(axis=1, initial=0) > 1e-2
        culprits = [side.constraints[j] for j in active[involved]]
        if any(g.total_degree() > 1 for g in culprits):  # linear ones always have multipliers
            found.update(*map(variables_of, culprits))
    return found


def _under_vanishing_roots(problem: Statement, point: np.ndarray) -> set[int]:
    if not any(d.degree for d in problem.definitions) or not np.isfinite(point).all():
        return set()
    place, found = approx_place(problem, vector(point), 64), set[int]()
    for i, definition in reversed(problem.numbered.items()) if place else ():
        radicand = definition.arguments[0] / magnitude(definition.arguments[0])
        if i in found or (place and definition.degree and abs(radicand(*place)) < _VANISHING):
            found |= definition.uses
    return {i for i in found if i < problem.size}


def _restricted(side: Side, fixed: dict[int, fmpq], problem: Statement) -> Side | None:
    """Return the side with some variables fixed, or None if that violates a constraint."""
    equalities, inequalities = (
        [g.subs(fixed) for g in group] for group in (side.equalities, side.inequalities)
    )
    if any(h.is_constant() and h for h in equalities) or any(
        g.is_constant() and rational(g) < 0 for g in inequalities
    ):
        return None
    pins = [problem.ring.gen(i) - value for i, value in fixed.items() if i in side.variables]
    return replace(
        side,
        equalities=(*pins, *(h for h in equalities if h)),
        inequalities=tuple(g for g in inequalities if not g.is_constant()),
    )
