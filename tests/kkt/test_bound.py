import random
from itertools import combinations, combinations_with_replacement
from math import comb, prod

from exactspp.inputs.domain import Domain, orthant
from exactspp.kkt.bound import iteration_bound
from exactspp.public.problem import Problem


def by_the_formula(n, m, objective_degrees, a, b):
    def subsets(degrees, most):
        return [subset for r in range(most + 1) for subset in combinations(degrees, r)]

    return sum(
        prod(p + q) * prod(powers)
        for p in subsets(a, n)
        for q in subsets(b, m)
        for powers in combinations_with_replacement(
            (sum(objective_degrees), *p, *q), n + m - len(p + q)
        )
    )


def domain(letter, size, degrees):
    return Domain([f"{letter}{i}" for i in range(size)], [f"{letter}0^{d} <= 1" for d in degrees])


def test_agrees_with_the_formula():
    rng = random.Random(0)
    for _ in range(60):
        n, m, a0, b0 = (rng.randint(1, 3) for _ in range(4))
        a, b = ([rng.randint(1, 3) for _ in range(rng.randint(0, 5))] for _ in range(2))
        problem = Problem(f"x0^{a0} + y0^{b0}", domain("x", n, a), domain("y", m, b))
        assert iteration_bound(problem) == by_the_formula(n, m, (a0, b0), a, b)


def test_many_constraints():
    # With all degrees 1, a set of r constraints adds the ways to write n - r as r + 1 parts.
    problem = Problem("x0", orthant([f"x{i}" for i in range(200)]))
    assert iteration_bound(problem) == comb(400, 200)
