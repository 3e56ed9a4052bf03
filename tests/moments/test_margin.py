import pytest
from flint import arb, fmpq

from exactspp.model.precision import precision
from exactspp.moments import precise, solvers
from exactspp.moments.margin import margins
from exactspp.moments.table import Table, key

SIZES = (1, 2)


def table(lift, number):
    """The identity -c·((x - 1)² + lift) + (1, x)·Q·(1, x)ᵀ = 0."""
    one, x, square = key(()), key((0,)), key((0, 0))
    made = Table(noise=0)
    made.add_block([(one, number(-1 - lift)), (x, number(2)), (square, number(-1))], [[(one, 1)]])
    made.add_block([(one, 1)], [[(one, 1)], [(x, 1)]])
    return made


@pytest.mark.parametrize("solver", [None, "SCS"])
@pytest.mark.parametrize("sign", [1, 0, -1])
def test_the_margin_has_the_sign_of_the_minimum(sign, solver):
    with solvers.using(solver):
        *_, margin = margins(table(sign / 10, float).matrix(), SIZES, 1)
    assert (margin.is_positive, margin.is_negative) == (sign > 0, sign < 0)


@pytest.mark.parametrize("sign", [1, -1])
def test_high_precision_sees_a_minimum_of_1e_minus_60(sign):
    with precision(precise.working_precision(256)):
        *_, margin = precise.precise_margins(table(fmpq(sign, 10**60), arb), SIZES, 256)
        assert (margin.is_positive, margin.is_negative) == (sign > 0, sign < 0)
        if sign > 0:
            c, q00, q01, q11 = margin.entries
            assert float((q00 * q11 - q01**2) / c**2) == pytest.approx(1e-60, rel=1e-6, abs=0)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_table_has_one_margin_whether_dense_or_sparse(sign, monkeypatch):
    matrix = table(sign / 10, float).matrix()
    *_, dense = margins(matrix, SIZES, 1)
    monkeypatch.setattr("exactspp.moments.margin._SMALL", 0)
    *_, sparse = margins(matrix, SIZES, 1)
    assert sparse.least == pytest.approx(dense.least)
