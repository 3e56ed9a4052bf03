import pytest
from flint import fmpq, fmpz
from prover.goals import ENCLOSED, FIELD, ONE, RATIONALS, ROOT, TWO, U

from exactspp.prover.identities import scalars


def test_an_inverse_in_a_field_but_not_of_an_enclosed_number():
    assert scalars.inverse(FIELD, 1 + ROOT) == ROOT - 1
    assert not scalars.is_invertible(ENCLOSED, TWO) and scalars.is_invertible(ENCLOSED, U**0)


def test_linear_systems():
    assert scalars.solve(FIELD, [[ROOT, ONE], [ONE, ROOT]], [[ONE], [0 * ONE]]) == [[ROOT], [-1]]
    assert scalars.solve(ENCLOSED, [[2 * U**0]], [[TWO]]) == [[TWO / 2]]
    assert scalars.solve(RATIONALS, [[ONE, ONE], [ONE, ONE]], [[ONE], [ONE]]) is None


def test_a_kernel():
    ((a, b),) = scalars.kernel(FIELD, [[ROOT, 2 * ONE], [ONE, ROOT]])
    assert b and not FIELD.reduce(a + ROOT * b)


def test_numbers_are_recognised_only_from_enough_digits():
    error = fmpq(1, 2**300)
    near = fmpq(fmpz(2 * 4**300).isqrt(), 2**300)
    assert scalars.recognised(FIELD, 1 + near / 3, error) == 1 + ROOT / 3
    assert scalars.recognised(FIELD, fmpq(3333, 10**4), fmpq(1, 1000)) == fmpq(1, 3)
    assert scalars.recognised(FIELD, near, fmpq(1, 10**6)) is None


@pytest.mark.parametrize("sign", [1, -1])
def test_a_margin_below_double_precision_is_judged_exactly(sign):
    corner = 2 * ONE + fmpq(sign, 10**40)
    assert scalars.seems_positive_definite(FIELD, ((ONE,), (ROOT, corner))) == (sign > 0)
    assert not scalars.seems_singular(FIELD, [[ONE, ROOT], [ROOT, corner]])


def test_the_coefficients_of_a_high_power_stay_short():
    values = scalars.approx_coefficients(ENCLOSED, (U + TWO) ** 60 - TWO**60 + (TWO**2 - 2) * U**70)
    assert float(values[0, 0]) == pytest.approx(1770 * 2**29) and not values[(0,) * 70]
    assert max(value.height_bits() for value in values.values()) < 2000
