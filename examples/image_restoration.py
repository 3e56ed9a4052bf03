"""Restoring a blurred, noisy picture by total variation, as in the paper's introduction.

The picture x minimises ½‖Bx - z‖² plus a weight times the sum of its jumps between neighbouring
pixels. That sum is a maximum of xᵀAy over a box, so x is half of a saddle point of
F = xᵀAy + ½‖Bx - z‖².
"""

from fractions import Fraction

import numpy as np
import sympy

import exactspp as spp

observed = np.array(
    [
        [0.1, 0.2, 0.9, 0.8],
        [0.0, 0.3, 0.7, 1.0],
        [0.2, 0.1, 0.8, 0.9],
    ]
)
weight = 0.1

rows, columns = observed.shape
pixels = np.eye(observed.size, dtype=int).reshape(-1, rows, columns)
# Each column of A is the jump across one edge. B mixes 1/20 of each neighbour into a pixel.
A = np.hstack([np.diff(pixels, axis=axis).reshape(observed.size, -1) for axis in (1, 2)])
B = np.eye(observed.size, dtype=int) - Fraction(1, 20) * (A @ A.T)

x, y = sympy.symarray("x", A.shape[0]), sympy.symarray("y", A.shape[1])
residual = B @ x - observed.ravel()
problem = spp.Problem(
    x @ A @ y + np.sum(residual**2) * Fraction(1, 2),
    minimize=spp.box(x, 0, 1),
    maximize=spp.box(y, -weight, weight),
)
result = spp.solve(problem)

restored = np.array(result.points[0].x, dtype=float).reshape(rows, columns)
print("Restored picture:", restored.round(4), sep="\n")
print("Least energy:", result.value.exact())
