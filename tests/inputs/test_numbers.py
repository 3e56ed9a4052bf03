import random
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy
from flint import fmpq

from exactspp.inputs.numbers import to_rational
from exactspp.model.errors import InputError, LimitError


@pytest.mark.parametrize(
    "value",
    [
        *(0.1, "0.1", " 1e-1 ", "1/10", Fraction(1, 10), Decimal("0.10"), fmpq(1, 10)),
        *(np.float64(0.1), np.float32(0.1), np.array(0.1), np.array([[0.1]], dtype=np.float32)),
        *(mpmath.mpf("0.1"), sympy.Float(0.1), sympy.Float("0.1", 50), sympy.Rational(1, 10)),
        sympy.Matrix([0.1]),
    ],
    ids=repr,
)
def test_one_tenth(value):
    assert to_rational(value) == fmpq(1, 10)


def test_integers_and_signs():
    values = [np.int8(-3), "−3", "-6/2", -3.0, sympy.Integer(-3), sympy.Float(-3), mpmath.mpf(-3)]
    assert [to_rational(value) for value in values] == [-3] * len(values)
    assert to_rational(sympy.Float(0)) == 0


def test_binary_floats_agree_with_python():
    rng = random.Random(0)
    values = [rng.uniform(-1, 1) * 10.0 ** rng.randint(-40, 40) for _ in range(300)]
    for value in [*values, 0.1 + 0.2, 1e23, 1e22, *(2.0**k for k in range(-70, 70))]:
        assert to_rational(sympy.Float(value)) == to_rational(value), value


@pytest.mark.parametrize(
    "value",
    [
        *(True, np.True_, None, 1j, [1], np.ones(2), "", "1,5", "1/0", "x", float("nan")),
        *(np.inf, mpmath.inf, Decimal("NaN"), sympy.oo, sympy.pi, sympy.sqrt(2), sympy.nan),
    ],
    ids=repr,
)
def test_refuses(value):
    with pytest.raises(InputError):
        to_rational(value)


def test_limits():
    for value in ("1e999999999", Decimal("1e-999999"), mpmath.mpf("1e999999999")):
        with pytest.raises(LimitError):
            to_rational(value)


def test_print_options_do_not_change_a_float():
    floats = [np.float64(0.1) + 0.2, np.float32(1) / 3, np.float16(0.1), np.float64(1e-300)]
    meant = [fmpq(30000000000000004, 10**17), fmpq(33333334, 10**8), fmpq(1, 10), fmpq(1, 10**300)]
    with np.printoptions(legacy="1.13", precision=2):
        assert list(map(to_rational, floats)) == meant


@pytest.mark.parametrize("dps", [3, 15, 100])
def test_the_precision_of_mpmath_does_not_change_a_float(dps):
    with mpmath.workdps(50):
        floats = [mpmath.mpf("0.1"), mpmath.mpf(0.1), mpmath.mpf(1025)]
    with mpmath.workdps(dps):
        assert list(map(to_rational, floats)) == [fmpq(1, 10), fmpq(1, 10), 1025]
