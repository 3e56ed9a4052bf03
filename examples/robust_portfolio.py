"""The portfolio that is best against the worst error in its data (Example 6.11).

The cost is xᵀ(Q + δQ)x - (μ + δμ)ᵀx, and each entry of δμ and δQ may be as large as 0.1.
"""

import sympy

import exactspp as spp

Q = sympy.Matrix([[5, -4, -2], [-4, 13, 10], [-2, 10, 8]])
mu = sympy.Matrix([0, -1, 3])

x = sympy.Matrix(sympy.symbols("x1:4"))
d_mu = sympy.Matrix(sympy.symbols("m1:4"))
q11, q12, q13, q22, q23, q33 = triangle = sympy.symbols("q11 q12 q13 q22 q23 q33")
d_Q = sympy.Matrix([[q11, q12, q13], [q12, q22, q23], [q13, q23, q33]])

problem = spp.Problem(
    x.T * (Q + d_Q) * x - (mu + d_mu).T * x,
    minimize=spp.box(x, -0.5, 0.5),
    maximize=spp.box([d_mu, triangle], -0.1, 0.1),
)
result = spp.solve(problem)

point = result.points[0]
worst = {v: c.exact() for v, c in zip(problem.maximize.variables, point.y, strict=True)}
print("Portfolio:", [c.exact() for c in point.x])
print("Worst error in the mean:", list(d_mu.subs(worst)))
print("Worst error in the covariance:", d_Q.subs(worst).tolist())
print("Cost at worst:", result.value.exact())
