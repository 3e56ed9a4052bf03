"""In many variables, descents and Newton's method are sparse."""

import numpy as np
import pytest

import exactspp as spp
from exactspp.local.complementarity import approx_central_point, approx_kkt_point
from exactspp.local.problem import FloatProblem
from exactspp.local.region import Region

SIZE = 320
X = [f"x{i}" for i in range(SIZE)]
TARGET = np.arange(SIZE) % 7 - 3.0
DISTANCE = " + ".join(f"({x} - ({t:g}))^2" for x, t in zip(X, TARGET, strict=True))
TOP = TARGET == 3


@pytest.mark.parametrize(
    ("domain", "nearest"),
    [
        (spp.cube, TARGET.clip(-1, 1)),
        (spp.sphere, TARGET / np.linalg.norm(TARGET)),
        (spp.simplex, TOP / TOP.sum()),
    ],
)
def test_the_nearest_point_of_a_set_is_found(domain, nearest):
    problem = spp.Problem(DISTANCE, domain(X))
    numeric, side = FloatProblem(problem), problem.sides[0]
    with np.errstate(all="ignore"):
        region = Region(numeric, side)
        assert numeric.violation(side, region.samples).max() < 1e-9
        found = region.minima(numeric.losses(side, np.zeros((1, 0))), 1)[0].point
    assert found == pytest.approx(nearest, abs=1e-6)
    assert approx_kkt_point(numeric, found + 1e-5) == pytest.approx(nearest, abs=1e-9)


def test_the_largest_of_several_losses_is_minimised():
    objective = " + ".join(f"({x} - y)^2" for x in X)
    problem = spp.Problem(objective, spp.cube(X), spp.space(["y"]))
    numeric, side = FloatProblem(problem), problem.sides[0]
    losses = numeric.losses(side, np.array([[-0.5], [0.1], [1.0]]))
    with np.errstate(all="ignore"):
        found = Region(numeric, side).descend(losses, np.zeros(SIZE))
    assert found.point == pytest.approx(np.full(SIZE, 0.25), abs=1e-6)


def test_the_central_path_of_a_large_convex_problem():
    point = approx_central_point(
        FloatProblem(spp.Problem(DISTANCE, spp.ball(X))), np.full(SIZE, 0.01)
    )
    assert point == pytest.approx(TARGET / np.linalg.norm(TARGET), abs=1e-8)
