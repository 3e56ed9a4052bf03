"""Whether a Lagrangian has a duality gap, and how wide it is.

Minimise f over the unit square, subject to x₁ + x₂ ≤ 3/2. With L = f + y·(x₁ + x₂ - 3/2) and
y ≥ 0, min-max is the primal value and max-min the dual value. A saddle point of L is an optimum
with its multiplier, and rules out a gap.
"""

from fractions import Fraction

import sympy

import exactspp as spp

x1, x2, y = sympy.symbols("x1 x2 y")


def lagrangian(f: sympy.Expr) -> spp.Problem:
    excess = x1 + x2 - Fraction(3, 2)
    return spp.Problem(f + y * excess, minimize=spp.box([x1, x2]), maximize=spp.orthant(y))


convex = spp.solve(lagrangian((x1 - 1) ** 2 + (x2 - 1) ** 2))
print(f"Convex f: {convex.status}, value {convex.value}, multiplier {convex.points[0].y[0]}")

problem = lagrangian(-(x1**2) - x2**2)
concave = spp.solve(problem)
print(f"Concave f: {concave.status}")

bounds = spp.bounds(problem, tolerance="1e-4")
primal, dual = bounds.minmax, bounds.maxmin
print(f"  {float(primal.lower)} <= primal value <= {float(primal.upper)}")
print(f"  {float(dual.lower)} <= dual value <= {float(dual.upper)}")
print(f"  The gap is at least {float(primal.lower - dual.upper)}.")
