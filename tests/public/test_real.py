import pickle
from fractions import Fraction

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
    box = (fmpq(1030, 1000), fmpq(1031, 1000))
    zero = Real(Constants(0, (B**23 - 2, B**2 - C**2), (box, box)), B - C)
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
