import random

import numpy as np
import pytest
from flint import fmpq

import exactspp as spp
from exactspp.algebra.evaluation import approx_place
from exactspp.kkt.floats import vector
from exactspp.local.columns import Columns, applied
from exactspp.model.definitions import Definition, Operation

STEP = fmpq(1, 2**40)
SHAPES = [
    "({} + {})",
    "({} - 0.3*{})",
    "-{}*{}",
    "{}/(2 + ({})^2)",
    "({})^3",
    "(1 + abs({}))^(-2)",
    "(1 + ({})^2)^0.7",
    "({} - 1/7)^(2/3)",
    "({} + 1/7)^(3/5)",
    "sqrt(3 + abs({}))",
    "max({}, {}, -1/2)",
    "min({}, {})",
]


def formula(draw, depth):
    if not depth:
        return draw.choice(["x", "y", "z", "(x*y - 2*z^2)", "(x^3 + 0.25)"])
    return draw.choice(SHAPES).format(formula(draw, depth - 1), formula(draw, depth - 1))


def programs(text):
    """Return the problem, with programs for F as it was written and multiplied out."""
    problem = spp.Problem(text, spp.space(["x", "y", "z"]))
    graph = problem.graph
    columns = Columns(problem.width(), problem.numbered, graph.nodes)
    forms = [*columns.formulas([graph.objective]), columns.polynomial(problem.polynomial)]
    return problem, [columns.program([form], range(3)) for form in forms]


def precise(problem, point, *directions):
    """Return F, or its derivative along some axes by differences in 300 bits."""
    if not directions:
        return problem.polynomial(*approx_place(problem, point, 300))
    axis, *rest = directions
    ends = ([c + s * (i == axis) for i, c in enumerate(point)] for s in (STEP, -STEP))
    after, before = (precise(problem, end, *rest) for end in ends)
    return (after - before) / (2 * STEP)


@pytest.mark.parametrize("seed", range(30))
def test_both_forms_have_the_values_and_derivatives_of_exact_arithmetic(seed):
    problem, forms = programs(formula(random.Random(seed), 3))
    points = np.random.default_rng(seed).uniform(-1, 1, (3, 3))
    exact = list(map(vector, points))
    values = [[float(precise(problem, p))] for p in exact]
    slopes = [[[float(precise(problem, p, i)) for i in range(3)]] for p in exact]
    curvatures = [[float(precise(problem, exact[0], i, j)) for i in range(3)] for j in range(3)]
    for program in forms:
        assert np.allclose(program.values(points), values, 1e-9, 1e-9)
        assert np.allclose(program.values(points[0]), values[0], 1e-9, 1e-9)
        assert np.allclose(program.jacobian(points), slopes, 1e-8, 1e-8)
        assert np.allclose(program.jacobian(points[0]), slopes[0], 1e-8, 1e-8)
        assert np.allclose(program.hessian(points[0], np.ones(1)), curvatures, 1e-7, 1e-7)
        assert (abs(program.values(points) - values) <= 1e-13 * program.roundings(points)).all()


def test_a_power_of_a_difference_does_not_cancel():
    _, (written, plain) = programs("(x - 1000)^8")
    point = np.array([[1000.5, 0, 0]])
    assert written.values(point) == 0.5**8 and written.jacobian(point)[0, 0, 0] == 8 * 0.5**7
    assert abs(plain.values(point) - 0.5**8) > 1e-3
    assert plain.roundings(point) > 1e20 * written.roundings(point)


def test_a_fractional_power_is_one_column():
    _, (written, plain) = programs("x^0.67*y^(-0.71)")
    assert len(written.layers) == 1 and written.outputs.monomials.degree == 2
    assert plain.outputs.monomials.degree > 60


def test_long_numbers_cancel_before_they_are_rounded():
    _, forms = programs("(1e400*x + 1e400)/(1e400*y + 2e400)")
    assert [program.values(np.array([1.0, 2, 0]))[0] for program in forms] == [0.5, 0.5]


def test_a_negative_radicand_counts_as_zero_and_has_a_slope_that_leads_back():
    root = Definition(Operation.ROOT, (), 2)
    assert applied(root, np.array([[-1e-9], [4]])).tolist() == [0, 2]
    for program in programs("sqrt(x)")[1]:
        assert program.jacobian(np.array([-0.25, 0, 0]))[0, 0] == 1
