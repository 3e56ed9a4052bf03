"""Other coordinates, another order and redundant constraints change no status and no value."""

import random

import catalogue
import pytest
import sympy

import exactspp as spp

NAMES = [
    "example-6-01-i",
    "example-6-01-ii",
    "example-6-02-i",
    "example-6-02-ii",
    "example-6-03-i",
    "example-6-05",
]
SIZES = [sympy.Rational(1, 10), sympy.Rational(1, 2), 1, 3, 20]


def random_problem(rng):
    """A cubic game, or a minimum, on a simplex, a box or a ball in two variables."""
    sides = [sympy.symbols(f"{letter}1:3") for letter in "xy"[: rng.choice([1, 2, 2])]]
    variables = [v for side in sides for v in side]
    factors = (rng.choices(variables, k=rng.randint(1, 3)) for _ in range(8))
    objective = sum(rng.choice([-3, -2, -1, 1, 2, 3]) * sympy.prod(f) for f in factors)
    return spp.Problem(
        objective, *(rng.choice([spp.simplex, spp.cube, spp.ball])(s) for s in sides)
    )


def disguised(problem, rng):
    """Every set here lies in the cube [-1, 1]ⁿ, which gives the redundant constraints."""
    images, domains = {}, []
    for letter, side in zip("uv", filter(None, [problem.minimize, problem.maximize]), strict=False):
        count = len(side.variables)
        new, matrix = sympy.symbols(f"{letter}:{count}"), sympy.zeros(count)
        while not matrix.det():
            matrix = sympy.Matrix(count, count, lambda *_: rng.randint(-2, 2))
        moved = matrix * sympy.Matrix([rng.choice(SIZES) * u + rng.randint(-9, 9) for u in new])
        images |= dict(zip(side.variables, moved, strict=True))
        slopes = [rng.randint(-2, 2) or 1 for _ in new]
        slant = sum(s * v for s, v in zip(slopes, side.variables, strict=True))
        redundant = [
            slant <= sum(map(abs, slopes)) * rng.choice([1, 2, 1000]),
            sum(v**2 for v in side.variables) <= count * rng.choice([1, 100]),
            rng.choice(side.constraints),
        ]
        constraints = [*side.constraints, *rng.sample(redundant, rng.randint(1, 2))]
        rng.shuffle(constraints)
        domains.append(spp.Domain(new, [c.xreplace(images) for c in constraints]))
    return spp.Problem(problem.objective.xreplace(images), *domains)


def assert_invariant(problem, rng):
    plain, other = spp.solve(problem), spp.solve(disguised(problem, rng), time_limit=60)
    assert other.status == plain.status != "undecided", other.reason
    if plain.value is not None:
        assert abs(other.value.interval(50)[0] - plain.value.interval(50)[0]) < 1e-40


@pytest.mark.parametrize("name", NAMES)
def test_the_papers_examples(name):
    assert_invariant(catalogue.problem(name), random.Random(name))


@pytest.mark.parametrize("seed", [*range(12), 124, 144, 175, 188, 196])
def test_random_problems(seed):
    rng = random.Random(seed)
    assert_invariant(random_problem(rng), rng)
