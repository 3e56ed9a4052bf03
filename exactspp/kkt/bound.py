"""The bound M of Theorem 3.4 on the iterations of Algorithm 3.1."""

from collections import Counter
from math import comb

from flint import fmpz_poly

from exactspp.algebra.monomials import degree_in
from exactspp.kkt.inverse import require_polynomial
from exactspp.model.statement import Side, Statement


def iteration_bound(problem: Statement) -> int:
    """Return M of (3.7), with a₀ and b₀ the degrees of F in x and in y.

    It bounds the KKT points, and so the iterations, if F and the constraints are generic for
    their degrees. For other problems it is only the value of the formula.

    >>> spp.iteration_bound(spp.Problem("x*y", spp.space("x"), spp.space("y")))
    4
    """
    require_polynomial(problem, "The iteration bound")
    # The sum s is a coefficient of a product of geometric series. So M is the coefficient of
    # tⁿ⁺ᵐ in 1/(1 - (a₀ + b₀)·t) times one series for each player.
    length = problem.size + 1
    series = _geometric(
        sum(degree_in(problem.polynomial, s.variables) for s in problem.sides), length
    )
    for side in problem.sides:
        series = series.mul_low(_active_sets(side, length), length)
    return int(series[problem.size])


def _active_sets(side: Side, length: int) -> fmpz_poly:
    """Return the sum, over the sets of at most n constraints, of Π aᵢ·t/(1 - aᵢ·t)."""
    most = len(side.variables)
    by_size = [fmpz_poly(1)]
    for degree, count in Counter(degree_in(g, side.variables) for g in side.constraints).items():
        factor, power = _geometric(degree, length) - 1, fmpz_poly(1)
        grown = [fmpz_poly(0)] * (min(len(by_size) - 1 + count, most) + 1)
        for taken in range(min(count, most) + 1):
            for size, series in enumerate(by_size[: len(grown) - taken]):
                grown[size + taken] += comb(count, taken) * series.mul_low(power, length)
            power = power.mul_low(factor, length)
        by_size = grown
    return sum(by_size, fmpz_poly(0))


def _geometric(ratio: int, length: int) -> fmpz_poly:
    """Return the first terms of 1/(1 - ratio·t)."""
    return fmpz_poly([ratio**k for k in range(length)])
