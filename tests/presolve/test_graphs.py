import pickle

import numpy as np
import pytest

import exactspp as spp
from exactspp.algebra.evaluation import approx_place
from exactspp.kkt.floats import floats, vector
from exactspp.local.columns import Columns
from exactspp.presolve.lifting import liftings
from exactspp.presolve.lowering import Lowering
from exactspp.presolve.presolved import presolve
from exactspp.prover.written import residuals

FAR = ["100 <= x <= 102", "1 <= y <= 3"]


def forms(problem):
    return [presolve(Lowering(lifting)) for lifting in liftings(problem)]


@pytest.mark.parametrize(
    ("objective", "constraints"),
    [
        ("x^3*y - 2*x*y + y^4", FAR),
        ("(x - 101)^4 + (x*y - 3)^2", [*FAR, "(x - 100*y)^3 <= y^2"]),
        ("(x + y)^4 + x", ["0 <= x + y <= 1", "0 <= x - y <= 1/1000"]),
        ("(x - y)^4", [*FAR, "(x - 50*y)^2 <= 0"]),
        ("x^0.3/y + (sqrt(x) - y)^4", [*FAR, "y^(-1.5) + x/y >= 40"]),
        ("abs(x - 101) + abs(x - 101)^2 + max(x, y^3, 1)/y", [*FAR, "abs(y - 2) <= 1/2"]),
    ],
)
def test_the_inner_graph_has_the_values_of_the_inner_polynomials(objective, constraints):
    for form in forms(spp.Problem(objective, spp.Domain(["x", "y"], constraints))):
        inner, graph = form.inner, form.inner.written
        columns = Columns(inner.width(), inner.numbered, graph.nodes)
        values = [*columns.formulas([graph.objective]), *map(columns.constraint, graph.links(0))]
        point = form.inner_point(vector(np.array([100.7, 2.3])), 200)
        place = approx_place(inner, point, 200)
        exact = [inner.polynomial(*place), *(g(*point) for g in inner.sides[0].constraints)]
        found = columns.program(values, range(inner.size)).values(floats(point))
        assert found == pytest.approx(floats(exact), rel=1e-9, abs=1e-7)


def test_a_plain_polynomial_in_other_units_needs_no_graph():
    (form,) = forms(spp.Problem("x^3*y + y^4", spp.box(["x", "y"], -1000, 1000)))
    assert not form.coordinates.is_plain and form.inner.written is None


def test_a_formula_that_the_checker_cannot_derive_is_left_to_the_polynomials():
    problem = spp.Problem("abs(x) + y^2 + 0*abs(y)", spp.cube(["x", "y"]))
    assert float(spp.solve(problem).value) == 0
    assert forms(problem)[0].inner.written is None


def test_squares_survive_a_shift_that_turns_them_into_monomials():
    (form,) = forms(spp.Problem("(x - 101)^8 + y^2", spp.Domain(["x", "y"], ["100 <= x <= 102"])))
    u, v = form.inner.ring.gens()
    assert residuals(form.inner) == [u**4, v]


def test_an_old_pickle_keeps_its_squares():
    problem = spp.Problem("(x - y^3)^2 + (y - 1)^2", spp.space(["x", "y"]))
    x, y = problem.ring.gens()
    del vars(problem)["written"]
    vars(problem)["squared"] = (x - y**3, y - 1)
    old = pickle.loads(pickle.dumps(problem))
    assert "(" not in str(old)
    assert residuals(forms(old)[0].inner) == [x - y**3, y - 1]
