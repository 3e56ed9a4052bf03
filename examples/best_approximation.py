"""The cubic that is nearest to 1/(1 + t) on [0, 1], with its error to 50 digits.

Chebyshev found that error in closed form: (3 - 2√2)³/4.
"""

import sympy

import exactspp as spp

t, c = sympy.Symbol("t"), sympy.symbols("c0:4")
error = abs(1 / (1 + t) - sum(c[k] * t**k for k in range(4)))
problem = spp.Problem(error, minimize=spp.space(c), maximize=spp.box(t, 0, 1))

result = spp.bounds(problem, only="minmax", tolerance="1e-53")
print(result)
