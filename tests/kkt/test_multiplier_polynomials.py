from pathlib import Path

import pytest
import sympy

from exactspp.inputs.domain import ball, box, cube, orthant, simplex, sphere
from exactspp.public.multipliers import multipliers
from exactspp.public.problem import Problem, load

PAPER = Path(__file__).parents[2] / "examples" / "paper"
x, y = sympy.symbols("x1:4"), sympy.symbols("y1:4")
F = x[0] ** 2 * y[1] + x[1] * x[2] * y[0] ** 2 - 3 * x[2] * y[2] + x[0] * x[1]


def slopes(objective, v):
    """Return the pairs (vᵢ, ∂F/∂vᵢ), and vᵀ∇F."""
    pairs = [(t, objective.diff(t)) for t in v]
    return pairs, sum(t * d for t, d in pairs)


def expanded(values):
    return tuple(map(sympy.expand, values))


@pytest.mark.parametrize(
    ("build", "formula"),
    [
        (simplex, lambda pairs, radial: [radial] + [d - radial for _, d in pairs]),
        (cube, lambda pairs, _: [-t * d / 2 for t, d in pairs]),
        (box, lambda pairs, _: [(1 - t) * d for t, d in pairs] + [-t * d for t, d in pairs]),
        (ball, lambda _, radial: [-radial / 2]),
        (sphere, lambda _, radial: [-radial / 2]),
        (orthant, lambda pairs, _: [d for _, d in pairs]),
    ],
)
def test_formulas_6_1_to_6_5(build, formula):
    found = multipliers(Problem(F, build(x), build(y)))
    assert found.lam == expanded(formula(*slopes(F, x)))
    assert found.mu == expanded(formula(*slopes(F, y)))
    for product in (found.G1 * found.G, found.H1 * found.H):
        assert product.expand() == sympy.eye(len(found.lam))


def test_example_6_6():
    problem = load(PAPER / "example-6-06.toml")
    pairs, radial = slopes(problem.objective, x)
    assert multipliers(problem).lam == expanded([radial / 2] + [d - t * radial for t, d in pairs])


def test_example_6_9():
    problem = load(PAPER / "example-6-09.toml")
    ((x1, d1), (x2, d2), _), _ = slopes(problem.objective, x)
    assert multipliers(problem).lam == expanded([(1 - x1 * x2) * d1, x1 * d1, x2 * d2 - x1 * d1])


def test_without_a_maximiser():
    t = sympy.Symbol("t", real=True)
    found = multipliers(Problem(t**2, orthant(t)))
    assert (found.lam, found.mu, found.H1.shape) == ((2 * t,), (), (0, 0))
