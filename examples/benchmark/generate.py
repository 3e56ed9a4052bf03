"""Seeded problems: small random ones of every kind, and families that grow."""

from collections.abc import Sequence
from itertools import combinations_with_replacement, pairwise, product
from random import Random

import exactspp as spp

PAIRINGS = tuple(product((spp.simplex, spp.box, spp.ball, spp.sphere), repeat=2))
COEFFICIENTS = (-5, -4, -3, -2, -1, 1, 2, 3, 4, 5)


def random_problem(seed: int) -> spp.Problem:
    """Return a polynomial of degree 2 to 4 in 2 to 4 variables a player, with nothing planted.

    Any 16 consecutive seeds cover every pairing of simplex, box [0, 1]ⁿ, ball and sphere.
    """
    rng = Random(seed)
    x, y = _names("x", rng.randint(2, 4)), _names("y", rng.randint(2, 4))
    degree = rng.randint(2, 4)
    # Every variable has a term of its own, and one that it shares with the opponent.
    monomials = {(v,) for v in x + y}
    monomials |= {(v, rng.choice(y)) for v in x} | {(rng.choice(x), v) for v in y}
    for d in range(2, degree + 1):
        monomials |= set(rng.sample(list(combinations_with_replacement(x + y, d)), len(x + y)))
    objective = " + ".join(_term(rng, monomial) for monomial in sorted(monomials))
    first, second = PAIRINGS[seed % len(PAIRINGS)]
    name = f"seed {seed}: {first.__name__} {len(x)}, {second.__name__} {len(y)}, degree {degree}"
    return spp.Problem(objective, first(x), second(y), name=name)


def with_saddle(variables: int, degree: int, seed: int = 0) -> spp.Problem:
    """Return a problem of even degree on two unit balls, with `variables` ≥ 2 for each player.

    It is convex in x and concave in y, so it has a saddle point.
    """
    rng = Random(seed)
    x, y = _names("x", variables), _names("y", variables)

    def convex(own: Sequence[str]) -> str:
        powers = [f"({u} {rng.choice('+-')} {v})^{degree}" for u, v in _neighbours(own)]
        return " + ".join(powers + [f"{v}^2 + {_term(rng, [v])}" for v in own])

    coupling = " + ".join(_term(rng, (u, v)) for u in x for v in rng.sample(y, 2))
    objective = f"{convex(x)} - ({convex(y)}) + {coupling}"
    name = f"saddle, {variables} + {variables} variables, degree {degree}"
    return spp.Problem(objective, spp.ball(x), spp.ball(y), name=name)


def without_saddle(variables: int, degree: int, seed: int = 0) -> spp.Problem:
    """Return a problem on two unit balls, with `variables` ≥ 2 for each player, that has a gap.

    For |x - y|², min-max is 1 and max-min is 0. A random polynomial of absolute value at most
    1/4 is added, which cannot close that gap.
    """
    rng = Random(seed)
    x, y = _names("x", variables), _names("y", variables)
    distance = " + ".join(f"({u} - {v})^2" for u, v in zip(x, y, strict=True))
    # On the balls, the absolute values of each group of monomials sum to at most 1.
    groups = [[(u, *[v] * (degree - 1)) for u, v in _neighbours(own)] for own in (x, y)]
    noise = " + ".join(_term(rng, monomial) for group in groups for monomial in group)
    objective = f"{distance} + ({noise})/{4 * len(groups) * max(COEFFICIENTS)}"
    name = f"no saddle, {variables} + {variables} variables, degree {degree}"
    return spp.Problem(objective, spp.ball(x), spp.ball(y), name=name)


def matrix_game(size: int, seed: int = 0) -> spp.Problem:
    """Return the zero-sum game of a square matrix with entries from -9 to 9."""
    rng = Random(seed)
    x, y = _names("x", size), _names("y", size)
    objective = " + ".join(f"({rng.randint(-9, 9)})*{u}*{v}" for u in x for v in y)
    name = f"matrix game, {size} × {size}"
    return spp.Problem(objective, spp.simplex(x), spp.simplex(y), name=name)


def chain(variables: int, seed: int = 0) -> spp.Problem:
    """Return w(x) - w'(y) + Σ xᵢyᵢ/200 on two boxes [-2, 2]ⁿ, for two chains of double wells.

    w(v) = Σ vᵢ⁴ - 2vᵢ² + aᵢvᵢ + bᵢvᵢvᵢ₊₁, with aᵢ from -0.9 to 0.9 and bᵢ from -0.5 to 0.5 in
    tenths. The last variable has no link onward. Each player draws its own a and b.
    """
    rng = Random(seed)
    x, y = _names("x", variables), _names("y", variables)

    def wells(own: Sequence[str]) -> str:
        terms = [f"{v}^4 - 2*{v}^2 + ({rng.randint(-9, 9)}/10)*{v}" for v in own]
        terms += [f"({rng.randint(-5, 5)}/10)*{u}*{v}" for u, v in pairwise(own)]
        return " + ".join(terms)

    coupling = " + ".join(f"{u}*{v}" for u, v in zip(x, y, strict=True))
    objective = f"{wells(x)} - ({wells(y)}) + ({coupling})/200"
    name = f"chain, {variables} + {variables} variables"
    return spp.Problem(objective, spp.box(x, -2, 2), spp.box(y, -2, 2), name=name)


def _names(letter: str, count: int) -> list[str]:
    return [f"{letter}{i}" for i in range(1, count + 1)]


def _neighbours(names: Sequence[str]) -> list[tuple[str, str]]:
    return list(zip(names, [*names[1:], names[0]], strict=True))


def _term(rng: Random, monomial: Sequence[str]) -> str:
    return f"({rng.choice(COEFFICIENTS)})*{'*'.join(monomial)}"
