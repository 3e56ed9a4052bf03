"""A saddle point on unbounded, nonconvex sets, exactly and to 1,000 digits (Example 6.9)."""

import sympy

import exactspp as spp

x1, x2, x3 = x = sympy.symbols("x1:4")
y1, y2, y3 = y = sympy.symbols("y1:4")
problem = spp.Problem(
    x1**3 * y1 + x2**3 * y2 + x3**3 * y3 - 3 * x1 * x2 * x3 - y1**2 - 2 * y2**2 - 3 * y3**2,
    minimize=spp.Domain(x, [x1 >= 0, x1 * x2 >= 1, x2 * x3 >= 1]),
    maximize=spp.Domain(y, [y1 >= 0, y1 * y2 >= 1, y2 * y3 >= 1]),
)
result = spp.solve(problem)

point = result.points[0]
for name, number in zip(["F", *x, *y], [result.value, *point.x, *point.y], strict=True):
    print(f"{name} = {number.exact()}\n  = {number.decimal(1000)}")
