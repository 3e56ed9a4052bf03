import numpy as np
import pytest
from prover.goals import A, B, negation

from exactspp import schedule
from exactspp.prover.cases.rows import Rows, table_size


def test_a_product_of_two_variables_gets_mccormicks_envelope():
    rows = Rows(2, [], [{(0, 1): 1}]).rows
    assert {(r.lower, r.upper) for r in rows if not r.poly} == {
        ((1,), (0,)),
        ((0,), (1,)),
        ((), (0, 1)),
    }


def test_a_linear_equality_is_multiplied_by_each_curved_variable():
    rows = Rows(3, [{(0,): 1, (2,): 1}], [{(0, 1): 1}]).rows
    assert {(r.lower, r.sign) for r in rows if r.poly == 1} == {
        (lower, sign) for lower in [(), (0,), (1,)] for sign in (1, -1)
    }


def test_the_coefficients_are_those_in_the_cell():
    table = Rows(2, [], [{(0, 0, 1): 3, (1,): -2, (): 1}])
    low, widths, u = np.array([2.0, -1]), np.array([0.5, 4]), np.array([0.3, 0.8])
    matrix, sizes, _ = table.in_cell(low, widths)
    a, b = low + widths * u
    values = sizes * (matrix @ table.monomials.values(u))
    for row, value in zip(table.rows, values, strict=True):
        expected = np.prod(u[[*row.lower]]) * np.prod(1 - u[[*row.upper]])
        assert value == pytest.approx(expected * (3 * a * a * b - 2 * b + 1) ** row.poly)


def test_the_size_is_known_without_building():
    assert (
        table_size(negation(A**90 * B**90))
        > schedule.MOST_LINEAR_ENTRIES
        > table_size(negation(A * B))
    )
