import catalogue
import numpy as np
import pytest
from flint import fmpq

import exactspp as spp
from exactspp.kkt.refinement import pin, refine_by_path
from exactspp.local.complementarity import approx_central_point, approx_kkt_point, refine_point
from exactspp.local.problem import FloatProblem


def numeric(objective, *constraints):
    return FloatProblem(spp.Problem(objective, spp.Domain(["a", "b"], constraints)))


@pytest.mark.parametrize("name", ["example-6-05", "example-6-07", "example-6-08", "example-6-09"])
def test_four_decimals_become_thirty(name):
    problem, answer = catalogue.problem(name), catalogue.PAPER[name]
    view = FloatProblem(problem)
    refined = refine_point(view, approx_kkt_point(view, np.array(answer["points"][0], float)), 256)
    whole, _, decimals = answer["value"].partition(".")
    value = fmpq(int(whole + decimals), 10 ** len(decimals))
    assert abs(problem.polynomial(*refined.point) - value) < fmpq(1, 10**30)


def test_the_central_path_solves_a_matrix_game():
    view = FloatProblem(catalogue.problem("oneill-game"))
    point = approx_central_point(view, np.full(8, 0.1))
    assert sorted(point) == pytest.approx([0.2] * 6 + [0.4] * 2)


@pytest.mark.parametrize(("offset", "active"), [("+", ((0, 0),)), ("-", ())])
def test_a_bound_is_active_or_not_by_a_hair(offset, active):
    view = numeric(f"(a - (1 {offset} 1e-40))^2 + b^2", "a <= 1")
    assert refine_point(view, np.array([1.0, 0.0]), 512).active == active


def test_the_path_in_high_precision_breaks_a_tie():
    view = numeric("a + (1 + 1e-40)*b", "a + b == 1", "a >= 0", "b >= 0")
    a, b = refine_by_path(view.problem, np.array([0.5, 0.5]), 512).point
    assert abs(a - 1) + abs(b) < fmpq(2) ** -400


def test_a_point_of_a_continuum_is_pinned_to_simple_coordinates():
    refined = refine_point(numeric("(a + 2*b - 1)^2"), np.array([0.2468, 0.3766]), 256)
    pinned = pin(refined, 0.5, lambda _: True)
    (i,) = pinned.pinned
    assert pinned.point[i] == 0


def test_a_rational_root_is_exact_and_a_near_miss_is_not_taken_for_it():
    start = np.array([1 / 3, 0.0])
    assert refine_point(numeric("(3*a - 1)^2 + b^2"), start, 256).point == (fmpq(1, 3), 0)
    a, _ = refine_point(numeric("(3*a - 1 - 3e-30)^2 + b^2"), start, 256).point
    assert abs(a - fmpq(1, 3) - fmpq(1, 10**30)) < fmpq(2) ** -250
