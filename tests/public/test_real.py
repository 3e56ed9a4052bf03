import math
import operator
import pickle
from decimal import Decimal
from fractions import Fraction
from itertools import product

import flint
import mpmath
import numpy as np
import pytest
import sympy
from checker.building import SAMPLES
from flint import fmpq

import exactspp as spp
from exactspp.model.constants import Constants
from exactspp.model.digits import decimal_text, rational_text
from exactspp.model.polynomials import ring
from exactspp.public.real import Real
from exactspp.recognition.closed_forms import exact_form

(A,) = ring(1).gens()
B, C = ring(2).gens()
BOX = (fmpq(4, 3), fmpq(3, 2))
FIELD = Constants(0, (A**2 - 2,), (BOX,))
SYSTEM = Constants(0, (B**2 - 2, B * C - 1), (BOX, (fmpq(2, 3), fmpq(3, 4))))
ROOT_TWO = [Real(FIELD, A), Real(SYSTEM, 2 * C)]
FAR_BOX = (fmpq(1030, 1000), fmpq(1031, 1000))
FAR = Constants(0, (B**23 - 2, C**46 - 4), (FAR_BOX, FAR_BOX))  # has no exact form in reach
RELATIONS = operator.lt, operator.le, operator.eq, operator.ne, operator.ge, operator.gt


def numbers_of(name):
    claim = spp.verify(SAMPLES / f"{name}.json")
    return claim.value, claim.points[0].x, claim.points[0].y


@pytest.mark.parametrize("number", ROOT_TWO)
def test_every_view_of_a_root(number):
    assert float(number) == 2**0.5
    assert number.exact() == sympy.sqrt(2) and exact_form(number).as_text() == "sqrt(2)"
    assert (number.decimal(5), repr(number)) == ("1.4142", "Real(1.41421356237309...)")
    for digits in (1, np.int64(30), 5000):
        low, high = number.interval(digits)
        assert low**2 < 2 < high**2 and high - low < Fraction(1, 10 ** int(digits))
        value = number.digits(digits)
        with mpmath.workdps(digits + 20):
            assert abs(value - mpmath.sqrt(2)) < mpmath.mpf(10) ** -int(digits)


def test_a_rational_is_exact():
    third = Real(FIELD, A**2 / 6)
    assert third.interval() == (Fraction(1, 3),) * 2 and third.exact() == sympy.Rational(1, 3)
    assert (str(third), exact_form(third).as_text(), third.decimal(3)) == ("1/3", "1/3", "0.333")


def test_a_rational_may_be_longer_than_python_prints():
    number = Real(FIELD, A**0 * fmpq(10**5000 + 1, 3))
    assert len(exact_form(number).as_text()) == 5003 and number.exact().q == 3
    assert str(number) == "3.33333333333333...e4999"


@pytest.mark.parametrize("zero", [Real(FIELD, A**2 - 2), Real(SYSTEM, B - 2 * C)])
def test_an_exact_zero(zero):
    assert zero.interval() == (0, 0) and zero.exact() == 0 and zero.decimal(10) == "0"
    assert float(zero) == 0 and zero.digits(10) == 0


@pytest.mark.parametrize(("constants", "root"), [(FIELD, A), (SYSTEM, B)])
def test_cancellation_costs_no_digits(constants, root):
    near = fmpq(flint.fmpz(2 * 10**4000).isqrt(), 10**2000)
    low, high = Real(constants, root - near).interval(20)
    assert 0 < low < high < Fraction(1, 10**2000) and (high - low) * 10**20 < low


def test_a_zero_out_of_reach_is_not_called_zero():
    zero = Real(FAR, B - C)
    low, high = zero.interval()
    assert low < 0 < high and zero.exact() is None and float(zero) == 0
    assert zero.decimal(10).startswith("0e-") and str(zero) == "0.000000000000000..."
    with pytest.raises(spp.LimitError, match="not proved to be zero"):
        zero.digits(10)


@pytest.mark.parametrize("number", ROOT_TWO)
def test_pickling_after_use(number):
    number.exact()
    copy = pickle.loads(pickle.dumps(number))
    assert copy.decimal(100) == number.decimal(100) and copy.exact() == sympy.sqrt(2)


def test_the_callers_precision_is_neither_used_nor_changed(monkeypatch):
    monkeypatch.setattr(flint.ctx, "prec", 7)
    with mpmath.workprec(11):
        _, (x,), (y,) = numbers_of("saddle-enclosure")
        assert float(y) == 2**0.5 and x.exact() is not None
        digits = y.digits(50)
        assert (flint.ctx.prec, mpmath.mp.prec) == (7, 11)
    assert mpmath.nstr(digits, 30) == "1.41421356237309504880168872421"


@pytest.mark.parametrize("digits", [0, -1, 2.0, "3", True, None, 10**9])
def test_bad_digits(digits):
    for method in (Real.digits, Real.interval, Real.decimal):
        with pytest.raises(spp.InputError):
            method(ROOT_TWO[0], digits)


def test_example_6_9_in_radicals_and_to_10000_digits():
    value, x, y = numbers_of("example-6-09")
    assert value.exact() == -1 - 2 * sympy.sqrt(6)
    with mpmath.workdps(10_020):
        scale, t = mpmath.cbrt(2), mpmath.root(mpmath.mpf(3) / 2, 12)
        for number, true in zip(x + y, [scale, scale / t, scale * t, 1, t**3, t**-3], strict=True):
            assert abs(number.digits(10_000) - true) < mpmath.mpf(10) ** -10_000


def test_example_6_5_is_stationary_to_10000_digits():
    _, x, y = numbers_of("example-6-05")
    with mpmath.workdps(10_020):
        u, v = ([number.digits(10_000) for number in point] for point in (x, y))
        errors = [2 * (i + 1) * u[i] * v[i] - 1 for i in range(3)] + [sum(t * t for t in v) - 1]
        assert max(map(abs, errors)) < mpmath.mpf(10) ** -9_998


@pytest.mark.parametrize(
    ("value", "digits", "text"),
    [
        (fmpq(9996, 1000), 3, "10.0"),
        (fmpq(-1, 400), 2, "-0.0025"),
        (fmpq(12345), 2, "1.2e4"),
        (fmpq(1, 10**9), 1, "1e-9"),
        (fmpq(120), 3, "120"),
    ],
)
def test_decimal_text(value, digits, text):
    assert decimal_text(value, digits) == text


def test_rational_text_is_exact():
    for q in (1, 3, 8, 128, 125, 1000, 3000, 10**12, 2**70):
        for p in (-7, 1, 1001, 10**20 + 1):
            assert Fraction(rational_text(Fraction(p, q))) == Fraction(p, q)


def test_a_tiny_difference_of_two_constants_has_its_digits():
    hair = fmpq(1, 10**3000)
    tiny = Real(Constants(0, (B**2 - 2, C**2 - 2 - hair), (BOX, BOX)), C - B)
    assert mpmath.nstr(tiny.digits(10), 8) == tiny.decimal(8) == "3.5355339e-3001"


def rational(p, q=1):
    return Real(FIELD, A**0 * fmpq(p, q))


def assert_order(first, second, sign):
    for relation in RELATIONS:
        assert relation(first, second) is relation(sign, 0)
        if not isinstance(second, sympy.Expr) or second.is_Rational:  # else SymPy answers
            assert bool(relation(second, first)) is relation(0, sign)


@pytest.mark.parametrize("half", [rational(1, 2), Real(SYSTEM, C**2)])
@pytest.mark.parametrize(
    "kind",
    [float, Fraction, Decimal, np.float32, np.float64, mpmath.mpf, sympy.Rational, sympy.Float],
)
def test_a_rational_compares_with_every_kind_of_number(half, kind):
    for other, sign in ("0.25", 1), ("0.5", 0), ("3", -1):
        assert_order(half, kind(other), sign)
    assert hash(half) == hash(0.5) and {0.5: "found"}[half] == "found"


@pytest.mark.parametrize("zero", [rational(0), Real(SYSTEM, B - 2 * C)])
def test_zero_is_false_and_equal_to_zero(zero):
    assert zero == 0 == np.int64(0) and not zero and hash(zero) == 0
    assert (abs(zero), round(zero), int(zero), f"{zero:.2e}") == (0, 0, 0, "0.00e+00")
    assert ROOT_TWO[0] and -ROOT_TWO[1]


def test_a_float_is_the_binary_fraction_that_it_is():
    assert_order(rational(1, 10), 0.1, -1)
    assert_order(ROOT_TWO[0], 2**0.5, -1)
    for infinity in math.inf, sympy.oo, mpmath.inf, Decimal("inf"):
        assert ROOT_TWO[0] < infinity and ROOT_TWO[0] > -infinity
    assert [relation(ROOT_TWO[0], math.nan) for relation in RELATIONS].count(True) == 1


def test_one_number_in_two_forms_is_equal_and_its_conjugate_is_not():
    first, second = ROOT_TWO
    assert_order(first, second, 0)
    assert_order(-first, second, -1)
    assert len({first, second, abs(-second), sympy.sqrt(2)}) == 1


@pytest.mark.parametrize("number", ROOT_TWO)
def test_a_difference_beyond_thousands_of_digits_is_seen(number):
    below = Fraction(math.isqrt(2 * 10**12000), 10**6000)
    assert_order(number, below, 1)
    assert_order(number, Real(FIELD, A + fmpq(1, 10**6000)), -1)


@pytest.mark.parametrize(
    ("formula", "sign"),
    [
        ("sqrt(2)", 0),
        ("sqrt(3 + 2*sqrt(2)) - 1", 0),
        ("1/(sqrt(2) - 1) - 1", 0),
        ("CRootOf(x**3 - 3*x - 1, 2) + CRootOf(x**3 - 3*x + 1, 0) + sqrt(2)", 0),
        ("2*cos(pi/8)**2*2 - 2", 0),
        ("sqrt(2) + 10**-500", -1),
        ("sqrt(2) - pi/10**500", 1),
        ("-sqrt(2)", 1),
        ("0.5*sqrt(8)", 0),
        ("GoldenRatio", -1),
        ("exp(1/3)", 1),
    ],
)
def test_sympy_numbers_are_compared_by_value(formula, sign):
    for number in ROOT_TWO:
        assert_order(number, sympy.sympify(formula), sign)


def test_what_is_no_real_number_is_unequal_and_has_no_order():
    for other in "1", None, sympy.I, sympy.Symbol("x"), (1,):
        assert rational(1) != other
    with pytest.raises(TypeError):
        sorted([rational(1), "1"])
    with pytest.raises(spp.LimitError, match="no rigorous real enclosure"):
        assert rational(1) < sympy.zeta(3)


def test_an_equality_out_of_reach_is_an_error_and_no_guess():
    zero, root, twin = Real(FAR, B - C), Real(FAR, B), Real(FAR, C)
    for question in lambda: zero == 0, lambda: bool(zero), lambda: root <= twin, lambda: abs(zero):
        with pytest.raises(spp.LimitError, match="cannot be decided"):
            question()
    with pytest.raises(spp.LimitError, match=r"r\.decimal"):
        sympy.sympify(root)
    with pytest.raises(spp.LimitError, match="no known digit"):
        format(zero, ".3e")
    assert (f"{zero:.3f}", round(zero), int(zero)) == ("0.000", 0, 0)
    assert -1e-300 < zero < 1e-300 and sympy.Integer(1) < root < sympy.sqrt(2)


def test_a_number_without_a_form_equals_itself_in_another_box_but_not_at_another_solution():
    root = Real(FAR, C)
    wide = (fmpq(10299, 10000), fmpq(10312, 10000))
    again = Real(Constants(0, FAR.equations, (wide, wide)), C)
    assert root == again == pickle.loads(pickle.dumps(root)) and hash(root) == hash(again)
    assert root != Real(Constants(0, FAR.equations, (wide, (-wide[1], -wide[0]))), C)


def test_a_claim_equals_the_same_one_checked_again():
    first, second = (spp.verify(SAMPLES / "example-6-05.json") for _ in range(2))
    assert first.value == second.value and first.points == second.points and first == second


def test_sympify_is_exact():
    assert sympy.sympify(ROOT_TWO[1]) == sympy.sqrt(2)
    assert ROOT_TWO[0] * sympy.sqrt(2) == sympy.Integer(3) - rational(1) == 2
    assert sympy.Symbol("x").subs("x", rational(1, 3)) == sympy.Rational(1, 3)


def test_arithmetic_is_refused_with_the_cure():
    for operation in operator.add, operator.sub, operator.mul, operator.truediv, operator.pow:
        for pair in (ROOT_TWO[0], 2), (0.5, ROOT_TWO[0]), ROOT_TWO:
            with pytest.raises(TypeError, match=r"r\.exact\(\)"):
                operation(*pair)


def test_rounding_is_exact_and_half_to_even():
    hair = fmpq(1, 10**50)
    assert [round(rational(k, 2)) for k in (-3, -1, 1, 3, 5)] == [-2, 0, 0, 2, 2]
    assert round(Real(SYSTEM, C**2)) == 0 and round(Real(SYSTEM, C**2 + hair)) == 1
    assert round(ROOT_TWO[0], 3) == 1.414 and round(rational(1250), -2) == 1200
    assert round(ROOT_TWO[1], 22) == Decimal("1.4142135623730950488017")
    for number, below in (Real(SYSTEM, 2 * C**2 - hair), 0), (Real(SYSTEM, -4 * C**2 - hair), -3):
        assert (math.floor(number), math.ceil(number)) == (below, below + 1)
        assert int(number) == math.trunc(number) == below + (below < 0)
    assert math.floor(Real(SYSTEM, 2 * C**2)) == math.ceil(Real(SYSTEM, 2 * C**2)) == 1


def test_formats_are_those_of_a_float_that_is_exact():
    values = 0.0, 0.5, -2.5, 9.9996, 100.0, -1234567.875, 2.0**-14, -(2.0**-20), 2.0**70, 99999.5
    kinds = ".0f", ".3f", "f", ".2e", "E", ".0e", "g", ".3g", "#.4g", ".5", ".3", ".1%", "z.1f"
    for value, head, kind in product(values, ("", "+", "*^14", "<12", "012", " 9"), kinds):
        specification = kind if kind[0] in "#z" else head + kind
        number = rational(*value.as_integer_ratio())
        assert format(number, specification) == format(value, specification), specification
    assert (
        f"{rational(1234567):,.1f} {rational(1, 3):>5} {rational(1, 3)}" == "1,234,567.0   1/3 1/3"
    )
    assert f"{ROOT_TWO[1]:.30f}" == "1.414213562373095048801688724210"
    assert len(f"{ROOT_TWO[0]:.5000f}") == 5002
    with pytest.raises(ValueError, match="not a format"):
        format(rational(1), "d")
