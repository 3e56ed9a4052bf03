import pytest
import sympy
from checker.building import SAMPLES
from flint import fmpq

import exactspp as spp
from exactspp.model.constants import Constants
from exactspp.model.polynomials import ring
from exactspp.public.real import Real
from exactspp.recognition import closed_forms
from exactspp.recognition.closed_forms import exact_form
from exactspp.recognition.fields import guess_field

(A,) = ring(1).gens()
B, C = ring(2).gens()
X = sympy.Symbol("x")


def around(value):
    middle = fmpq(round(value * 10**4), 10**4)
    return middle - fmpq(1, 10**4), middle + fmpq(1, 10**4)


def solution(equations, *values):
    constants = Constants(0, equations, tuple(map(around, values)))
    assert constants.is_isolated()
    return constants


@pytest.mark.parametrize(
    ("equation", "root", "scalar", "expected"),
    [
        (A**2 - A - 1, -0.6180, A, (1 - sympy.sqrt(5)) / 2),
        (A**3 + 2, -1.2599, A + 1, 1 - sympy.cbrt(2)),
        (A**4 - 4 * A**2 + 2, -0.7654, A, -sympy.sqrt(2 - sympy.sqrt(2))),
        (A**4 - 4 * A**2 + 2, 1.8478, A**2, 2 + sympy.sqrt(2)),
        (A**5 - A - 1, 1.1673, A, sympy.CRootOf(X**5 - X - 1, 0)),
        (A**3 - 3 * A + 1, -1.8794, A, sympy.CRootOf(X**3 - 3 * X + 1, 0)),
        (A**3 - 3 * A + 1, 0.3473, A, sympy.CRootOf(X**3 - 3 * X + 1, 1)),
        (A**3 - 3 * A + 1, 0.3473, A**2 - 2, sympy.CRootOf(X**3 - 3 * X + 1, 0)),
    ],
)
def test_forms_in_a_field(equation, root, scalar, expected):
    number = Real(solution((equation,), root), scalar)
    assert number.exact() == expected == sympy.sympify(exact_form(number).as_text())


def test_an_enclosed_point_of_degree_18():
    number = spp.verify(SAMPLES / "example-6-05.json").points[0].x[0]
    assert (
        exact_form(number).as_text().startswith("CRootOf(")
        and "x**18" in exact_form(number).as_text()
    )
    assert abs(number.exact().evalf(15) - float(number)) < 1e-14


def test_a_low_degree_beside_one_out_of_reach():
    constants = solution((B**23 - B - 1, C**2 - 2), 1.0313, 1.4142)
    assert Real(constants, C + 1).exact() == 1 + sympy.sqrt(2)
    for scalar in (B, B + C):
        assert Real(constants, scalar).exact() is None
        assert exact_form(Real(constants, scalar)) is None


def test_digits_that_only_look_like_a_radical():
    constants = solution((B**2 - 2 - C / 10**2000, C**23 - B), 1.4142, 1.0152)
    assert Real(constants, B).exact() is None


def test_a_guess_at_another_solution_is_not_believed(monkeypatch):
    def mirrored(digits, most_degree):
        return guess_field(lambda bits: [ball.neg(exact=True) for ball in digits(bits)])

    monkeypatch.setattr(closed_forms, "guess_field", mirrored)
    constants = solution((B**2 - 7, B * C - 1), 2.6458, 0.3780)
    assert Real(constants, B).exact() is None
