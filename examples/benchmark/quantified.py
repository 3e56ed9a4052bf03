"""The exact peer: Z3 on the definition of a saddle point, quantifiers and all."""

import math
import time
from collections.abc import Sequence

import sympy
import z3
from outcome import Outcome

import exactspp as spp


def solve(problem: spp.Problem, time_limit: float) -> Outcome:
    """Decide whether some (x, y) has F(x, v) ≤ F(x, y) ≤ F(u, y) for all u in X and v in Y."""
    first, second = problem.minimize, problem.maximize
    x, u = (z3.RealVector(letter, len(first.variables)) for letter in "xu")
    y, v = (z3.RealVector(letter, len(second.variables)) for letter in "yv")
    value, after_u, after_v = (
        _expression(problem.objective, first.variables + second.variables, point)
        for point in (x + y, u + y, x + v)
    )
    solver = z3.SolverFor("NRA")
    solver.set(timeout=math.ceil(1000 * time_limit))
    solver.add(_inside(first, x), z3.ForAll(u, z3.Implies(_inside(first, u), value <= after_u)))
    solver.add(_inside(second, y), z3.ForAll(v, z3.Implies(_inside(second, v), after_v <= value)))
    start = time.perf_counter()
    answer = solver.check()
    seconds = time.perf_counter() - start
    if answer == z3.unknown:
        return Outcome("undecided", seconds, reason=solver.reason_unknown())
    return Outcome("saddle" if answer == z3.sat else "no_saddle", seconds)


def _inside(domain: spp.Domain, point: Sequence[z3.ArithRef]) -> z3.BoolRef:
    sides = [(c.rel_op, _expression(c.lhs, domain.variables, point)) for c in domain.constraints]
    return z3.And([side == 0 if relation == "==" else side >= 0 for relation, side in sides])


def _expression(
    polynomial: sympy.Expr, variables: Sequence[sympy.Symbol], point: Sequence[z3.ArithRef]
) -> z3.ArithRef:
    terms = []
    for powers, coefficient in sympy.Poly(polynomial, *variables).terms():
        factors = [v for v, p in zip(point, powers, strict=True) for _ in range(p)]
        terms.append(math.prod(factors, start=z3.RealVal(str(coefficient))))
    return z3.Sum(terms)
