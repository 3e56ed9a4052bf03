"""The Nash equilibria of a zero-sum game with quadratic payoffs (Example 6.10).

The first player earns xᵀA₁x + yᵀA₂y + xᵀBy from the second. Both choose probability vectors.
"""

import numpy as np
import sympy

import exactspp as spp

A1 = np.array(
    [
        [-4, 4, 0, 3, -4],
        [3, 4, 3, -4, -5],
        [-3, 0, -2, 0, 4],
        [-4, -4, -1, 3, -5],
        [4, 1, -3, 0, -5],
    ]
)
A2 = np.array(
    [
        [-4, 4, 1, 0, 1],
        [-2, -4, 2, -3, 1],
        [-3, 1, 1, 4, 4],
        [3, -4, 0, 1, -2],
        [-1, -3, -1, 3, -2],
    ]
)
B = np.array(
    [
        [-2, -4, -2, -5, 3],
        [0, 0, 2, 4, 2],
        [0, -4, -1, -5, 3],
        [1, -3, -4, 0, -3],
        [3, -1, -5, 4, -4],
    ]
)

x, y = np.array(sympy.symbols("x1:6")), np.array(sympy.symbols("y1:6"))
profit = x @ A1 @ x + y @ A2 @ y + x @ B @ y
result = spp.solve(spp.Problem(-profit, minimize=spp.simplex(x), maximize=spp.simplex(y)))

print("The first player's profit:", -result.value.exact())
for point in result.points:
    print("Equilibrium: x =", [c.exact() for c in point.x], "y =", [c.exact() for c in point.y])
