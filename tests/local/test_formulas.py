import numpy as np
import pytest
from flint import fmpq

import exactspp as spp
from exactspp.local.complementarity import refine_point
from exactspp.local.formulas import numeric_problem
from exactspp.presolve.lifting import Lifting

TEXT = "max(x*y, 1/(3 + x)) + sqrt(2 + x*y) - abs(x - y)^3 + (x - 2)^(1/3)"


def reference(x, y):
    return np.maximum(x * y, 1 / (3 + x)) + np.sqrt(2 + x * y) - abs(x - y) ** 3 + np.cbrt(x - 2)


def numeric_of(text):
    problem = Lifting(spp.Problem(text, spp.cube("x"), spp.cube("y"))).inner_problem
    return numeric_problem(problem), problem.sides


def test_values_and_slopes():
    numeric, sides = numeric_of(TEXT)
    own, theirs = np.random.default_rng(0).uniform(-1, 1, (2, 7, 1))
    for side, function in zip(sides, (reference, lambda y, x: -reference(x, y)), strict=True):
        losses, scale = numeric.losses(side, theirs), float(numeric.scale)
        assert scale * losses.values(own) == pytest.approx(function(own, theirs.T))
        rise = (function(own[0] + 1e-6, theirs) - function(own[0] - 1e-6, theirs)) / 2e-6
        assert scale * losses.jacobian(own[0]) == pytest.approx(rise, abs=1e-6)


def test_a_map_moves_the_opponent():
    numeric, (side, _) = numeric_of(TEXT)
    losses = numeric.map_losses(side, [[numeric.problem.ring.gen(0) / 2]])
    assert float(numeric.scale) * losses.values(np.array([0.6])) == pytest.approx(
        reference(0.6, 0.3)
    )


def test_only_the_kinks_where_a_loss_may_be_least_are_taken_apart():
    numeric, sides = numeric_of("abs(x - y) + max(x, y, x*y) + min(x, y^2)")
    points = np.linspace(-1, 1, 9)[:, None]
    for side, count in zip(sides, (6, 2), strict=True):
        losses = numeric.losses(side, np.array([[0.3]]))
        assert len(losses.smooth) == count
        assert losses.smooth.values(points).max(axis=1) == pytest.approx(
            losses.values(points)[:, 0]
        )


def test_newtons_method_keeps_to_a_kink():
    numeric, _ = numeric_of("max(x^2 + y, (x - 1)^3*x + 1/2 + y) + x/9")
    (root,) = [r.real for r in np.roots([1, -3, 2, -1, 0.5]) if abs(r.imag) < 1e-9 and r.real < 1]
    refined = refine_point(numeric, np.array([root + 1e-8, 1]), 200)
    x, y = refined.point
    assert abs(x**2 - (x - 1) ** 3 * x - fmpq(1, 2)) < fmpq(1, 2**190) and y == 1
